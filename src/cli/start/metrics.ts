// What the bot tells Prometheus. docs/operating.md lists the same.

import type { OutboxWorker } from "../../chat/delivery/outbox-worker.js";
import type { Streams } from "../../http/api/streams.js";
import type { Counter, Metric, Sample } from "../../http/metrics.js";
import type { RunningGame } from "../../service/game.js";
import type { IntentState } from "../../store/intents.js";
import type { Store } from "../../store/store.js";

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

interface Parts {
  readonly game: RunningGame;
  readonly store: Store;
  readonly outboxWorker: OutboxWorker;
  readonly streams: Streams;
  readonly requests: Counter;
  readonly webhooks: Counter;
  readonly isReady: () => boolean;
}

const by = (label: string, amounts: Iterable<readonly [string, number]>): Sample[] =>
  [...amounts].map(([text, amount]) => [{ [label]: text }, amount]);

/** None of it costs a Blockfrost request. */
export function collectMetrics({ game, store, outboxWorker, streams, requests, webhooks, isReady }: Parts): Metric[] {
  const { today, dailyRequests, outcomes, pausedBy } = game.budget.usage;
  const { tip, tipMs } = game.clock;
  const hasTip = tip.hash !== "";
  const intents = new Map([...Object.entries(NO_INTENTS), ...store.maintenance.intentsByState()]);
  const { rss, heapUsed } = process.memoryUsage();
  const { user, system } = process.cpuUsage();

  const table: readonly (readonly [string, string, Metric["value"]])[] = [
    ["asteria_ready", "1 once commands can be served.", Number(isReady())],
    ["asteria_blockfrost_requests_today", "Requests since 00:00 UTC.", today],
    ["asteria_blockfrost_daily_quota", "Requests allowed in a day.", dailyRequests],
    ["asteria_blockfrost_requests_total", "Requests, by how they ended.", by("outcome", outcomes)],
    ["asteria_blockfrost_paused", "1 while Blockfrost is not being asked.", Number(pausedBy !== undefined)],
    ["asteria_tip_height", "The latest block that was read.", hasTip ? tip.height : undefined],
    ["asteria_tip_age_seconds", "That block's age.", hasTip ? (game.clock.nowMs - tipMs) / 1000 : undefined],
    ["asteria_intents", "Stored intents, by state.", by("state", intents)],
    ["asteria_outbox_letters", "Messages that wait for delivery.", game.outbox.waiting()],
    [
      "asteria_deliveries_total",
      "Messages, by what became of them.",
      by("outcome", Object.entries(outboxWorker.counts)),
    ],
    ["asteria_http_requests_total", "Answers of the public listener.", requests.samples],
    ["asteria_http_streams", "Open streams of transactions' states.", streams.size],
    ["asteria_webhooks_total", "Webhooks, by the verdict on them.", webhooks.samples],
    ["process_resident_memory_bytes", "Resident memory.", rss],
    ["nodejs_heap_size_used_bytes", "JavaScript heap in use.", heapUsed],
    ["process_cpu_seconds_total", "User and system processor time.", (user + system) / 1e6],
    ["process_start_time_seconds", "When the process started.", Math.round(performance.timeOrigin / 1000)],
  ];
  return table.map(([name, help, value]) => ({ name, help, value }));
}
