import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { PRACTICE_BUTTON, startTestBot, type TestBot } from "../../support/bot.js";
import { startOutsideGame } from "../../support/outside-bot.js";

const create = { type: "create", cell: { x: 0, y: 10 } };
let bot: TestBot;

// No block comes unless a test skips time.
beforeEach(async () => {
  bot = await startTestBot({ env: { DEVNET_BLOCK_MS: "600000" } });
});
afterEach(() => bot.stop());

const texts = async () => (await bot.messages()).map(({ text }) => text.split("\n")[0]);

async function send(name: string, line: string) {
  const user = bot.user(name);
  expect((await user.press(await user.say(line), PRACTICE_BUTTON)).text).toMatch(/^Signed and sent/);
  return user;
}

describe("an intent", () => {
  test("goes from built to pending, confirmed and, 30 blocks on, settled", async () => {
    const outside = await startOutsideGame(bot);
    const intent = await outside.prepare(create);
    const states = [intent.state()];
    await intent.submit();
    // Each skip makes two blocks, and the first of them holds the transaction.
    for (const skips of [0, 1, 14, 1]) {
      for (let skip = 0; skip < skips; skip++) await bot.skip(0);
      await outside.game.chainSync.sync();
      states.push(intent.state());
    }
    expect(states).toEqual(["built", "pending", "confirmed", "confirmed", "settled"]);
    expect(await outside.posts()).toEqual([expect.stringContaining("olga (SHIP0) joined at (0, 10)")]);
  });

  test("that is pending holds back the ship's next command", async () => {
    const alice = await send("alice", "/ship create 10 5");
    for (const line of ["/ship create", "/ship move 1 1"]) {
      expect((await alice.say(line)).text).toBe(
        '"Create a ship at (10, 5)" is still on its way to the chain. Wait for its confirmation.',
      );
    }
  });

  test.each(["refuse", "lose-answer"])("whose submit failed (%s) is sent again, and lands once", async (fault) => {
    const outside = await startOutsideGame(bot);
    const intent = await outside.prepare(create);
    outside.proxy.fault = (path) => (path === "/tx/submit" ? fault : undefined);
    expect(await intent.submit()).toBeUndefined();
    expect(intent.state()).toBe("pending");

    outside.proxy.fault = () => undefined;
    await outside.game.sender.resend();
    await bot.skip(1);
    await expect.poll(intent.state).toBe("confirmed");
    expect(await outside.posts()).toHaveLength(1);
    expect((await bot.round()).potLovelace).toBe("503000000");
  });

  test("that never reached the node fails when a rival takes the pot, and its channel is told", async () => {
    const outside = await startOutsideGame(bot);
    const intent = await outside.prepare(create);
    outside.proxy.fault = (path) => (path === "/tx/submit" ? "refuse" : undefined);
    await intent.submit();
    await send("alice", "/ship create 10 5");
    await bot.skip(1);
    await expect.poll(intent.state).toBe("failed");
    expect((await outside.posts())[0]).toBe(
      '⚠️ olga: "Create a ship at (0, 10)" did not go through. Another transaction got there first. It cost nothing.',
    );
  });
});

describe("a transaction on its way to the node", () => {
  test("is sent once, though the poll for unsent ones comes at the same moment", async () => {
    const outside = await startOutsideGame(bot);
    const intent = await outside.prepare(create);
    expect(await Promise.all([outside.game.sender.resend(), intent.submit()])).toEqual([undefined, undefined]);
    expect(outside.proxy.requests.filter((path) => path === "/tx/submit")).toHaveLength(1);
    expect(intent.state()).toBe("pending");
  });

  test("can be signed again if a rival's block comes first, and the channel hears of no failure", async () => {
    const outside = await startOutsideGame(bot);
    const intent = await outside.prepare(create);
    await send("alice", "/ship create 10 5");
    const rivalLands = async () => {
      await bot.skip(1);
      await outside.game.chainSync.sync();
      return undefined;
    };
    outside.proxy.fault = (path) => (path === "/tx/submit" ? rivalLands() : undefined);
    expect(await intent.submit()).toEqual({ refused: "stale-build", cause: "overtaken" });
    expect(intent.state()).toBe("draft");
    expect(await outside.posts()).toEqual([expect.stringContaining("SHIP0 joined at (10, 5)")]);
  });
});

describe("polling alone", () => {
  test("shows a ship that another bot flies, also after an outage, and the two boards agree", async () => {
    const outside = await startOutsideGame(bot);
    await outside.game.start();
    await send("alice", "/ship create 10 5");
    await bot.skip(2000);
    await expect.poll(() => outside.board().ships).toHaveLength(1);

    outside.proxy.fault = () => "refuse";
    await send("alice", "/ship move 5 -2");
    await bot.skip(2000);
    await send("alice", "/ship gather");
    await bot.skip(1);
    expect(await outside.say("/board")).toContain("1 ship, and 26 pellets");

    outside.proxy.fault = () => undefined;
    await expect.poll(outside.board).toEqual(bot.game.rounds.board(bot.game.rounds.get("genesis")));
    expect((await outside.posts()).map((text) => text.split(" ").slice(1, 3).join(" "))).toEqual([
      "SHIP0 joined",
      "SHIP0 moved",
      "SHIP0 gathered",
    ]);
  });

  test("is not needed to look: /board, /rules and /ship status ask Blockfrost nothing", async () => {
    const outside = await startOutsideGame(bot);
    await (await outside.prepare(create)).submit();
    await bot.skip(1);
    await outside.game.chainSync.sync();
    await outside.game.stop();
    outside.proxy.requests.length = 0;
    for (const line of ["/board", "/rules", "/ship status"])
      expect(await outside.say(line)).toMatch(/503 ADA|SHIP0 is at/);
    expect(outside.proxy.requests).toEqual([]);
  });
});

describe("a rollback", () => {
  const JOINED = "🚀 alice (SHIP0) joined at (10, 5), 15 steps from Asteria, with 30 fuel.";
  const UNDONE = expect.stringContaining('undid the block with "Create a ship at (10, 5)"');

  test("undoes the view and says so, and the transaction is confirmed again when it returns", async () => {
    await send("alice", "/ship create 10 5");
    await bot.skip(0);
    await bot.rollback(2);
    expect(await bot.round()).toMatchObject({ ships: [], potLovelace: "500000000" });
    await bot.skip(0);
    expect((await bot.round()).potLovelace).toBe("503000000");
    await expect.poll(texts).toEqual([JOINED, UNDONE, JOINED]);
  });

  test("that drops the transaction ends it only when the tip is past its time, with a button to try again", async () => {
    const alice = await send("alice", "/ship create 10 5");
    await bot.skip(0);
    await bot.rollback(2, true);
    await bot.skip(600);
    expect((await alice.say("/ship status")).text).toContain("still on its way");

    await bot.skip(700);
    await expect.poll(texts).toEqual([JOINED, UNDONE, expect.stringContaining("It did not reach a block in time")]);
    expect((await alice.press((await bot.messages())[2], "Try again")).text).toMatch(/^Create a ship at \(10, 5\)/);
  });
});
