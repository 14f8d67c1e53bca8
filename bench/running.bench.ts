// The running bot: how fast it answers, posts, carries moves and starts, and how that changes with ten times the size.
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, test } from "vitest";
import { HOSTED_REQUESTS_PER_SECOND } from "../src/chain/blockfrost/blockfrost-client.js";
import { readCbor } from "../src/chain/ledger/cbor-reader.js";
import { splitTx } from "../src/chain/ledger/tx-cbor.js";
import { WITNESS } from "../src/chain/ledger/tx-fields.js";
import { AT_ONCE, type BenchRound, openBenchRound, RUSH_CHANNELS } from "./support/bench-round.js";
import { mean, percentile, rounded, show, sizeOf, spreadOf, verdict } from "./support/statistics.js";
import { BLOCK_MS, COMMANDS_PER_SECOND, playSteadily } from "./support/steady-play.js";

const SHIPS = sizeOf("BENCH_SHIPS", 1000);
const RUSHES = sizeOf("BENCH_RUSHES", 2);
const PLAY_MS = 1000 * sizeOf("BENCH_PLAY_SECONDS", 40);
const WARM_UP_MS = PLAY_MS / 8;
const WEBHOOKS = 60;
const STARTS = 3;
const CARDANO_BLOCK_SECONDS = 20;

const [undos, verdicts] = [[], []];
let benchRound: BenchRound;
let usualMs: number;

beforeAll(async () => {
  benchRound = await openBenchRound((undo) => undos.push(undo));
});

afterAll(async () => {
  for (const undo of undos.reverse()) await undo();
  show(`The running bot, with ${SHIPS} ships`, verdicts);
});

async function rushes() {
  const all = [];
  for (let count = 0; count < RUSHES; count++) all.push(await benchRound.rush());
  return all;
}

async function timeCommands(profile: string, forMs: number) {
  const size = `${benchRound.pilots.length} ships, ${benchRound.channels.length} channels and ${benchRound.moves} earlier moves`;
  await benchRound.follow(true);
  await playSteadily(benchRound, WARM_UP_MS, { replays: false });
  const played = await benchRound.bot.profiled(profile, () => playSteadily(benchRound, forMs));
  await benchRound.rest();
  await benchRound.follow(false);
  benchRound.expectNoFaults();

  const { answers, replays, posts } = played;
  const timesOf = (isOne) => answers.filter(isOne).map(({ ms }) => ms);
  const kinds = [
    ...[...new Set(answers.map(({ path }) => path))]
      .sort()
      .map((path) => [`/${path}`, timesOf((one) => one.path === path)]),
    ["with a picture", timesOf(({ hasImage }) => hasImage)],
    ["without", timesOf(({ hasImage }) => !hasImage)],
    ["on Discord", timesOf(({ platform }) => platform === "discord")],
    ["on Telegram", timesOf(({ platform }) => platform === "telegram")],
    ["all", timesOf(() => true)],
    ["Discord's acknowledgement", answers.flatMap(({ ackMs }) => ackMs ?? [])],
    ["/replay, counted apart", replays],
  ].filter(([, times]) => times.length > 0);
  const spreads = Object.fromEntries(kinds.map(([kind, times]) => [kind, spreadOf(times)]));
  const load = `${COMMANDS_PER_SECOND} commands a second, a block every ${BLOCK_MS / 1000} s, ${posts} posts in ${forMs / 1000} s`;
  show(`Command to reply, with ${size}: ${load}`, spreads);
  return { ...played, spreads };
}

/** How many such transactions a block can hold, by each of the protocol's limits. */
async function roomFor(hash: string) {
  const get = async (path: string) => (await fetch(benchRound.chain.url + path)).json();
  const [{ cbor }, limits] = await Promise.all([get(`/txs/${hash}/cbor`), get("/epochs/latest/parameters")]);
  const redeemers = splitTx(readCbor(cbor)).witnessSet.fields().get(WITNESS.redeemers).entries();
  const units = (at: number) => redeemers.reduce((total, [, value]) => total + value.at(1).at(at).number(), 0);
  const needs = [
    ["bytes", cbor.length / 2, limits.max_block_size],
    ["memory units", units(0), limits.max_block_ex_mem],
    ["step units", units(1), limits.max_block_ex_steps],
  ];
  return needs.map(([limit, move, block]) => ({ limit, move, block: Number(block), moves: Math.floor(block / move) }));
}

async function usage() {
  const msOf = ({ user, system }) => (user + system) / 1000;
  const { requests, cpu } = await benchRound.chain.call("usage");
  return {
    "Blockfrost requests": requests,
    "bot's processor time, ms": 1000 * (await benchRound.bot.metric("process_cpu_seconds_total")),
    "devnet's, ms": msOf(cpu),
    "chat servers' and wallets', ms": msOf(process.cpuUsage()),
  };
}

test("commands at a tenth of the size", async () => {
  await benchRound.grow(Math.ceil(SHIPS / 10));
  await rushes();
  usualMs = (await timeCommands("commands-small", PLAY_MS / 2)).spreads.all["mean, ms"];
});

test("moves per second", async () => {
  await benchRound.bot.profiled("joining", () => benchRound.grow(SHIPS));
  const before = await usage();
  const all = await benchRound.bot.profiled("moves", rushes);
  const after = await usage();
  benchRound.expectNoFaults();

  const hashes = all.flatMap((rush) => rush.hashes);
  const perSecond = (1000 * hashes.length) / all.reduce((total, { ms }) => total + ms, 0);
  const each = Object.fromEntries(
    Object.keys(after).map((key) => [key, rounded((after[key] - before[key]) / hashes.length, 2)]),
  );
  show(`Each of ${hashes.length} moves, by ${AT_ONCE} pilots at a time in ${RUSH_CHANNELS} Discord channels`, [each]);
  const room = await roomFor(hashes.at(-1));
  show("The moves that one of Cardano's blocks can hold", room);
  const hosted = HOSTED_REQUESTS_PER_SECOND / each["Blockfrost requests"];
  console.log(
    `At the hosted service's ${HOSTED_REQUESTS_PER_SECOND} requests a second, that is ${rounded(hosted)} moves a second.`,
  );

  const cardano = Math.min(...room.map(({ moves }) => moves)) / CARDANO_BLOCK_SECONDS;
  const measured = `${rounded(perSecond)} = ${rounded(perSecond / cardano, 2)}×`;
  verdicts.push(
    verdict(
      "Moves per second",
      measured,
      `${rounded(cardano, 2)}, Cardano's most`,
      "at least 5×",
      perSecond >= 5 * cardano,
    ),
  );
});

test("webhook to post", async () => {
  const { chain, channels, pilots } = benchRound;
  const onDiscord = channels.filter(({ platform }) => platform === "discord");
  const movers = pilots.filter(({ channel }) => channel.platform === "discord").slice(-WEBHOOKS);
  const [timesMs, postedMs] = [[], new Map()];
  await chain.call("forgeEvery");
  await benchRound.bot.profiled("webhooks", async () => {
    for (const [index, pilot] of movers.entries()) {
      const { place } = onDiscord[index % onDiscord.length];
      const { posted } = await (await benchRound.draftMove(pilot, place)).sign();
      // A channel is quiet if its last post is more than a second old.
      await sleep(Math.max(0, (postedMs.get(place) ?? 0) + 1200 - performance.now()));
      const { atNs } = await chain.call("forge");
      await benchRound.told();
      const post = await posted;
      if (!post.hasImage) throw new Error(`A post came without its picture: ${post.text}`);
      timesMs.push(Number(post.atNs - atNs) / 1e6);
      postedMs.set(place, performance.now());
    }
  });
  benchRound.expectNoFaults();
  const spread = spreadOf(timesMs);
  show("From a block's webhook to the post of its move, picture included", [spread]);
  verdicts.push(verdict("Webhook to post, p95", `${spread.p95} ms`, "", "under 300 ms", spread.p95 < 300));
});

test("commands at full size", async () => {
  const { spreads, memory } = await timeCommands("commands", PLAY_MS);
  const { p99, "mean, ms": meanMs } = spreads.all;
  const ack = spreads["Discord's acknowledgement"];
  const peak = memory.reduce((a, b) => (b.mb > a.mb ? b : a));
  const ratio = meanMs / usualMs;
  const parts = `${rounded(peak.mb, 0)} MB (${rounded(peak.botMb, 0)} + ${rounded(peak.childrenMb, 0)} drawing)`;
  verdicts.push(
    verdict("Command to reply, p99", `${p99} ms`, "", "under 50 ms", p99 < 50),
    // It waits for the same thread as a reply does, so it has the same target.
    verdict("Discord's acknowledgement, p99", `${ack.p99} ms`, "", "waits for no work: under 50 ms", ack.p99 < 50),
    verdict(
      "Mean command at ten times the size",
      `${meanMs} ms = ${rounded(ratio, 2)}×`,
      `${usualMs} ms`,
      "at most 2×",
      ratio <= 2,
    ),
    verdict("Memory at its peak in that play", parts, "", "under 400 MB", peak.mb < 400),
  );
});

test("warm start", async () => {
  const timesMs = [];
  for (let start = 0; start < STARTS; start++) {
    await benchRound.restart();
    timesMs.push(benchRound.bot.readyMs);
  }
  benchRound.expectNoFaults();
  const slowestMs = percentile(timesMs, 100);
  const measured = `${rounded(slowestMs / 1000, 2)} s (mean ${rounded(mean(timesMs) / 1000, 2)})`;
  verdicts.push(verdict(`Warm start, slowest of ${STARTS}`, measured, "", "under 5 s", slowestMs < 5000));
});
