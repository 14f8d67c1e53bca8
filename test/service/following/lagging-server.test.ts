// Blockfrost answers from many servers, and any of them may be some blocks behind.
import { describe, expect, test } from "vitest";
import { Blockfrost } from "../../../src/chain/blockfrost/blockfrost-client.js";
import { Budget } from "../../../src/chain/blockfrost/request-budget.js";
import { NETWORKS } from "../../../src/chain/ledger/networks-and-slots.js";
import { witnessSetOf } from "../../../src/chain/ledger/witnesses.js";
import { ChainClock } from "../../../src/service/core/chain-clock.js";
import { expectViewEqualsLedger } from "../../simulation/audit.js";
import { startService } from "../../support/service.js";
import { DAWN_MS, openWorld } from "../../support/simulated-network.js";

const MINUTE_MS = 60_000;
const isList = (path: string) => path.includes("/transactions");
/** A server that knows of no recent transaction. */
const behind = (path: string) => (isList(path) ? "blind" : path.startsWith("/txs/") ? 404 : undefined);

async function start(options = {}) {
  const world = await openWorld();
  const bot = await startService(world, options);
  async function blocks(count: number) {
    for (let left = count; left > 0; left--) {
      world.forge();
      await world.time.pass(20_000);
    }
  }
  return { world, bot, blocks, ada: bot.user("ada"), bob: bot.user("bob") };
}

test("a server that has lost the first of two chained transactions leaves no second pot behind", async () => {
  const { world, bot, blocks, ada, bob } = await start();
  const { txHash } = bot.game.drafts.find(await ada.send("/ship create 10 5"));
  await bob.send("/ship create 10 6");
  await blocks(1);
  bot.proxy.fault = (path) => (isList(path) ? "blind" : path === `/txs/${txHash}` ? 404 : undefined);
  world.forge();
  await bot.game.chainSync.sync();
  expect(bot.board().ships).toHaveLength(1);
  bot.proxy.fault = () => undefined;
  await blocks(8);
  expectViewEqualsLedger(world, bot);
});

test("on a real network a lower tip is an outage, and not a rollback", async () => {
  const { world } = await start();
  const clock = new ChainClock(NETWORKS.preview, new Blockfrost({ url: world.url }), world.time.nowMs);
  world.forge();
  const tip = await clock.refresh();
  world.ledger.rollback(1, false);
  await expect(clock.refresh()).rejects.toThrow(`Blockfrost went back from block ${tip.height} to ${tip.height - 1}.`);
  world.forge();
  expect((await clock.refresh()).height).toBe(tip.height);
});

test("a transaction that the lists leave out for longer than the bot looks back is found by its hash", async () => {
  const { world, bot, blocks, ada } = await start({ settleDepth: 3 });
  const id = await ada.send("/ship create 10 5");
  bot.proxy.fault = (path) => (isList(path) ? "blind" : undefined);
  await blocks(5);
  bot.proxy.fault = () => undefined;
  await blocks(6);
  expect(bot.stateOf(id)).toBe("settled");
  expectViewEqualsLedger(world, bot);
});

test("an adventure's start that was called expired, and had landed, is found, with its deposit", async () => {
  const { bot, blocks, ada } = await start();
  const id = await ada.send("/adventure start");
  bot.proxy.fault = behind;
  await blocks(32);
  expect(bot.stateOf(id)).toBe("expired");
  bot.proxy.fault = () => undefined;
  await blocks(7);
  expect((await bot.posts()).at(-1).text).toMatch(/^ada started a first flight/);
  await ada.send("/adventure leave");
  await blocks(1);
  expect((await bot.posts())[0].text).toMatch(/^👋 ada left the first flight/);
});

test.for([
  ["soon", 0],
  ["an hour later", 60 * MINUTE_MS],
])(
  "a founding that was called expired, and had landed, is not paid for twice when the server catches up %s",
  async ([, lagMs]) => {
    const { world, bot, blocks } = await start({ round: null });
    const mo = bot.user("mo");
    const job = bot.game.jobs.find((await mo.say("/round create name:it starts:3h pellets:8")).subject.id);
    const { hash } = await bot.game.jobs.build(job, mo.funds());
    await bot.game.jobs.submit(job, hash, witnessSetOf(hash, [mo.key]));
    const { potAddress } = bot.round().layout;
    bot.proxy.fault = behind;
    await blocks(32);
    expect(bot.store.intents.withTx(hash)[0].state).toBe("expired");
    await world.time.pass(lagMs);
    bot.proxy.fault = () => undefined;
    await blocks(7);
    if (lagMs === 0) expectViewEqualsLedger(world, bot);
    const next = await bot.game.jobs.build(job, mo.funds());
    expect([bot.round().layout.potAddress, next.cost.potLovelace > 0n]).toEqual([potAddress, true]);
  },
);

test("catching up through failures keeps what it has read", async () => {
  const { world, bot } = await start();
  await bot.stop();
  for (let count = 0; count < 40; count++) world.devnet.wallets.fund(bot.round().layout.shipAddress, 1_000_000n);
  let requests = 0;
  bot.proxy.fault = () => (++requests % 30 === 0 ? "refuse" : undefined);
  for (let tries = 0; tries < 6 && !bot.isUp; tries++) await bot.start().catch(() => undefined);
  expect(bot.isUp).toBe(true);
  expectViewEqualsLedger(world, bot);
});

test("a history that waits for tomorrow's requests is no reason to poll quickly", async () => {
  const { world, bot: first } = await start();
  await first.stop();
  for (let count = 0; count < 102; count++) world.devnet.wallets.fund(first.round().layout.shipAddress, 1_000_000n);
  const bot = await startService(world, { name: "late" });
  while (bot.game.budget.left("extras") >= 1) bot.game.budget.take("signing");
  world.keepForging();
  await world.time.pass(MINUTE_MS);
  bot.proxy.requests.length = 0;
  await world.time.pass(10 * MINUTE_MS);
  expect(bot.game.rounds.opened()).toEqual([]);
  expect(bot.proxy.requests.length).toBeLessThanOrEqual(5);
});

test("a quota that returns a moment after midnight costs 2 minutes, and not yesterday's long pause", () => {
  let nowMs = DAWN_MS - 300 * MINUTE_MS;
  const budget = new Budget(50_000, () => nowMs);
  while (nowMs < DAWN_MS) nowMs += budget.heard("quota-spent");
  expect([nowMs, budget.heard("quota-spent")]).toEqual([DAWN_MS, 2 * MINUTE_MS]);
  nowMs += 2 * MINUTE_MS;
  expect(budget.heard("quota-spent")).toBe(60 * MINUTE_MS);
});

describe("a player can build while the server", () => {
  async function onPreview() {
    const world = await openWorld();
    const bot = await startService(world, { network: "preview" });
    const latest = async () => ({ reply: await (await fetch(`${world.url}/blocks/latest`)).json() });
    return { world, bot, latest, ada: bot.user("ada") };
  }

  test.for([
    [1, true],
    [2, true],
    [3, false],
  ])("is %i blocks behind: %s", async ([lag, isBuilt]) => {
    const { world, bot, latest, ada } = await onPreview();
    const old = await latest();
    for (let count = 0; count < lag; count++) world.forge();
    await bot.game.chainSync.sync();
    const { subject } = await ada.say("/ship create 10 5");
    bot.proxy.fault = (path) => (path === "/blocks/latest" ? old : undefined);
    await world.time.pass(MINUTE_MS);
    if (isBuilt) expect(await ada.submit(subject.id, await ada.build(subject.id))).toBeUndefined();
    else await expect(ada.build(subject.id)).rejects.toThrow("Blockfrost went back");
    expect(bot.game.clock.tip.height).toBe(world.ledger.tip.height);
  });

  test("is behind the clock but ahead of the round's view, which it then brings up to date", async () => {
    const { world, bot, latest, ada } = await onPreview();
    const { subject } = await ada.say("/ship create 10 5");
    await (await startService(world, { name: "other" })).user("bob").send("/ship create 10 6");
    world.forge();
    const old = await latest();
    world.forge();
    await bot.game.chainSync.sync([]);
    bot.proxy.fault = (path) => (path === "/blocks/latest" ? old : undefined);
    await world.time.pass(MINUTE_MS);
    expect(await ada.submit(subject.id, await ada.build(subject.id))).toBeUndefined();
    expect(bot.board().ships).toHaveLength(1);
  });

  test("lists the latest block's transaction, and does not have it yet", async () => {
    const { world, bot, ada } = await onPreview();
    const { txHash } = bot.game.drafts.find(await bot.user("bob").send("/ship create 10 6"));
    const { subject } = await ada.say("/ship create 10 5");
    world.forge();
    bot.proxy.fault = (path) => (path.startsWith(`/txs/${txHash}`) ? 404 : undefined);
    await world.time.pass(MINUTE_MS);
    expect(await ada.submit(subject.id, await ada.build(subject.id))).toBeUndefined();
  });
});
