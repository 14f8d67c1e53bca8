// One round on the built bot, set up as a moderator and players would. The bot takes the devnet, which runs in
// another process, for a self-hosted Blockfrost API on preview, and hears of its blocks by webhook.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, vi } from "vitest";
import { effectOf } from "../../src/chain/ledger/tx-hash-and-effects.js";
import { formatCell } from "../../src/game/cell.js";
import { seededRandom } from "../../src/game/random.js";
import { REAL_PACE } from "../../src/game/travel-time-estimates.js";
import { WEBHOOK_PATH } from "../../src/http/server/webhook-route.js";
import { startBotProcess } from "./bot-process.js";
import { startChain } from "./start-chain-process.js";
import { startChat } from "./timed-chat.js";
import { openWallet } from "./wallet.js";

const ROUND = "arena";
const WEBHOOK_TOKEN = "the-webhook-token";
const PILOTS_PER_CHANNEL = 10;
const PELLETS = 200;
const PAYEES_PER_TX = 100;
const RUSH_BLOCK_MS = 1000;
/** Discord lets a channel hear some 30 lines a second, so a rush is spread over this many. */
export const RUSH_CHANNELS = 4;
/** The pilots who are typing or signing at one time in a rush. */
export const AT_ONCE = 8;

export const until = (isSo) => vi.waitUntil(isSo, { timeout: 180_000, interval: 50 });

async function inParallel(items, work) {
  const left = [...items.entries()];
  const worker = async () => {
    for (let next = left.shift(); next; next = left.shift()) await work(next[1], next[0]);
  };
  await Promise.all(Array.from({ length: AT_ONCE }, worker));
}

function linkIn({ buttons, text }) {
  const link = buttons.find(({ url }) => url?.includes("/sign/"));
  if (!link) throw new Error(`No signing link came with: ${text}`);
  return link.url;
}

export type BenchRound = Awaited<ReturnType<typeof openBenchRound>>;

/** Each thing that it starts is handed to `onClose`. */
export async function openBenchRound(onClose: (undo: () => unknown) => void) {
  const folder = mkdtempSync(join(tmpdir(), "asteria-"));
  onClose(() => rmSync(folder, { recursive: true, force: true }));
  const chain = await startChain();
  onClose(chain.stop);
  const chat = await startChat();
  onClose(chat.stop);
  const complaints = [];
  const settings = {
    ...chat.env,
    BLOCKFROST_PROJECT_ID: "previewBench",
    BLOCKFROST_URL: chain.url,
    BLOCKFROST_WEBHOOK_TOKEN: WEBHOOK_TOKEN,
    BLOCKFROST_DAILY_REQUESTS: "1000000000",
    BLOCKFROST_REQUESTS_PER_SECOND: "0",
  };
  const random = seededRandom(ROUND);
  const [channels, pilots] = [[], []];

  /** Keyed by the text of the line that will report each move. */
  const untold = new Map();
  chat.onNews = (post) => {
    for (const [line] of post.text.matchAll(/Pilot \d+ \(SHIP\d+\) moved from .*? to \(.*?\)/g)) {
      const key = line.replace(/\(SHIP.* to /, "");
      untold.get(key)?.(post);
      untold.delete(key);
    }
  };

  async function start() {
    benchRound.bot = await startBotProcess(folder, settings, complaints);
    await chain.call("announceTo", { url: benchRound.bot.url + WEBHOOK_PATH, token: WEBHOOK_TOKEN });
  }

  async function fund(wallets, lovelace: bigint) {
    for (let first = 0; first < wallets.length; first += PAYEES_PER_TX) {
      const payees = wallets.slice(first, first + PAYEES_PER_TX);
      const { outputs } = effectOf(
        await chain.call(
          "pay",
          payees.map(({ address }) => address),
          lovelace,
        ),
      );
      for (const wallet of payees) wallet.receive(outputs);
    }
  }

  /** Every fifth is a Telegram group. */
  function channelAt(index: number) {
    channels[index] ??= chat.addChannel(index % 5 === 4 ? "telegram" : "discord");
    return channels[index];
  }

  const rushPlace = (index: number) => channelAt(index % RUSH_CHANNELS).place;

  function newPilot(index: number) {
    const channel = channelAt(Math.floor(index / PILOTS_PER_CHANNEL));
    const steps = 20 + Math.floor(30 * random());
    const x = Math.round(steps * (2 * random() - 1));
    const cell = { x, y: (steps - Math.abs(x)) * (random() < 0.5 ? -1 : 1) };
    const name = `Pilot ${index}`;
    const user = channel.addUser(name);
    // A Telegram group takes 20 messages a minute, which its posts need.
    const place = channel.platform === "discord" ? channel.place : user.dm;
    return { name, channel, place, cell, user, wallet: openWallet(), lastMovedMs: -Infinity };
  }

  const benchRound = {
    chain,
    chat,
    channels,
    pilots,
    random,
    bot: undefined,
    moves: 0,

    async restart() {
      await benchRound.bot.stop();
      await start();
    },

    /** Until all that was sent is confirmed and posted. */
    async rest() {
      const isIdle = async (metric: string) => (await benchRound.bot.metric(metric)) === 0;
      await chain.call("forge");
      await until(async () => (await isIdle('asteria_intents{state="pending"}')) && isIdle("asteria_outbox_letters"));
    },

    /** Skips the chain's time, by default until every ship is ready. */
    async skip(ms = REAL_PACE.leastLegMs + 20_000) {
      await benchRound.rest();
      const height = await chain.call("skip", ms);
      await until(async () => (await benchRound.bot.metric("asteria_tip_height")) >= height);
      for (const pilot of pilots) pilot.lastMovedMs = -Infinity;
    },

    /** Brings the round to so many ships, with a channel for every ten. Their pilots switch their reminders off. */
    async grow(ships: number) {
      const joining = Array.from({ length: ships - pilots.length }, (_, index) => newPilot(pilots.length + index));
      await fund(
        joining.map(({ wallet }) => wallet),
        100_000_000n,
      );
      await chain.call("forgeEvery", RUSH_BLOCK_MS);
      // Each spends the pot, so they sign in turn.
      let line = Promise.resolve();
      await inParallel(joining, async ({ user, channel, cell, wallet }, index) => {
        await user.ask(user.dm, "reminders", { turn: "off" });
        const place = channel.platform === "discord" ? rushPlace(index) : user.dm;
        const link = linkIn(await user.ask(place, "ship create", { ...cell, round: ROUND }));
        line = line.then(() => wallet.sign(link));
        await line;
      });
      pilots.push(...joining);
      await benchRound.skip();
    },

    async remind() {
      await inParallel(pilots, ({ user }) => user.ask(user.dm, "reminders", { turn: "on" }));
    },

    /** Every channel follows the round, or none does. Then a move is told only where it was asked for. */
    async follow(isFollowed: boolean) {
      await inParallel(channels, ({ moderator, place }) =>
        moderator.ask(place, isFollowed ? "round follow" : "round unfollow", { round: ROUND }),
      );
    },

    /** Asks for one step toward Asteria. Gives the answer, and `sign`, which gives the hash and the promise of its post. */
    async draftMove(pilot, place = pilot.place) {
      const { x, y } = pilot.cell;
      const cell = Math.abs(x) > Math.abs(y) ? { x: x - Math.sign(x), y } : { x, y: y - Math.sign(y) };
      pilot.lastMovedMs = performance.now();
      const answer = await pilot.user.ask(place, "ship move", { ...cell, round: ROUND });
      async function sign() {
        const posted = new Promise((resolve) => untold.set(`${pilot.name} ${formatCell(cell)}`, resolve));
        const { hash } = await pilot.wallet.sign(linkIn(answer));
        pilot.cell = cell;
        benchRound.moves++;
        return { hash, posted };
      }
      return { answer, sign };
    },

    /** Every pilot on Discord moves once, as fast as the bot goes. It is timed from the first command to the last post. */
    async rush() {
      const movers = pilots.filter(({ channel }) => channel.platform === "discord");
      await chain.call("forgeEvery", RUSH_BLOCK_MS);
      const startedMs = performance.now();
      const sent = [];
      await inParallel(movers, async (pilot, index) => {
        sent.push(await (await benchRound.draftMove(pilot, rushPlace(index))).sign());
      });
      await benchRound.told();
      const ms = performance.now() - startedMs;
      await benchRound.skip();
      return { hashes: sent.map(({ hash }) => hash), ms };
    },

    /** Until a channel has heard of every move that was signed. */
    told: () => until(() => untold.size === 0),

    /** No figure counts if anything went wrong on the way. */
    expectNoFaults: () => expect([...complaints, ...chat.violations()]).toEqual([]),
  };

  await start();
  onClose(() => benchRound.bot.stop("SIGKILL"));

  const [{ moderator, place }, wallet] = [channelAt(0), openWallet()];
  await fund([wallet], 10_000_000_000n);
  const wish = { name: ROUND, preset: "classic", pot: "100", lasts: "30d", seed: ROUND, pellets: PELLETS };
  const link = linkIn(await moderator.ask(place, "round create", wish));
  while ((await wallet.sign(link)).view.state === "open");
  await benchRound.skip(3_600_000);
  await benchRound.rest();
  await benchRound.follow(false);
  return benchRound;
}
