// What the bot tells Prometheus. docs/operating.md lists the same.

import { Counter, Gauge, Histogram, Registry } from "prom-client";
import type { OutboxWorker } from "../../chat/delivery/outbox-worker.js";
import type { Streams } from "../../http/api/tx-status-streams.js";
import type { RunningGame } from "../../service/create-game-service.js";
import type { IntentState } from "../../store/intents.js";
import type { Store } from "../../store/open-all-tables.js";

/** A series that vanishes at zero breaks alerts, so every state is always there. */
const NO_INTENTS: Readonly<Record<IntentState, number>> = {
  draft: 0,
  built: 0,
  pending: 0,
  confirmed: 0,
  settled: 0,
  failed: 0,
  expired: 0,
};

/** In seconds. A delivery can wait for minutes on a platform's rate limit or on a retry. */
const WORK_BUCKETS = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10];
const DELIVERY_BUCKETS = [0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300, 3600];

/** One bot's registry, with the metrics that are told of each event. No label may hold anything from a request. */
export function createMetrics() {
  const registry = new Registry();
  const registers = [registry];
  const counter = <Label extends string>(name: string, help: string, labelNames: Label[]) =>
    new Counter({ name, help, labelNames, registers });
  const timer = (name: string, help: string, buckets: number[]) => {
    const histogram = new Histogram({ name, help, buckets, registers });
    return (durationMs: number): void => histogram.observe(Math.max(0, durationMs) / 1000);
  };
  return {
    registry,
    requests: counter("asteria_http_requests_total", "Answers of the public listener.", ["route", "status"]),
    webhooks: counter("asteria_webhooks_total", "Webhooks, by the verdict on them.", ["outcome"]),
    onReplied: timer("asteria_reply_seconds", "From a command or a button to its reply.", WORK_BUCKETS),
    onBuilt: timer("asteria_build_seconds", "The time to build a transaction.", WORK_BUCKETS),
    onPosted: timer("asteria_delivery_seconds", "From storing a notice to sending its post.", DELIVERY_BUCKETS),
  };
}

interface Parts {
  readonly game: RunningGame;
  readonly store: Store;
  readonly outboxWorker: OutboxWorker;
  readonly streams: Streams;
  readonly isReady: () => boolean;
}

/** Adds the metrics that are read at each scrape. None of them costs a Blockfrost request. */
export function addStateMetrics(registry: Registry, { game, store, outboxWorker, streams, isReady }: Parts): void {
  const registers = [registry];
  /** It has no sample while `read` gives nothing. */
  const gauge = (name: string, help: string, read: () => number | undefined): Gauge =>
    new Gauge({
      name,
      help,
      registers,
      collect() {
        const value = read();
        if (value === undefined) this.remove();
        else this.set(value);
      },
    });
  /** For totals that are counted elsewhere. */
  const byOutcome = (name: string, help: string, read: () => Iterable<readonly [string, number]>): Counter =>
    new Counter({
      name,
      help,
      registers,
      labelNames: ["outcome"],
      collect() {
        this.reset();
        for (const [outcome, total] of read()) this.inc({ outcome }, total);
      },
    });
  const { budget, clock } = game;
  const ifTipRead = (value: number): number | undefined => (clock.tip.hash === "" ? undefined : value);

  gauge("asteria_ready", "1 once commands can be served.", () => Number(isReady()));
  gauge("asteria_blockfrost_requests_today", "Requests since 00:00 UTC.", () => budget.usage.today);
  gauge("asteria_blockfrost_daily_quota", "Requests allowed in a day.", () => budget.usage.dailyRequests);
  byOutcome("asteria_blockfrost_requests_total", "Requests, by how they ended.", () => budget.usage.outcomes);
  gauge("asteria_blockfrost_paused", "1 while Blockfrost is not being asked.", () => (budget.usage.pausedBy ? 1 : 0));
  gauge("asteria_tip_height", "The latest block that was read.", () => ifTipRead(clock.tip.height));
  gauge("asteria_tip_age_seconds", "That block's age.", () => ifTipRead((clock.nowMs - clock.tipMs) / 1000));
  gauge("asteria_outbox_letters", "Messages that wait for delivery.", () => game.outbox.waiting());
  byOutcome("asteria_deliveries_total", "Messages, by what became of them.", () => Object.entries(outboxWorker.counts));
  gauge("asteria_http_streams", "Open streams of transactions' states.", () => streams.size);
  gauge("process_resident_memory_bytes", "Resident memory.", () => process.memoryUsage.rss());
  gauge("nodejs_heap_size_used_bytes", "JavaScript heap in use.", () => process.memoryUsage().heapUsed);
  gauge("process_start_time_seconds", "When the process started.", () => Math.round(performance.timeOrigin / 1000));
  new Gauge({
    name: "asteria_intents",
    help: "Stored intents, by state.",
    registers,
    labelNames: ["state"],
    collect() {
      const counts = [...Object.entries(NO_INTENTS), ...store.maintenance.intentsByState()];
      for (const [state, count] of counts) this.set({ state }, count);
    },
  });
  new Counter({
    name: "process_cpu_seconds_total",
    help: "User and system processor time.",
    registers,
    collect() {
      const { user, system } = process.cpuUsage();
      this.reset();
      this.inc((user + system) / 1e6);
    },
  });
}
