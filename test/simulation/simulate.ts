// A whole round, from its deployment to its closing, on two bots, while everything that can go wrong does.
import { expect } from "vitest";
import { ChainUnreachable } from "../../src/chain/blockfrost/chain-unreachable-error.js";
import { keyAddress } from "../../src/chain/ledger/address.js";
import { NETWORKS } from "../../src/chain/ledger/networks-and-slots.js";
import { lovelaceOf } from "../../src/chain/ledger/value.js";
import { OutboxWorker } from "../../src/chat/delivery/outbox-worker.js";
import { createTelegram } from "../../src/chat/telegram/platform.js";
import { seededRandom } from "../../src/game/random.js";
import { startService } from "../support/service.js";
import { openWorld } from "../support/simulated-network.js";
import { startTelegramServer } from "../support/telegram/server.js";
import { expectIntentsEnded, expectLastWordTrue, expectViewEqualsLedger } from "./audit.js";
import { expectFlightsTrue } from "./audit-autopilot.js";
import { adventurer, dabbler, moderator, payer, pilot, router } from "./players.js";

const SETTLE_DEPTH = 8;
const DEEPEST_ROLLBACK = 5;
const STEP_MS = 4000;
const MINUTE_MS = 60_000;
const BLOCKFROST_FAULTS = ["refuse", "lose-answer", "reset", "gateway", "lag", "lag", 429, 403, 503];

export async function simulate(seed: number) {
  // One stream for each concern. Requests that are made together draw by their path, since their order is chance.
  const [chance, blocks, post] = ["steps", "blocks", "webhooks"].map((name) => seededRandom(`${name} ${seed}`));
  const pick = (items, random = chance) => items[Math.floor(random() * items.length)];
  const tally = { rollbacks: 0, drops: 0, restarts: 0, blockfrostFaults: 0, chatFaults: 0, webhookFaults: 0 };
  let isTroubled = false;

  const world = await openWorld();
  const { time, ledger } = world;
  const telegram = await startTelegramServer();
  world.onClose(telegram.close);
  const group = telegram.addGroup();
  const options = { round: null, settleDepth: SETTLE_DEPTH, channelId: String(group.chatId) };
  const home = await startService(world, { ...options, delegate: "home's key" });
  const other = await startService(world, { ...options, name: "other", delegate: "other's key" });
  const collateral = () =>
    ["home's key", "other's key"].map((key) => world.utxosAt(world.devnet.wallets.of(key).address));
  const firstCollateral = collateral();
  const mo = moderator(home);
  const aviators = [router(home, "eve", chance), dabbler(pick([home, other]), "fay", chance)];
  const payee = keyAddress(NETWORKS.devnet, "ab".repeat(28));
  const gus = payer(home, "gus", payee, chance);
  const pilots = [
    pilot(home, "ada", "4 1", chance),
    pilot(home, "bob", "4 -1", chance),
    pilot(other, "cyd", "3 2", chance),
    adventurer(home, "dee", chance),
    ...aviators,
    gus,
  ];
  const platform = createTelegram({ token: telegram.token, apiUrl: telegram.apiUrl, chat: home.chat, log: home.log });
  await platform.start();
  world.onClose(() => platform.stop());
  let outboxWorker = new OutboxWorker(home.game, [platform], home.log);

  // The wallets' funding lies deeper than any rollback.
  for (let block = 0; block < DEEPEST_ROLLBACK; block++) world.forge();
  let highest = ledger.tip.height;
  world.keepForging(() => 1000 - 19_000 * Math.log(1 - blocks()));
  world.onWebhook = (body) => {
    const fate = isTroubled ? post() : 1;
    const delays = fate < 0.25 ? [] : fate < 0.45 ? [0, post() * 30_000] : fate < 0.7 ? [post() * 90_000] : [0];
    if (fate < 0.7) tally.webhookFaults++;
    for (const delayMs of delays) time.after(delayMs, () => home.isUp && home.hear(body));
  };
  let outageEndsMs = 0;
  for (const [index, { proxy }] of [home, other].entries()) {
    const asked = new Map<string, number>();
    proxy.fault = (path) => {
      const kind = path.replace(/[0-9a-z_]{50,}|\?.*/g, "");
      asked.set(kind, (asked.get(kind) ?? 0) + 1);
      const random = seededRandom(`${seed} ${index} ${kind} ${asked.get(kind)}`);
      const isSubmit = path === "/tx/submit";
      if (!isTroubled || (time.nowMs() >= outageEndsMs && random() >= (isSubmit ? 0.2 : 0.06))) return undefined;
      tally.blockfrostFaults++;
      return time.nowMs() < outageEndsMs
        ? "refuse"
        : pick(isSubmit ? [425, "refuse", "lose-answer", "reset"] : BLOCKFROST_FAULTS, random);
    };
  }

  async function stirTrouble() {
    highest = Math.max(highest, ledger.tip.height);
    const most = DEEPEST_ROLLBACK - (highest - ledger.tip.height);
    if (most > 0 && chance() < 0.03) {
      const drop = chance() < 0.5;
      ledger.rollback(1 + Math.floor(chance() * most), drop);
      tally[drop ? "drops" : "rollbacks"]++;
    }
    if (chance() < 0.003) outageEndsMs = time.nowMs() + chance() * 4 * MINUTE_MS;
    if (chance() < 0.012) {
      await pick([home, other]).stop();
      tally.restarts++;
    }
  }

  let heard = 0;
  async function step(acts = []) {
    if (isTroubled) await stirTrouble();
    for (const service of [home, other].filter(({ isUp }) => !isUp && (!isTroubled || chance() < 0.2))) {
      await service.start().catch((error) => expect(error).toBeInstanceOf(ChainUnreachable));
      if (service === home) outboxWorker = new OutboxWorker(home.game, [platform], home.log);
    }
    for (const act of acts) await act();
    await time.pass(STEP_MS);
    if (!home.isUp) return;
    // Only for a post that is due, or failures would pile up behind one that waits, and outlast the troubles.
    const isDue = home.game.outbox.next().some(({ dueMs }) => dueMs <= time.nowMs());
    if (isTroubled && isDue && chance() < 0.25) {
      const [code, parameters, after] = pick([[429, { retry_after: 7 }], [502], [500, undefined, true]]);
      telegram.failNext("send(Photo|Message)", code, "Trouble", parameters, { after });
      tally.chatFaults++;
    }
    await outboxWorker.deliverDue();
    for (const { text, buttons } of telegram.messages(group).slice(heard)) {
      const again = buttons.find(({ label }) => label === "Sign again");
      if (again && acts.length > 0) await pilots.find(({ name }) => text.includes(`${name}:`)).press(again.id);
      heard++;
    }
  }

  async function runUntil(isDone, mostMs: number, acts = []) {
    for (const untilMs = time.nowMs() + mostMs; !(home.isUp && other.isUp && isDone()); await step(acts)) {
      if (time.nowMs() > untilMs) throw new Error(`Still waiting after ${mostMs / MINUTE_MS} minutes for ${isDone}`);
    }
  }
  const isQuiet = () =>
    home.game.outbox.waiting() === 0 &&
    [home, other].every(({ store }) =>
      ["pending", "confirmed"].every((state) => store.intents.inState(state).length === 0),
    );
  async function calm(leastMs = 3 * MINUTE_MS) {
    isTroubled = false;
    const sinceMs = time.nowMs();
    // Long enough for an idle look, which is all that tells a bot of what it had no part in.
    await runUntil(() => time.nowMs() > sinceMs + leastMs && isQuiet(), 40 * MINUTE_MS);
  }

  const moderating = (work) => async () => home.isUp && chance() < 0.2 && work();
  const playing = pilots.map((one) => async () => one.service.isUp && chance() < 0.7 && one.act());
  // The other bot is given the manifest once no rollback can change it. A deployment must not miss its start, so the
  // troubles pause if it comes near.
  const deploying = moderating(async () => {
    const { plan, phase } = mo.plan() ?? {};
    const settledSteps = home.store.intents.inState("settled").filter(({ jobId }) => jobId).length;
    if (settledSteps > 0 && other.isUp && !other.round()) {
      other.follow(home.round().manifest);
      other.game.poller.pollSoon();
    }
    isTroubled = settledSteps === 2 || !plan || time.nowMs() < plan.terms.startMs - 11 * MINUTE_MS;
    if (phase !== "upcoming" && phase !== "running") await mo.deploy();
  });

  isTroubled = true;
  const endMs = () => mo.plan()?.plan.terms.endMs ?? Number.POSITIVE_INFINITY;
  await runUntil(() => time.nowMs() > endMs() - 20_000, 90 * MINUTE_MS, [deploying, ...playing]);
  await calm();
  for (const service of [home, other]) expectViewEqualsLedger(world, service);

  isTroubled = true;
  const isCleared = () => world.objectsOf(home.round()).length === 0 && pilots.every((one) => one.isIdle());
  await runUntil(isCleared, 120 * MINUTE_MS, [moderating(mo.close), ...playing]);
  await calm();
  // Drafts that nobody signed end with their links, at the next tidying up.
  for (const service of [home, other]) await service.stop();
  await time.pass(30 * MINUTE_MS);
  await calm(0);

  const acknowledgedBy = (service) =>
    pilots.filter((one) => one.service === service).flatMap((one) => [...one.acknowledged]);
  for (const service of [home, other]) {
    expectViewEqualsLedger(world, service);
    expectIntentsEnded(world, service, acknowledgedBy(service));
    expect(service.errors.filter((line) => !line.includes("ChainUnreachable"))).toEqual([]);
  }
  const flown = expectFlightsTrue(world, home.round(), aviators);
  expect([home, other].flatMap(({ store }) => store.autopilot.activeRoutes())).toEqual([]);
  expect(collateral()).toEqual(firstCollateral);
  expect(
    world
      .utxosAt(payee)
      .map(({ value }) => lovelaceOf(value))
      .sort(),
  ).toEqual(gus.paid().sort());
  expect(telegram.violations).toEqual([]);
  const texts = telegram.messages(group).map(({ text }) => text);
  const redrafts = [home, other].flatMap(({ store }) => store.intents.inState("failed")).length;
  const halts = texts.filter((text) => text.includes("autopilot has stopped")).length;
  return { ...tally, ...expectLastWordTrue(world, home, texts, acknowledgedBy(home)), redrafts, flown, halts };
}
