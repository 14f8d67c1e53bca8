import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { buttonId, call, linkIn, PRACTICE_BUTTON, startTestBot, type TestBot } from "../support/bot.js";

let bot: TestBot;

beforeEach(async () => {
  bot = await startTestBot();
});
afterEach(async () => {
  await bot.stop();
  expect(bot.log.filter((line) => JSON.parse(line).level >= 50)).toEqual([]);
});

describe("playing in the playground", () => {
  test("a newcomer wins by pressing buttons, skipping each wait", async () => {
    const alice = bot.user("alice");
    const sign = async (first) => {
      const isWaiting = first.buttons.some(({ label }) => label.startsWith("Skip ahead"));
      const offer = isWaiting ? await alice.press(first, /^Skip ahead/) : first;
      return bot.postAfter(() => alice.press(offer, PRACTICE_BUTTON));
    };
    const joined = await sign(await alice.press(await alice.say("/help"), "Create a ship"));
    expect(joined.text).toContain("10 steps from Asteria");
    const moved = await sign(await alice.press(await alice.press(joined, "My ship"), "Fly to Asteria"));

    const early = await alice.press(await alice.press(moved, "My ship"), "Mine Asteria");
    expect(early.text).toMatch(/^SHIP0 is not ready yet\. It can act in [345] min/);
    expect((await sign(early)).text).toContain("won 251.5 ADA");
  });

  test("a refusal names the rule, the numbers and a button for the next action", async () => {
    const alice = bot.user("alice");
    expect((await alice.say("/ship move 1 1")).text).toBe(
      "You have no ship in this round. /ship create makes one. If you were given a pilot token, /wallet show finds it.",
    );
    const close = await alice.say("/ship create 3 -4");
    expect(close.text).toBe(
      "(3, -4) is 7 steps from Asteria, and a new ship must start at least 10 away. (6, -4) would do.",
    );
    expect((await alice.press(close, "Start at (6, -4)")).text).toMatch(/^Create a ship at \(6, -4\)/);
    expect((await alice.say("/ship create 500 500")).text).toContain("Careful: that strands the ship.");

    await alice.play("/ship create -8 4");
    const far = await alice.say("/ship move 20 20");
    expect(far.text).toBe(
      "(20, 20) is 44 steps away and you have 30 fuel. The pellet at (-8, 3) is 1 step away and holds 80.",
    );
    expect((await alice.press(far, "Fly to (-8, 3)")).text).toMatch(/^Move SHIP0 to \(-8, 3\)/);
    expect((await alice.say("/ship mine")).text).toBe(
      "Only a ship at Asteria (0, 0) can mine. Yours is at (-8, 4), 12 steps away.",
    );
    expect((await alice.say("/ship gather")).text).toMatch(/^There is no fuel to gather at \(-8, 4\)/);

    await alice.play("/ship move -8 3");
    expect((await alice.say("/ship gather 5")).text).toBe("You can gather from 1 to 1 fuel here, not 5.");
    expect((await alice.play("/ship gather all")).text).toContain("gathered 1 fuel at (-8, 3) and now has 30");
    expect((await alice.say("/ship gather")).text).toMatch(/^Your tank is full at 30 fuel/);
  });

  test("quitting burns the ship and leaves the entry fee in the pot", async () => {
    const alice = bot.user("alice");
    await alice.play("/ship create 10 5");
    expect((await alice.play("/ship quit")).text).toBe("👋 alice (SHIP0) left the round at (10, 5).");
    expect(await bot.round()).toMatchObject({ ships: [], potLovelace: "503000000" });
  });

  test("six players who sign at the same moment all get a ship", async () => {
    const players = ["a", "b", "c", "d", "e", "f"].map((name) => bot.user(name));
    const offers = await Promise.all(players.map((player) => player.say("/ship create")));
    const replies = await Promise.all(players.map((player, index) => player.press(offers[index], PRACTICE_BUTTON)));
    for (const { text } of replies) expect(text).toMatch(/^Signed and sent/);
    await expect.poll(async () => (await bot.round()).potLovelace).toBe("518000000");
  });

  test("pressing the button twice pays once", async () => {
    const alice = bot.user("alice");
    const offer = await alice.say("/ship create 10 5");
    const replies = await Promise.all([alice.press(offer, PRACTICE_BUTTON), alice.press(offer, PRACTICE_BUTTON)]);
    expect(replies.map(({ text }) => text.slice(0, 15)).sort()).toEqual(["Signed and sent", "This has been s"]);
    await bot.skip(60);
    expect((await bot.round()).potLovelace).toBe("503000000");
  });

  test("a person with two ships commands the one that acted last, or the one they name, and nobody else's", async () => {
    const [alice, bob] = [bot.user("alice"), bot.user("bob")];
    await alice.play("/ship create 10 5");
    expect((await alice.say("/ship create 0 10")).text).toContain("You already have a ship in this round.");
    await alice.play("/ship create 0 10");
    await bob.play("/ship create 0 -10");
    expect((await alice.say("/ship move 1 1")).text).toMatch(/^Move SHIP1/);
    expect((await alice.say("/ship move 1 1 ship:0")).text).toMatch(/^Move SHIP0/);
    expect((await alice.say("/ship quit ship:ship2")).text).toBe("You do not fly SHIP2. You have SHIP1, SHIP0.");
  });

  test("another user cannot use my button", async () => {
    const offer = await bot.user("alice").say("/ship create 10 5");
    const stolen = await bot.user("mallory").press(offer, PRACTICE_BUTTON);
    expect(stolen).toMatchObject({ text: expect.stringContaining("someone else's"), buttons: [] });
    const invented = await call(`${bot.playgroundUrl}/chat`, {
      user: "alice",
      channel: "general",
      press: `${buttonId(offer, PRACTICE_BUTTON)}x`,
    });
    expect(invented.body.replies[0].text).toContain("too old");
    await bot.skip(60);
    expect((await bot.round()).ships).toEqual([]);
  });

  test("a signing link is private, and reaches neither the channel nor the log", async () => {
    const alice = bot.user("@everyone <b>");
    const offer = await alice.say("/ship create 10 5");
    const post = await bot.postAfter(() => alice.press(offer, PRACTICE_BUTTON));
    expect(offer.private).toBe(true);
    expect(post.text).toMatch(/^🚀 @everyone <b> \(SHIP0\) joined/);
    expect(JSON.stringify([await bot.messages(), bot.log])).not.toContain(linkIn(offer).split("/").at(-1));
  });

  test("/board is a public picture with alt text, and a channel hears of a round once someone plays in it", async () => {
    const board = await bot.user("carol", "lobby").say("/board");
    expect(board).toMatchObject({
      private: false,
      text: "Round genesis: 0 ships, and 26 pellets with fuel. The pot holds 500 ADA.",
    });
    expect(board.imageAlt).toContain("500 ADA");

    await bot.user("bob", "second").say("/ship create");
    await bot.user("alice").play("/ship create 10 5");
    await expect.poll(() => bot.messages("second")).toMatchObject([{ text: expect.stringContaining("alice") }]);
    expect(await bot.messages("lobby")).toEqual([board]);
  });
});
