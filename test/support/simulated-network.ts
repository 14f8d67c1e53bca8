// A devnet whose time and blocks are in a test's hands, and game services that reach it as they would a real network.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Fastify from "fastify";
import { onTestFinished } from "vitest";
import { parseBlueprint } from "../../src/chain/blueprint.js";
import { ownEdition } from "../../src/chain/deploy/parameterise-own-validators.js";
import { readObjects } from "../../src/chain/game-objects.js";
import { loadPresets } from "../../src/cli/settings/load-round-presets.js";
import { blockfrostRoutes } from "../../src/devnet/blockfrost-routes.js";
import { utxoIn } from "../../src/devnet/chain-store.js";
import { Devnet } from "../../src/devnet/devnet.js";
import { eventFor } from "../../src/devnet/send-webhooks.js";
import { readPackageFile } from "../../src/files/package-files.js";
import { addressesOf } from "../../src/service/following/round-addresses.js";

export const SHIPPED = { blueprint: parseBlueprint(readPackageFile("onchain/plutus.json")), presets: loadPresets() };
/** Midnight in UTC, when Blockfrost's day begins. */
export const DAWN_MS = Date.UTC(2027, 0, 4);
const ALL = { limit: -1, offset: 0, order: "asc" } as const;

/** Stands still until it is told to pass, and runs each timer's work to its end before it goes on. */
class VirtualTime {
  #timers = [];

  constructor(private ms: number) {}

  nowMs = () => this.ms;

  after = (delayMs: number, work: () => unknown) => {
    const timer = { dueMs: this.ms + delayMs, work };
    this.#timers.push(timer);
    return () => {
      this.#timers = this.#timers.filter((other) => other !== timer);
    };
  };

  /** Someone waits for it, so nobody is left to pass the time. It ends at once. */
  pause = async (_delayMs: number) => {};

  async pass(ms: number) {
    const untilMs = this.ms + ms;
    for (;;) {
      const next = this.#timers.reduce((a, b) => (b.dueMs < a.dueMs ? b : a), { dueMs: Number.POSITIVE_INFINITY });
      if (next.dueMs > untilMs) break;
      this.#timers.splice(this.#timers.indexOf(next), 1);
      this.ms = Math.max(this.ms, Math.ceil(next.dueMs));
      await next.work();
    }
    this.ms = Math.max(this.ms, untilMs);
  }
}

export type World = Awaited<ReturnType<typeof openWorld>>;

/** It closes, with all that was handed to `onClose`, when the test ends. */
export async function openWorld(routes = blockfrostRoutes) {
  const undos = [];
  onTestFinished(async () => {
    for (const undo of undos.reverse()) await undo();
  });
  const folder = mkdtempSync(join(tmpdir(), "asteria-"));
  undos.push(() => rmSync(folder, { recursive: true, force: true }));
  // Deploying the practice round skips two minutes.
  const skewMs = -120_000;
  const time = new VirtualTime(DAWN_MS);
  const devnet = new Devnet({
    path: ":memory:",
    blockMs: 20_000,
    wallMs: () => time.nowMs() + skewMs,
    genesis: {
      rules: SHIPPED.presets.get("classic").rules,
      editionFor: (setup) => ownEdition(SHIPPED.blueprint, setup),
    },
  });
  const { ledger } = devnet;
  const app = Fastify({ forceCloseConnections: true });
  routes(app, ledger);
  const url = await app.listen({ host: "127.0.0.1", port: 0 });
  undos.push(() => app.close().then(() => devnet.stop()));

  const world = {
    folder,
    time,
    devnet,
    ledger,
    url,
    listener: app.routing,
    onClose: (undo) => undos.push(undo),
    /** Gets the body of each webhook that the chain would send. */
    onWebhook: (_body: string) => {},
    forge() {
      ledger.forge();
      if (ledger.records.txsIn(ledger.tip.height).length > 0)
        world.onWebhook(eventFor(ledger, ledger.tip, time.nowMs()));
    },
    /** Forges from now on, after each pause that `gapMs` gives. */
    keepForging(gapMs = () => 20_000) {
      time.after(gapMs(), () => {
        world.forge();
        world.keepForging(gapMs);
      });
    },
    utxosAt: (address: string) => ledger.records.unspentAt(address, ALL).map(utxoIn),
    /** By the ledger's own records. */
    objectsOf: (round) => readObjects(round.manifest, addressesOf(round).flatMap(world.utxosAt), round.layout),
    txsAt: (address: string) => ledger.records.txsAt(address, [0, 0], [1e12, 0], ALL),
  };
  return world;
}
