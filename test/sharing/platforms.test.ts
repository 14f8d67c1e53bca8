import { afterAll, beforeAll, expect, test } from "vitest";
import { MAX_MANIFEST_BYTES } from "../../src/service/moderating/round-imports.js";
import { startTestBot, type TestBot } from "../support/bot.js";
import { type DiscordServer, startDiscordServer } from "../support/discord/server.js";
import { MANAGE_SERVER } from "../support/discord/user.js";
import { startTelegramServer, type TelegramServer } from "../support/telegram/server.js";

const FOLLOWED = /This bot already has that round/;

let discord: DiscordServer;
let telegram: TelegramServer;
let bot: TestBot;

beforeAll(async () => {
  [discord, telegram] = [await startDiscordServer(), await startTelegramServer()];
  bot = await startTestBot({ env: { ...discord.env, ...telegram.env } });
});

afterAll(async () => {
  await bot.stop();
  await Promise.all([discord.close(), telegram.close()]);
  expect([...discord.violations, ...telegram.violations]).toEqual([]);
});

test("what Discord exports Telegram imports, and the other way round", async () => {
  const [channel, group] = [discord.addChannel(), telegram.addGroup()];
  const dee = discord.addUser("Dee", { permissions: MANAGE_SERVER });
  const tom = telegram.addUser("Tom").become("creator", group);

  const [line] = /\/round import manifest:\w+/.exec((await dee.run(channel, "round export")).text);
  expect((await tom.ask(group, line)).text).toMatch(FOLLOWED);
  const [manifest] = /asteria1\w+/.exec((await tom.ask(group, "/round export")).text);
  expect((await dee.run(channel, "round import", { manifest })).text).toMatch(FOLLOWED);

  const fromDiscord = Buffer.from((await dee.run(channel, "round export", { as: "json" })).text);
  expect((await tom.ask(group, "/round import", { file: { bytes: fromDiscord } })).text).toMatch(FOLLOWED);
  const fromTelegram = Buffer.from((await tom.ask(group, "/round export as:json")).text);
  expect((await dee.run(channel, "round import", { file: { bytes: fromTelegram } })).text).toMatch(FOLLOWED);
});

test.each([
  ["/round import", undefined, /txpipe-mainnet: TxPipe mainnet, for a bot on Cardano mainnet\. Not tried live\./],
  [
    "/round import txpipe-mainnet",
    undefined,
    /on Cardano mainnet, and this bot plays on the practice.*not been tried live/,
  ],
  ["/round import https://bot.example/manifest.json", undefined, /^The bot opens no links/],
  ["/round import Friday", Buffer.from("{}"), /^Attach a manifest or type one, not both/],
  ["/round import", Buffer.alloc(MAX_MANIFEST_BYTES + 1, " "), /^That file is too large.* 64 KB/],
])("%s is answered with what to do (%#)", async (line, file, words) => {
  expect((await bot.moderator("mo").say(line, file)).text).toMatch(words);
});
