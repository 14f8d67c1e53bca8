import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pino } from "pino";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Dispatcher } from "../../src/chat/dispatch/dispatcher.js";
import { loadCommands } from "../../src/chat/load-commands.js";
import { plain } from "../../src/text/formatted-text.js";
import { buttonId, PRACTICE_BUTTON, startTestBot, type TestBot } from "../support/bot.js";
import { csv, sign, skipTo } from "../support/rounds.js";

// The tests follow one round from its opening to its end, each with pilots of its own.
const env = { DATA_DIR: mkdtempSync(join(tmpdir(), "asteria-")), DEVNET_BLOCK_MS: "2000" };
let bot: TestBot;

beforeAll(async () => {
  bot = await startTestBot({ env });
  const board = csv("100,8,0", "3,15,1", "8,0,8", "50,0,7");
  await sign(bot, bot.moderator("mo"), "/round create name:Spring Cup preset:sprint lasts:1d", board);
  await skipTo(bot, "spring-cup", "startMs");
});

afterAll(async () => {
  await bot.stop();
  rmSync(env.DATA_DIR, { recursive: true, force: true });
  expect(bot.log.filter((line) => JSON.parse(line).level >= 50)).toEqual([]);
});

const labels = ({ buttons }) => buttons.map(({ label }) => label);

async function play(user, line) {
  await sign(bot, user, line);
  await bot.skip(300);
}

async function signed(user, offer) {
  expect((await user.press(offer, PRACTICE_BUTTON)).text).toMatch(/^Signed and sent/);
  await bot.skip(0);
}

test("a route lists its legs, time, signatures and fees, and each button says what changed once it is stale", async () => {
  let ada = bot.user("ada");
  await play(ada, "/ship create 16 0");
  const route = await ada.say("/ship route");
  expect(route.text.split("\n")).toEqual([
    "Route for SHIP0 from (16, 0), with 12 fuel",
    "1. Fly 8 steps to (8, 0), and gather 8 fuel.",
    "2. Fly 8 steps to Asteria (0, 0).",
    "Then mine.",
    "",
    expect.stringMatching(/^It lands in 2 min 5\d s, at .* UTC, 23 h \d+ min before the round ends\.$/),
    "4 signatures, and about 1.19 ADA in network fees.",
    "That holds if you sign each transaction promptly and nobody takes the fuel first.",
    "With autopilot, one signature would do for all of it.",
  ]);
  expect(route).toMatchObject({ private: true, imageAlt: expect.stringContaining("(8, 0)") });
  expect(labels(route)).toEqual(["Fly to (8, 0)", "Plan again", "Turn on autopilot", "Live map"]);
  expect(route.buttons.at(-1).url).toBe(`${bot.url}/rounds/spring-cup`);

  await bot.stop();
  bot = await startTestBot({ env });
  ada = bot.user("ada");
  await signed(ada, await ada.press(route, "Fly to (8, 0)"));
  const moved = await ada.press(route, "Fly to (8, 0)");
  expect(moved.text).toContain("out of date. SHIP0 has moved from (16, 0) to (8, 0).");
  await signed(ada, await ada.press(await ada.press(moved, "Gather fuel"), /^Skip ahead/));
  const gathered = await ada.press(moved, "Gather fuel");
  expect(gathered.text).toContain("SHIP0 has gathered, and now has 12 fuel instead of 4.");
  await signed(ada, await ada.press(gathered, "Fly to Asteria"));
  await signed(ada, await ada.press(await ada.say("/ship next"), /^Skip ahead/));
  const mined = await ada.press(gathered, "Fly to Asteria");
  expect(mined.text).toContain("SHIP0 has mined Asteria and won 26 ADA.");
  expect(labels(mined)).toEqual(["Join", "Board"]);
});

test("a button to a pellet that a rival emptied offers the next best route, also to a chosen cell", async () => {
  const [bob, cy] = [bot.user("bob"), bot.user("cy")];
  await play(bob, "/ship create 0 16");
  await play(cy, "/ship create 0 16");
  const card = await bob.say("/ship status");
  const route = await bob.say("/ship route -1 0");
  expect(route.text).toContain("3 signatures, and about 0.86 ADA");
  await play(cy, "/ship move 0 8");
  await play(cy, "/ship gather");
  const stale = await bob.press(card, /\(0, 8\)/);
  expect(stale.text).toContain("The pellet at (0, 8) has been emptied.");
  expect(labels(stale)).toEqual(["Fly to (0, 7)", "Route"]);

  await play(bob, "/ship move 0 14");
  expect(labels(await bob.press(route, /^Fly to/))).toEqual(["Fly to (0, 7)", "Route to (-1, 0)"]);
});

test("a stranded ship is told so, is never made to quit unasked, and can start over", async () => {
  const dee = bot.user("dee");
  await play(dee, "/ship create -30 0");
  for (const line of ["/ship status", "/ship route", "/ship next"]) {
    const reply = await dee.say(line);
    expect(reply.text).toContain("No route reaches Asteria: the fuel");
    expect(labels(reply)).toEqual(["Quit for my deposit", "Create a new ship", "Live map"]);
  }
});

test("a person chooses between ships and rounds by buttons, also in a private chat", async () => {
  await play(bot.user("eve", "other"), "/ship create 10 5");
  const eve = bot.user("eve");
  await play(eve, "/ship create 16 0");
  await play(eve, "/ship create 17 0");
  const card = await eve.say("/ship status");
  const other = labels(card).find((label) => label.startsWith("SHIP"));
  expect((await eve.press(card, other)).text).toContain(`${other} is at (16, 0)`);

  const chat = new Dispatcher(bot.game, await loadCommands(), pino({ enabled: false }));
  const caller = { platform: "playground", userId: "eve", displayName: "eve", channelId: "private" };
  const own = await chat.type(caller, "/ship status");
  expect(plain(own.text)).toMatch(/^Round Spring Cup\n/);
  const genesis = await chat.press(caller, buttonId(own, "Round genesis"));
  expect(plain(genesis.text)).toMatch(/^Round genesis\nSHIP0 is at \(10, 5\)/);
  expect(plain((await chat.press(caller, buttonId(genesis, "Fly to Asteria"))).text)).toContain(
    "15 steps from (10, 5)",
  );
  expect(labels(genesis)).toContain("Round Spring Cup");
});

test("no reply to a player is a dead end, or repeats a button, with a ship or without, before the end or after", async () => {
  const lines = [
    ...["status", "move", "move 99 99", "move 0 15", "move a b", "gather", "mine", "route 1", "quit ship:99"].map(
      (rest) => `/ship ${rest}`,
    ),
    ...[
      "/ship create 1 1",
      "/rules round:none",
      "/tournament list",
      "/tournament unregister",
      "/wallet show",
      "/tip",
      "/autopilot status",
      "/autopilot stop",
      "/autopilot off",
      "/nonsense",
    ],
  ];
  const check = async () => {
    for (const user of [bot.user("bob"), bot.user("newcomer")]) {
      for (const line of lines) {
        const { buttons } = await user.say(line);
        expect(buttons.length, line).toBeGreaterThan(0);
        expect(new Set(buttons.map(({ id, url }) => id ?? url)).size, line).toBe(buttons.length);
      }
    }
  };
  await check();
  await skipTo(bot, "spring-cup", "endMs", -60);
  expect((await bot.user("bob").say("/ship route")).text).toMatch(/^No route reaches Asteria before the round ends/);
  await skipTo(bot, "spring-cup", "endMs");
  await check();
  expect(labels(await bot.user("bob").say("/ship mine"))).toEqual(["Get my deposit back", "Leaderboard"]);
  expect(labels(await bot.user("newcomer").say("/ship status"))).toEqual(["Leaderboard", "Board"]);
});
