// What people type and press when they have read no manual.
import { afterAll, beforeAll, expect, test } from "vitest";
import { PRACTICE_BUTTON, startTestBot, type TestBot } from "../support/bot.js";
import { csv, sign, skipTo } from "../support/rounds.js";

let bot: TestBot;
beforeAll(async () => {
  bot = await startTestBot();
});
afterAll(() => bot.stop());

const labelsOf = ({ buttons }) => buttons.map(({ label }) => label);

test.each([
  ["/adventure together start", "Start the channel's first flight"],
  ["/adventure Begin", "Start your first flight"],
  ["/adventure open the chest", "That first flight is not under way"],
  ["/adventure together", "The first flight teaches"],
  ["/adventure left right", "mode must be one of solo, together, and right is not"],
  ["/adventure constructor", "step must be one of"],
  ["/reminders off ready", "Off: when your ship can move again"],
  ["/reminders Last call off", "Off: when a round in which you have a ship"],
  ["/reminders mining off", "Off: when another ship mines"],
  ["/reminder off", "Did you mean /reminders off?"],
  ["/join", "Did you mean /ship create?"],
  ["/ship fly 5 -2", "Did you mean /ship move 5 -2?"],
  ["/round open", "Did you mean /round create?"],
  ["/rules Genesis", "The rules of round genesis"],
  ["/ship create Asteria", "(0, 0) is 0 steps from Asteria"],
  ["/help adventure", "step: start, left, right, chest, leave"],
])("%s is answered with: %s", async (line, words) => {
  expect((await bot.user(line).say(line)).text).toContain(words);
});

test("a mistake in the free lesson leads back to it, and one in a public command stays private", async () => {
  expect(labelsOf(await bot.user("ada").say("/adventure sideways"))).toEqual(["/adventure", "Help"]);
  expect((await bot.user("ada").say("/board banana")).private).toBe(true);
});

test("those who lose a race for a pellet or the pot are told so, a winner is told that, and the final standings stay", async () => {
  const [ann, bob, cyd] = ["ann", "bob", "cyd"].map((name) => bot.user(name, "race"));
  const line = "/round create name:Sprint pot:100 fee:0 starts:1m lasts:1h distance:4 tank:8 fuel:4 speed:1s";
  expect((await sign(bot, bot.moderator("mo", "race"), line, csv("5,4,0"))).text).toContain("add preset:sprint");
  for (const user of [ann, bob, cyd]) await sign(bot, user, "/ship create 4 0");
  await skipTo(bot, "sprint", "startMs");

  async function lateToSign(line: string) {
    const offer = await bob.say(line);
    await sign(bot, ann, line);
    return (await bob.press(offer, PRACTICE_BUTTON)).text;
  }
  expect(await lateToSign("/ship gather")).toBe(
    "You can now gather only 1 fuel here. Another ship may have got there first.",
  );
  for (const user of [ann, bob]) await sign(bot, user, "/ship move asteria");
  await bot.skip(60);
  expect(await lateToSign("/ship mine")).toMatch(/^Signed and sent: Mine Asteria with SHIP1, for 25 ADA\./);
  expect((await ann.say("/ship status")).text).toMatch(/^🏆 Your SHIP0 has mined 50 ADA/);

  await skipTo(bot, "sprint", "endMs");
  const final = (await ann.say("/leaderboard")).text;
  expect(final).toContain("3. cyd (SHIP2) is 4 steps away");
  await sign(bot, cyd, "/ship quit");
  expect((await ann.say("/leaderboard")).text).toBe(final);
  expect((await cyd.say("/ship status")).text).toBe("You have no ship in this round, and it can no longer be joined.");
});
