import { verifyWebhook, type WebhookRefusal } from "../../chain/blockfrost/webhook-signature.js";
import { isRefusal } from "../../game/refusal.js";
import type { Autopilot } from "../autopilot/autopilot.js";
import type { RegisteredTxs } from "../clients/registered-transactions.js";
import type { Uses } from "../core/common-dependencies.js";
import type { Round } from "../core/round-views.js";
import type { PilotTokenTracker } from "../people/pilot-token-tracker.js";
import type { NodeSender } from "../pipeline/node-sender.js";
import type { Tracker } from "../pipeline/tracker.js";
import type { ChainSync, PollIntervals } from "./chain-sync.js";
import type { MilestoneAnnouncer } from "./milestone-announcer.js";
import { SETTLES_MS } from "./round-addresses.js";
import type { RoundReader } from "./round-reader.js";

const DAY_MS = 24 * 3_600_000;
/** After a webhook announces a block, polling stays quick for at most this long, until that block is read. */
const ANNOUNCED_MS = 120_000;
/** Under a quota: what a day of idle polls may cost, however many rounds there are. */
const IDLE_REQUESTS = 1500;
/**
 * Under a quota: the time between polls of a round that is over or that no channel follows, and between checks of pilot
 * tokens.
 */
const DORMANT_MS = 6 * 3_600_000;
const PILOT_TOKEN_MS = 6 * 60_000;
/** The view counts as out of date after this many idle polls have been missed, and this long at least. */
const MISSED_POLLS = 3;
const OVERDUE_MS = 2 * 60_000;

/** Blocks come every 20 s on average, and every poll costs requests of a daily quota. */
export const REAL_POLLING: PollIntervals = { quickMs: 10_000, idleMs: 120_000 };

interface Parts extends Uses<"store" | "blockfrost" | "clock" | "rounds" | "wallMs" | "timers" | "log"> {
  readonly reader: RoundReader;
  readonly chainSync: ChainSync;
  readonly tracker: Tracker;
  readonly registered: RegisteredTxs;
  readonly autopilot: Autopilot;
  readonly sender: NodeSender;
  readonly pilotTokens: PilotTokenTracker;
  readonly announcer: MilestoneAnnouncer;
  readonly intervals: PollIntervals;
  readonly webhookToken: string | undefined;
}

/** Decides when to poll the chain, and for which rounds: at once after a webhook, and on a timer for what webhooks miss. */
export class ChainPoller {
  #next: { readonly dueMs: number; cancel(): void } | undefined;
  #isStopped = false;
  #polling: Promise<void> = Promise.resolve();
  #failures = 0;
  /** Whether a webhook has told of transactions, and the tip's height when every round in play was last read. */
  #hasWebhook = false;
  #readHeight = 0;
  #milestoneMs = Number.POSITIVE_INFINITY;
  #pilotTokenCheckedMs = Number.NEGATIVE_INFINITY;

  constructor(private readonly parts: Parts) {}

  /** Stores a genuine webhook, and leaves the work until after the answer. Gives nothing if it is genuine. */
  receive(signatureHeader: string, body: string): WebhookRefusal | undefined {
    const { store, blockfrost, pilotTokens, webhookToken, intervals, wallMs } = this.parts;
    const event = verifyWebhook(webhookToken ?? "", signatureHeader, body, wallMs());
    if (isRefusal(event)) return event;
    // After a rollback an event comes again with its old id and a new block.
    const isNew = store.webhooks.add(`${event.id} ${event.blockHash}`.trim(), event.txHeight, wallMs());
    // A poll for every block would use up the quota, so a webhook of a block counts only while something is awaited.
    if (!isNew || (event.txHeight === 0 && !this.#isAwaiting())) return undefined;
    this.#hasWebhook ||= event.txHeight > 0;
    pilotTokens.notice(event.pilots);
    const spacingMs = blockfrost.budget.spacingMs("confirming", this.#costOf(this.#awaited()));
    this.#pollWithin(spacingMs > intervals.quickMs ? spacingMs : 0);
    return undefined;
  }

  /** Starts the polling, or quickens it because something is now pending. */
  pollSoon(): void {
    this.#pollWithin(this.#quickMs());
  }

  /** How long ago the round was last read, if that is so long that the network must be out of reach. */
  overdueMs(round: Round): number | undefined {
    const ageMs = this.parts.chainSync.ageMs(round.id);
    const isOverdue = ageMs > Math.max(OVERDUE_MS, MISSED_POLLS * this.#usualIdleMs());
    return isOverdue && Number.isFinite(ageMs) && (this.#failures > 0 || !this.#isDormant(round)) ? ageMs : undefined;
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    this.#next?.cancel();
    await this.#polling;
  }

  #pollWithin(delayMs: number): void {
    const { timers } = this.parts;
    const dueMs = timers.nowMs() + delayMs;
    if (this.#isStopped || (this.#next && dueMs >= this.#next.dueMs)) return;
    this.#next?.cancel();
    const cancel = timers.after(delayMs, () => {
      this.#polling = this.#polling.then(() => this.#poll());
      return this.#polling;
    });
    this.#next = { dueMs, cancel };
  }

  async #poll(): Promise<void> {
    const { sender, intervals, log } = this.parts;
    if (this.#isStopped) return;
    this.#next?.cancel();
    this.#next = undefined;
    try {
      await this.#read().finally(() => sender.resend());
      this.#failures = 0;
      this.#pollWithin(this.#delayMs());
    } catch (error) {
      log.warn({ err: error }, "Could not read the chain, and will try again");
      const backOffMs = Math.min(intervals.idleMs, intervals.quickMs * 2 ** this.#failures++);
      this.#pollWithin(Math.max(backOffMs, this.#isAwaiting() ? this.#quickMs() : this.#spacingMs("watching", [])));
    }
  }

  async #read(): Promise<void> {
    const { blockfrost, clock, rounds, chainSync, tracker, registered, autopilot, pilotTokens, announcer, timers } =
      this.parts;
    const awaited = this.#awaited();
    const isUrgent = this.#hasWebhook || this.#isBehind() || clock.nowMs >= this.#milestoneMs;
    const idleMs = this.#idleMs();
    const due = rounds.all().filter((round) => {
      if (awaited.includes(round)) return true;
      if (this.#isDormant(round)) return chainSync.ageMs(round.id) >= DORMANT_MS;
      // A little early, so that rounds are polled together and share the request for the tip.
      return isUrgent || chainSync.ageMs(round.id) >= 0.75 * idleMs;
    });
    this.#hasWebhook = false;
    if (due.length > 0 || rounds.all().length === 0 || !tracker.isIdle || registered.requests > 0) {
      const ids = due.map(({ id }) => id);
      await chainSync.sync(ids, this.#isAwaiting() ? "confirming" : "watching");
      await registered.poll(clock.tip, blockfrost.for("confirming"));
    }
    await autopilot.advance();
    if (isUrgent) this.#readHeight = clock.tip.height;
    const nextMs = Math.min(announcer.nextMs(), autopilot.nextMs());
    this.#milestoneMs = isUrgent ? nextMs : Math.min(this.#milestoneMs, nextMs);

    const checksPilotToken =
      timers.nowMs() - this.#pilotTokenCheckedMs >= (blockfrost.budget.isLimited ? PILOT_TOKEN_MS : 0);
    if (checksPilotToken) this.#pilotTokenCheckedMs = timers.nowMs();
    await pilotTokens.poll(checksPilotToken);
  }

  /** Until the next poll, after one that went well. */
  #delayMs(): number {
    const { clock, chainSync, intervals } = this.parts;
    if (this.#isAwaiting() || this.#isBehind()) return this.#quickMs();
    const inPlay = this.#inPlay();
    // A round whose history waits for tomorrow's requests has no age yet.
    const agesMs = inPlay.map(({ id }) => chainSync.ageMs(id)).filter(Number.isFinite);
    const idleMs = this.#idleMs() - Math.max(0, ...agesMs);
    const milestoneMs = Math.max(this.#milestoneMs - clock.nowMs, this.#spacingMs("watching", inPlay));
    return Math.max(intervals.quickMs, Math.min(idleMs, milestoneMs));
  }

  #quickMs(): number {
    return Math.max(this.parts.intervals.quickMs, this.#spacingMs("confirming", this.#awaited()));
  }

  /** Longer than usual while the quota runs low or Blockfrost wants to be left alone. */
  #idleMs(): number {
    return Math.max(this.#usualIdleMs(), this.#spacingMs("watching", this.#inPlay()));
  }

  #usualIdleMs(): number {
    const { blockfrost, intervals } = this.parts;
    return Math.max(
      intervals.idleMs,
      blockfrost.budget.isLimited ? (DAY_MS * this.#costOf(this.#inPlay())) / IDLE_REQUESTS : 0,
    );
  }

  #inPlay(): Round[] {
    return this.parts.rounds.all().filter((round) => !this.#isDormant(round));
  }

  #spacingMs(purpose: "confirming" | "watching", rounds: readonly Round[]): number {
    return this.parts.blockfrost.budget.spacingMs(purpose, this.#costOf(rounds));
  }

  /** In requests, of a poll that finds nothing. */
  #costOf(rounds: readonly Round[]): number {
    const { reader, tracker, registered, clock } = this.parts;
    return rounds.reduce(
      (requests, round) => requests + reader.costOf(round, clock.tip),
      1 + tracker.pendingOutsideRounds + registered.requests,
    );
  }

  #isAwaiting(): boolean {
    return (
      this.parts.tracker.pendingOutsideRounds > 0 || this.parts.registered.isAwaiting || this.#awaited().length > 0
    );
  }

  /** The rounds with something pending, or with history to read and requests left for it. */
  #awaited(): Round[] {
    const { store, blockfrost, rounds, reader, chainSync } = this.parts;
    const pending = store.intents.roundsWith("pending");
    const isUnread = (round: Round): boolean =>
      reader.backlogOf(round) > 0 ? blockfrost.budget.left("extras") >= 1 : !Number.isFinite(chainSync.ageMs(round.id));
    // A transaction that a client registered may be in any round that has not ended.
    const isSought = this.parts.registered.isAwaiting;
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
