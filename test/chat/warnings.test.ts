import { afterAll, beforeAll, expect, test } from "vitest";
import { buttonId, call, linkIn, PRACTICE_BUTTON, startTestBot, type TestBot } from "../support/bot.js";
import { csv, sign, skipTo } from "../support/rounds.js";

let bot: TestBot;
beforeAll(async () => {
  bot = await startTestBot();
  // From (6, 0) the 4 fuel last only to the pellet at (3, 0). Each step takes a minute.
  const line = "/round create name:it starts:1m lasts:8m distance:6 tank:4 fuel:4 speed:60s";
  await sign(bot, bot.moderator("mo"), line, csv("9,3,0"));
  await sign(bot, bot.user("ada"), "/ship create 6 0");
  await skipTo(bot, "it", "startMs");
});
afterAll(() => bot.stop());

const warningIn = ({ text }) => /^.*\n⚠️ Careful: (.*?)\./.exec(text)?.[1];

test.each([
  ["ship move 3 0", undefined],
  ["ship move 4 0", undefined],
  ["ship move 7 0", "that strands the ship"],
  ["ship move 2 0", "that strands the ship"],
  ["ship create 7 0", undefined],
  ["ship create 0 9", "that strands the ship"],
])("/%s warns first: %s", async (line, warning) => {
  const offer = await bot.user("ada").say(`/${line}`);
  expect(buttonId(offer, PRACTICE_BUTTON)).toBeDefined();
  expect(warningIn(offer)).toBe(warning);
});

test("a ship that would come too late is warned of in the chat and on the page, and a move past the end is refused", async () => {
  await skipTo(bot, "it", "startMs", 150);
  const offer = await bot.user("bob").say("/ship create 6 0");
  expect(warningIn(offer)).toBe("that is too late");
  expect((await call(`${linkIn(offer)}/state`)).body.details[0]).toMatch(/^⚠️ Careful: that is too late/);
  await sign(bot, bot.user("bob"), "/ship create 6 0");
  await skipTo(bot, "it", "startMs", 300);
  await sign(bot, bot.user("cyd"), "/ship create 6 0");
  await bot.skip(20);
  expect((await bot.user("cyd").say("/ship move 3 0")).text).toMatch(/would land .* after the round ends/);
});

test("a signing button that has outlived its link offers the same again", async () => {
  const dee = bot.user("dee");
  const offer = await dee.say("/ship create 10 5 round:genesis");
  bot.passTime(16 * 60_000);
  const late = await dee.press(offer, PRACTICE_BUTTON);
  expect(late.text).toBe("That can no longer be signed: its time has run out, or you have done it since.");
  expect((await dee.press(late, "Try again")).text).toMatch(
    /^Create a ship at \(10, 5\)\n.*15 steps from Asteria with 30 fuel/,
  );
});
