import { join } from "node:path";
import Database from "better-sqlite3";
import { pino } from "pino";
import { afterAll, beforeAll, expect, test } from "vitest";
import { toChoices } from "../../../src/chat/discord/slash-command-definitions.js";
import { Dispatcher } from "../../../src/chat/dispatch/dispatcher.js";
import { loadCommands } from "../../../src/chat/load-commands.js";
import { linkIn, PRACTICE_BUTTON, startTestBot, type TestBot } from "../../support/bot.js";
import { choiceProblems } from "../../support/discord/limits.js";
import { type DiscordServer, type DiscordUser, startDiscordServer } from "../../support/discord/server.js";
import { MANAGE_SERVER } from "../../support/discord/user.js";
import { csv, skipTo } from "../../support/rounds.js";
import { signingSteps, TestWallet } from "../../support/wallet.js";

const FAR_SIDE = Array.from({ length: 30 }, (_, at) => `9,${17 + (at % 6)},${Math.floor(at / 6) - 2}`);

let discord: DiscordServer;
let bot: TestBot;
let mo: DiscordUser;
let ada: DiscordUser;
let channel: string;

async function sign(user, path, options) {
  expect((await user.press(await user.run(channel, path, options), PRACTICE_BUTTON)).text).toMatch(/^Signed and sent/);
  await bot.skip(0);
}

beforeAll(async () => {
  discord = await startDiscordServer();
  bot = await startTestBot({ env: { ...discord.env, DEVNET_BLOCK_MS: "30000" } });
  [mo, ada] = [discord.addUser("Mo", { permissions: MANAGE_SERVER }), discord.addUser("Ada")];
  channel = discord.addChannel();
  const file = { bytes: csv("40,8,0", "5,15,1", ...FAR_SIDE) };
  await sign(mo, "round create", { name: "Friday Cup", preset: "sprint", lasts: "1d", file });
  await sign(ada, "ship create", { x: 0, y: 16 });
  await sign(ada, "ship create", { x: 16, y: 0 });
  await skipTo(bot, "friday-cup", "startMs");
});

afterAll(async () => {
  await bot.stop();
  await discord.close();
  expect(discord.violations).toEqual([]);
  expect(bot.log.filter((line) => JSON.parse(line).level >= 40)).toEqual([]);
});

const names = (choices) => choices.map(({ name }) => name);
const values = (choices) => choices.map(({ value }) => value);

test("x offers the next leg, Asteria and the pellets in reach, and y those in that column", async () => {
  const xs = await ada.complete(channel, "ship move", "x");
  expect(names(xs).slice(0, 3)).toEqual([
    "8 · (8, 0): next leg of the best route, pellet with 40 fuel, 8 steps away",
    "0 · Asteria (0, 0): 16 steps away, too far for your fuel",
    "17 · (17, 0): pellet with 9 fuel, 1 step away",
  ]);
  expect(await ada.complete(channel, "ship move", "y", "", { x: 15 })).toEqual([
    { name: "1 · (15, 1): pellet with 5 fuel, 2 steps away", value: 1 },
  ]);
  expect(values(await ada.complete(channel, "ship move", "y", "-", { x: 17 }))).toEqual([-1, -2]);
});

test("a number that is typed in full comes first, and what is no number gets nothing", async () => {
  expect(values(await ada.complete(channel, "ship route", "x", "2"))).toEqual([2, 20, 21, 22]);
  for (const typed of ["abc", "99999999999", "9".repeat(600)]) {
    expect(await ada.complete(channel, "ship move", "x", typed)).toEqual([]);
  }
});

test("cells follow the ship that is named, and a person is offered only their own ships", async () => {
  expect(values(await ada.complete(channel, "ship move", "x", "", { ship: "0" }))).toEqual([0]);
  expect(await ada.complete(ada.dm, "ship status", "ship")).toEqual([
    { name: "SHIP1 at (16, 0) with 12 fuel", value: "SHIP1" },
    { name: "SHIP0 at (0, 16) with 12 fuel", value: "SHIP0" },
  ]);
  expect(await mo.complete(channel, "ship status", "ship")).toEqual([]);
});

test("a new ship is offered the quickest start, and told of a cell that is too close", async () => {
  expect(names(await mo.complete(channel, "ship create", "x"))).toEqual([
    "16 · (16, 0): the quickest start, 16 steps from Asteria",
  ]);
  expect(names(await mo.complete(channel, "ship create", "y", "2", { x: 3 }))[0]).toContain("too close");
});

test("a round that is offered is the round that is meant", async () => {
  const [own, ...others] = await ada.complete(channel, "rules", "round");
  expect(own.name).toMatch(/^Friday Cup \(friday-cup\): ends in /);
  expect(others).toEqual([]);
  const [genesis] = await mo.complete(channel, "round follow", "round", "GEN");
  expect((await ada.run(channel, "rules", { round: genesis.value })).text).toContain("genesis");
  expect((await mo.run(channel, "round close", { round: own.value })).text).toContain("nobody close it before");
});

test("a round that is still being opened is offered to its own community's moderators alone", async () => {
  const wallet = new TestWallet(`${bot.playgroundUrl}/blockfrost`);
  await bot.fund(wallet.address, 500_000_000n);
  const preview = await mo.run(channel, "round create", { name: "Secret", file: { bytes: csv("5,1,3") } });
  await signingSteps(linkIn(preview), wallet).sign();
  await bot.skip(0);
  const guildId = discord.addGuild();
  const rival = discord.addUser("Rival", { guildId, permissions: MANAGE_SERVER });
  const theirs = discord.addChannel({ guildId });

  expect(await mo.complete(channel, "round resume", "round", "sec")).toEqual([
    { name: "Secret (secret): being opened", value: "secret" },
  ]);
  expect(await ada.complete(channel, "rules", "round", "sec")).toEqual([]);
  expect(await rival.complete(theirs, "round follow", "round", "sec")).toEqual([]);
  expect((await rival.run(theirs, "rules", { round: "#secret" })).text).toMatch(/^There is no open round/);
});

test("keystrokes make no request and write nothing, and a flood of them goes unanswered", async () => {
  const chat = new Dispatcher(bot.game, await loadCommands(), pino({ enabled: false }));
  const caller = {
    platform: "discord",
    userId: ada.id,
    displayName: "Ada",
    channelId: channel,
    communityId: discord.guildId,
  };
  const db = new Database(join(bot.dataDir, "asteria.db"), { readonly: true });
  const traces = () => [db.pragma("data_version", { simple: true }), bot.game.budget.usage];
  const before = traces();
  const answers = Array.from({ length: 300 }, (_, at) =>
    chat.suggest(caller, "ship move", ["x", "y", "ship", "round"][at % 4], {}),
  );
  expect(traces()).toEqual(before);
  db.close();
  expect(answers.slice(0, 60)).not.toContainEqual([]);
  expect(answers).toContainEqual([]);
});

test("an answer keeps to Discord's limits, and the local server refuses one that does not", () => {
  const long = Array.from({ length: 40 }, (_, at) => ({ label: "🚀".repeat(80), value: "x".repeat(90 + at) }));
  const text = { type: 3 };
  expect(
    choiceProblems(
      long.map(({ label, value }) => ({ name: label, value })),
      text,
    ),
  ).toHaveLength(3);
  expect(choiceProblems(toChoices(long), text)).toEqual([]);
  expect(toChoices(long)).toHaveLength(11);
  expect(toChoices(long.map(({ label }, value) => ({ label, value })))).toHaveLength(25);
});
