import type { Logger } from "pino";
import type { Blockfrost } from "../../chain/blockfrost/blockfrost.js";
import { verifyWebhook, type WebhookRefusal } from "../../chain/blockfrost/webhook.js";
import { isRefusal } from "../../game/refusal.js";
import type { Store } from "../../store/store.js";
import type { Autopilot } from "../autopilot/autopilot.js";
import type { Tracker } from "../clients/registered-transactions.js";
import type { ChainClock } from "../core/chain-clock.js";
import type { Round, Rounds } from "../core/rounds.js";
import type { Timers } from "../limits/timers.js";
import type { PilotTokenTracker } from "../people/pilot-token-tracker.js";
import type { NodeSender } from "../pipeline/node-sender.js";
import type { Lookout } from "../pipeline/tracker.js";
import type { ChainSync } from "./chain-sync.js";
import type { MilestoneAnnouncer } from "./milestone-announcer.js";
import { SETTLES_MS } from "./round-addresses.js";
import type { RoundReader } from "./round-reader.js";

const DAY_MS = 24 * 3_600_000;
/** For how long a webhook's word that a block exists keeps the polling quick. */
const ANNOUNCED_MS = 120_000;
/** Under a quota: what a day of idle looks may cost, however many rounds there are. */
const IDLE_REQUESTS = 1500;
/** Under a quota: between looks at a round that is over or that no channel follows, and between asking after two pilots. */
const DORMANT_MS = 6 * 3_600_000;
const SWEEP_MS = 6 * 60_000;
/** The view counts as out of date after this many idle looks have been missed, and this long at least. */
const MISSED_LOOKS = 3;
const OVERDUE_MS = 2 * 60_000;

export interface Pace {
  /** Between looks while a transaction is pending. */
  readonly quickMs: number;
  /** The least between looks while none is. */
  readonly idleMs: number;
}

/** Blocks come every 20 s on average, and every look costs requests of a daily quota. */
export const REAL_POLLING: Pace = { quickMs: 10_000, idleMs: 120_000 };

interface Parts {
  readonly store: Store;
  readonly blockfrost: Blockfrost;
  readonly clock: ChainClock;
  readonly rounds: Rounds;
  readonly reader: RoundReader;
  readonly chainSync: ChainSync;
  readonly lookout: Lookout;
  readonly tracker: Tracker;
  readonly flights: Autopilot;
  readonly sender: NodeSender;
  readonly pilotTokens: PilotTokenTracker;
  readonly announcer: MilestoneAnnouncer;
  readonly pace: Pace;
  readonly webhookToken: string | undefined;
  readonly wallMs: () => number;
  readonly timers: Timers;
  readonly log: Logger;
}

/** Decides when the follower looks at which rounds: at once after a webhook, and by polling for what webhooks miss. */
export class ChainPoller {
  #next: { readonly dueMs: number; cancel(): void } | undefined;
  #isStopped = false;
  #looking: Promise<void> = Promise.resolve();
  #failures = 0;
  /** Whether a webhook has told of transactions, and the tip's height when every round in play was last read. */
  #isCued = false;
  #readHeight = 0;
  #milestoneMs = Number.POSITIVE_INFINITY;
  #sweptMs = Number.NEGATIVE_INFINITY;

  constructor(private readonly parts: Parts) {}

  /** Stores a genuine webhook, and leaves the work until after the answer. Gives nothing if it is genuine. */
  receive(signatureHeader: string, body: string): WebhookRefusal | undefined {
    const { store, blockfrost, pilotTokens, webhookToken, pace, wallMs } = this.parts;
    const event = verifyWebhook(webhookToken ?? "", signatureHeader, body, wallMs());
    if (isRefusal(event)) return event;
    // After a rollback an event comes again with its old id and a new block.
    const isNew = store.webhooks.add(`${event.id} ${event.blockHash}`.trim(), event.txHeight, wallMs());
    // One for every block would use the quota up, so that kind counts only while something is awaited.
    if (!isNew || (event.txHeight === 0 && !this.#isAwaiting())) return undefined;
    this.#isCued ||= event.txHeight > 0;
    pilotTokens.notice(event.pilots);
    const spacingMs = blockfrost.budget.spacingMs("confirming", this.#costOf(this.#awaited()));
    this.#lookWithin(spacingMs > pace.quickMs ? spacingMs : 0);
    return undefined;
  }

  /** Starts the polling, or quickens it because something is now pending. */
  hurry(): void {
    this.#lookWithin(this.#quickMs());
  }

  /** How long ago the round was last read, if that is so long that the network must be out of reach. */
  overdueMs(round: Round): number | undefined {
    const ageMs = this.parts.chainSync.ageMs(round.id);
    const isOverdue = ageMs > Math.max(OVERDUE_MS, MISSED_LOOKS * this.#usualIdleMs());
    return isOverdue && Number.isFinite(ageMs) && (this.#failures > 0 || !this.#isDormant(round)) ? ageMs : undefined;
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    this.#next?.cancel();
    await this.#looking;
  }

  #lookWithin(delayMs: number): void {
    const { timers } = this.parts;
    const dueMs = timers.nowMs() + delayMs;
    if (this.#isStopped || (this.#next && dueMs >= this.#next.dueMs)) return;
    this.#next?.cancel();
    const cancel = timers.after(delayMs, () => {
      this.#looking = this.#looking.then(() => this.#look());
      return this.#looking;
    });
    this.#next = { dueMs, cancel };
  }

  async #look(): Promise<void> {
    const { sender, pace, log } = this.parts;
    if (this.#isStopped) return;
    this.#next?.cancel();
    this.#next = undefined;
    try {
      await this.#read().finally(() => sender.resend());
      this.#failures = 0;
      this.#lookWithin(this.#restMs());
    } catch (error) {
      log.warn({ err: error }, "Could not read the chain, and will try again");
      const backOffMs = Math.min(pace.idleMs, pace.quickMs * 2 ** this.#failures++);
      this.#lookWithin(Math.max(backOffMs, this.#isAwaiting() ? this.#quickMs() : this.#spacingMs("watching", [])));
    }
  }

  async #read(): Promise<void> {
    const { blockfrost, clock, rounds, chainSync, tracker, flights, pilotTokens, announcer, timers } = this.parts;
    const awaited = this.#awaited();
    const isUrged = this.#isCued || this.#isBehind() || clock.nowMs >= this.#milestoneMs;
    const idleMs = this.#idleMs();
    const due = rounds.all().filter((round) => {
      if (awaited.includes(round)) return true;
      if (this.#isDormant(round)) return chainSync.ageMs(round.id) >= DORMANT_MS;
      // A little early, so that rounds fall into step and share the request for the tip.
      return isUrged || chainSync.ageMs(round.id) >= 0.75 * idleMs;
    });
    this.#isCued = false;
    if (due.length > 0 || rounds.all().length === 0 || !this.parts.lookout.isIdle || tracker.requests > 0) {
      const ids = due.map(({ id }) => id);
      await chainSync.sync(ids, this.#isAwaiting() ? "confirming" : "watching");
      await tracker.look(clock.tip, blockfrost.for("confirming"));
    }
    await flights.advance();
    if (isUrged) this.#readHeight = clock.tip.height;
    const nextMs = Math.min(announcer.nextMs(), flights.nextMs());
    this.#milestoneMs = isUrged ? nextMs : Math.min(this.#milestoneMs, nextMs);

    const isSweeping = timers.nowMs() - this.#sweptMs >= (blockfrost.budget.isLimited ? SWEEP_MS : 0);
    if (isSweeping) this.#sweptMs = timers.nowMs();
    await pilotTokens.look(isSweeping);
  }

  /** Until the next look, after one that went well. */
  #restMs(): number {
    const { clock, chainSync, pace } = this.parts;
    if (this.#isAwaiting() || this.#isBehind()) return this.#quickMs();
    const inPlay = this.#inPlay();
    // A round whose history waits for tomorrow's requests has no age yet.
    const agesMs = inPlay.map(({ id }) => chainSync.ageMs(id)).filter(Number.isFinite);
    const idleMs = this.#idleMs() - Math.max(0, ...agesMs);
    const milestoneMs = Math.max(this.#milestoneMs - clock.nowMs, this.#spacingMs("watching", inPlay));
    return Math.max(pace.quickMs, Math.min(idleMs, milestoneMs));
  }

  #quickMs(): number {
    return Math.max(this.parts.pace.quickMs, this.#spacingMs("confirming", this.#awaited()));
  }

  /** Longer than usual while the quota runs low or Blockfrost wants to be left alone. */
  #idleMs(): number {
    return Math.max(this.#usualIdleMs(), this.#spacingMs("watching", this.#inPlay()));
  }

  #usualIdleMs(): number {
    const { blockfrost, pace } = this.parts;
    return Math.max(
      pace.idleMs,
      blockfrost.budget.isLimited ? (DAY_MS * this.#costOf(this.#inPlay())) / IDLE_REQUESTS : 0,
    );
  }

  #inPlay(): Round[] {
    return this.parts.rounds.all().filter((round) => !this.#isDormant(round));
  }

  #spacingMs(purpose: "confirming" | "watching", rounds: readonly Round[]): number {
    return this.parts.blockfrost.budget.spacingMs(purpose, this.#costOf(rounds));
  }

  /** In requests, of a look that finds nothing. */
  #costOf(rounds: readonly Round[]): number {
    const { reader, lookout, tracker, clock } = this.parts;
    return rounds.reduce(
      (requests, round) => requests + reader.costOf(round, clock.tip),
      1 + lookout.pending + tracker.requests,
    );
  }

  #isAwaiting(): boolean {
    return this.parts.lookout.pending > 0 || this.parts.tracker.isAwaiting || this.#awaited().length > 0;
  }

  /** The rounds with something pending, or with history to read and requests left for it. */
  #awaited(): Round[] {
    const { store, blockfrost, rounds, reader, chainSync } = this.parts;
    const pending = store.intents.roundsWith("pending");
    const isUnread = (round: Round): boolean =>
      reader.backlogOf(round) > 0 ? blockfrost.budget.left("extras") >= 1 : !Number.isFinite(chainSync.ageMs(round.id));
    // A transaction that a program told of may be in any round that has not ended.
    const isSought = this.parts.tracker.isAwaiting;
    const mayHold = (round: Round): boolean =>
      isSought && (!this.#isDormant(round) || !rounds.hasPassed(round, "results"));
    return rounds.all().filter((round) => pending.includes(round.id) || isUnread(round) || mayHold(round));
  }

  #isBehind(): boolean {
    const { store, wallMs } = this.parts;
    return store.webhooks.announcedHeight(wallMs() - ANNOUNCED_MS) > this.#readHeight;
  }

  #isDormant(round: Round): boolean {
    const { store, blockfrost, clock, rounds } = this.parts;
    if (!blockfrost.budget.isLimited || store.intents.roundsWith("confirmed").includes(round.id)) return false;
    if (store.autopilot.hasActiveRouteIn(round.id)) return false;
    const isUnwatched = rounds.hasPassed(round, "opened") && store.channels.following(round.id).length === 0;
    return isUnwatched || (clock.tipMs > round.terms.endMs + SETTLES_MS && rounds.hasPassed(round, "results"));
  }
}
