import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "vitest";
import { OutboxWorker } from "../../../src/chat/delivery/outbox-worker.js";
import { createDiscord } from "../../../src/chat/discord/platform.js";
import { Dispatcher } from "../../../src/chat/dispatch/dispatcher.js";
import { loadCommands } from "../../../src/chat/load-commands.js";
import { createTelegram } from "../../../src/chat/telegram/platform.js";
import { createLog } from "../../../src/cli/settings/logger.js";
import { parseSettings } from "../../../src/cli/settings/settings.js";
import { startBot } from "../../../src/cli/start/start-bot.js";
import { toChannel } from "../../../src/service/core/outbox.js";
import { clientOf } from "../../support/bot.js";
import { startDiscordServer } from "../../support/discord/server.js";
import { startTelegramServer } from "../../support/telegram/server.js";

export type Fixture = Awaited<ReturnType<typeof startFixture>>;

export const PLATFORMS = ["discord", "telegram"];

/** The news that ship `n` has moved. */
export const move = (n, fields = {}) => ({
  type: "confirmed",
  roundId: "genesis",
  txHash: String(n).padStart(64, "0"),
  event: { type: "move", ship: `SHIP${n}`, from: { x: 9, y: 9 }, cell: { x: 5, y: 5 }, fuel: 22, readyAtMs: 0 },
  pilotName: "Ada",
  ...fields,
});

export const undone = (n) => move(n, { type: "rolled-back" });

/** News that keeps a post of its own, and needs no picture. */
export const handOver = (n) => ({ type: "handed-over", roundId: "genesis", ship: `SHIP${n}` });

export const upTo = (count) => [...Array(count).keys()];

/** The numbers of the ships that a post names, in order. */
export const shipsIn = ({ text }) => [...text.matchAll(/SHIP(\d+)/g)].map(([, n]) => Number(n));

/**
 * The bot with an outbox worker that delivers only when asked, to local servers that enforce their rates. One clock, which
 * moves only by `pass`, serves them all.
 */
export async function startFixture({ limitRates = true } = {}) {
  const [discord, telegram] = [await startDiscordServer({ limitRates }), await startTelegramServer({ limitRates })];
  const DATA_DIR = mkdtempSync(join(tmpdir(), "asteria-"));
  const local = { PORT: "0", LOCAL_PORT: "0", BIND_ADDRESS: "127.0.0.1", DEVNET_BLOCK_MS: "600000" };
  const settings = parseSettings({ ...local, DATA_DIR });
  const lines: string[] = [];
  const log = createLog(settings, (line) => lines.push(line));
  let nowMs = Date.now();

  async function boot() {
    // It has no token, so its own outbox worker leaves these platforms' notices alone.
    const bot = await startBot(settings, log, () => nowMs);
    const chat = new Dispatcher(bot.game, await loadCommands(), log);
    const platforms = [createDiscord({ ...discord, chat, log }), createTelegram({ ...telegram, chat, log })];
    for (const platform of platforms) await platform.start();
    const outboxWorker = new OutboxWorker(bot.game, platforms, log);
    async function stopBot() {
      await outboxWorker.stop();
      await Promise.all(platforms.map((platform) => platform.stop()));
      await bot.stop();
    }
    return { game: bot.game, bot: clientOf(bot.url, bot.playgroundUrl), outboxWorker, stopBot };
  }

  /** A channel that follows the practice round. */
  function followingChannel(platform, channelId, communityId, posts) {
    const speaker = { platform, channelId, communityId, userId: "1", displayName: "Mo" };
    const { channel } = fixture.game.players.meet(speaker);
    fixture.game.moderation.follow(channel, fixture.game.rounds.get("genesis"));
    return {
      id: channelId,
      posts,
      follows: () => fixture.game.players.followedBy(channel).map(({ id }) => id),
      tell: (...notices) =>
        fixture.game.atomically(() => {
          for (const notice of notices) fixture.game.outbox.send({ to: [toChannel(channel)], notice });
        }),
    };
  }

  const fixture = {
    ...(await boot()),
    discord,
    telegram,
    log: lines,

    onDiscord({ guildId = discord.guildId, ...permissions } = {}) {
      const id = discord.addChannel({ guildId, ...permissions });
      return followingChannel("discord", id, guildId, () => discord.messages(id));
    },
    onTelegram(place = telegram.addGroup()) {
      const id = [place.chatId, ...(place.topicId ? [place.topicId] : [])].join(":");
      const communityId = place.chatId < 0 ? String(place.chatId) : undefined;
      return { ...followingChannel("telegram", id, communityId, () => telegram.messages(place)), place };
    },
    on: (platform) => (platform === "discord" ? fixture.onDiscord() : fixture.onTelegram()),

    /** Moves the clock on, and delivers what is due then. */
    async pass(ms) {
      nowMs += ms;
      discord.skip(ms);
      telegram.skip(ms);
      await fixture.outboxWorker.deliverDue();
    },
    /** Delivers what is due now, and then second by second. */
    async run(seconds) {
      await fixture.pass(0);
      for (let second = 0; second < seconds; second += 1) await fixture.pass(1000);
    },
    async restart() {
      await fixture.stopBot();
      Object.assign(fixture, await boot());
    },
    async stop() {
      await fixture.stopBot();
      await Promise.all([discord.close(), telegram.close()]);
      rmSync(DATA_DIR, { recursive: true, force: true });
      expect([...discord.violations, ...telegram.violations]).toEqual([]);
      expect(lines.join("")).not.toMatch(/\/sign\/|token-for-tests|\[secret\]/);
      expect(lines.filter((line) => JSON.parse(line).level >= 50)).toEqual([]);
    },
  };
  return fixture;
}
