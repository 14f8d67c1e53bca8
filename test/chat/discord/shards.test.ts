import { expect, onTestFinished, test } from "vitest";
import { PRACTICE_BUTTON, startTestBot } from "../../support/bot.js";
import { GUILD_ID, shardOf } from "../../support/discord/gateway.js";
import { startDiscordServer } from "../../support/discord/server.js";

/** A shard is picked by an id's time, which starts at bit 22. */
const NEXT_GUILD_ID = String(BigInt(GUILD_ID) + (1n << 22n));
const TWO_SHARDS = [
  [0, 2],
  [1, 2],
];

async function start(shards) {
  const discord = await startDiscordServer({ shards });
  const guildIds = [GUILD_ID, discord.addGuild(NEXT_GUILD_ID)];
  expect(guildIds.map((id) => shardOf(id, 2)).sort()).toEqual([0, 1]);
  const bot = await startTestBot({ env: discord.env });
  onTestFinished(async () => {
    await bot.stop();
    await discord.close();
    expect(discord.violations).toEqual([]);
  });

  async function expectPlayInEachServer() {
    for (const [index, guildId] of guildIds.entries()) {
      const [user, channel] = [discord.addUser(`Pilot ${index}`), discord.addChannel({ guildId })];
      await user.press(await user.run(channel, "ship create"), PRACTICE_BUTTON);
      await expect.poll(() => discord.messages(channel)[0]?.text).toContain(`Pilot ${index} (SHIP${index}) joined`);
    }
  }
  return { discord, bot, expectPlayInEachServer };
}

test("the bot starts with as many shards as Discord asks for, and serves the servers of each", async () => {
  const { discord, expectPlayInEachServer } = await start(2);
  expect(discord.connectedShards()).toEqual(TWO_SHARDS);
  await expectPlayInEachServer();
});

test("a running bot that Discord tells to shard connects again with more", async () => {
  const { discord, bot, expectPlayInEachServer } = await start(1);
  expect(discord.connectedShards()).toEqual([[0, 1]]);
  discord.requireShards(2);
  await expect.poll(() => bot.log.join("")).toContain("Connected to Discord again");
  expect(discord.connectedShards()).toEqual(TWO_SHARDS);
  await expectPlayInEachServer();
});
