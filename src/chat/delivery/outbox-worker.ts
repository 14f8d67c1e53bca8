import { setImmediate as yieldTurn } from "node:timers/promises";
import type { Logger } from "pino";
import type { Game } from "../../service/game-service-interfaces.js";
import type { QueuedNotice } from "../../service/re-exported-types.js";
import {
  type ChannelMove,
  DeliveryDelayed,
  DeliveryMoved,
  DeliveryRefused,
  type Destination,
  type Platform,
  type Rate,
} from "../platform-interface.js";
import { waitAtShutdown } from "../wait-at-shutdown.js";
import { WriteBatcher } from "./disk-write-batcher.js";
import { type MergedPost, mergeWithFollowing, messageForMerged } from "./merged-posts.js";
import { RatePacer } from "./rate-pacer.js";

const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 5 * 60_000;
/** A notice that has waited this long is dropped. */
const GIVE_UP_MS = 24 * 3_600_000;
/** Timers do not follow the wall clock when it jumps, so a long wait is split into short ones. */
const LONGEST_SLEEP_MS = 1000;

/** The rest of a post of several messages has to wait for its turn. Nothing went wrong. */
class RateReached extends DeliveryDelayed {}

const destinationOf = ({ to }: QueuedNotice): Destination =>
  to.kind === "channel" ? { channelId: to.id } : { userId: to.id };
const addressOf = ({ to }: QueuedNotice): string => `${to.platform} ${to.kind} ${to.id}`;
const about = ({ to }: QueuedNotice) => ({ platform: to.platform, [to.kind]: to.id });

/** Whether the notice corrects an earlier post. Such a notice is kept while the bot lacks a permission. */
const isCorrection = ({ notice }: QueuedNotice): boolean =>
  notice.type === "rolled-back" || (notice.type === "admitted" && notice.isUndone);

/**
 * Delivers the outbox, within each platform's rates. A recipient has one post under way at a time, so it hears of a
 * round in order, and one that is stuck delays no other.
 */
export class OutboxWorker {
  /** By the post's key, which stays the same if its recipient moves meanwhile. */
  readonly #sending = new Map<string, { address: string; stored: Promise<boolean> }>();
  readonly #counts = { sent: 0, retried: 0, dropped: 0 };
  readonly #pacer: RatePacer;
  readonly #batcher: WriteBatcher;
  #timer: NodeJS.Timeout | undefined;
  #lastYield: Promise<void> = Promise.resolve();
  #isRunning = false;
  #isWaking = false;
  /** Goes up at each stop. A send that began before a stop must not touch the store, which may be closed by then. */
  #generation = 0;

  constructor(
    private readonly game: Game,
    private readonly platforms: readonly Platform[],
    private readonly log: Logger,
    private readonly onPosted?: (waitedMs: number) => void,
  ) {
    this.#pacer = new RatePacer(() => game.wallMs());
    this.#batcher = new WriteBatcher(game.atomically);
    for (const platform of platforms) {
      platform.setListener?.({
        moved: (move) => this.#forward(platform.name, move),
        answered: (rates) => this.#pacer.reserve(rates)(),
      });
    }
  }

  /** Notices since the start: delivered, postponed for another try, and dropped. */
  get counts(): { readonly sent: number; readonly retried: number; readonly dropped: number } {
    return { ...this.#counts };
  }

  start(): void {
    this.#isRunning = true;
    this.game.outbox.onNotice(() => this.#wake());
    this.#tick();
  }

  /** A send that does not end in time is left in the outbox, for the next start. */
  async stop(): Promise<void> {
    this.#isRunning = false;
    clearTimeout(this.#timer);
    await waitAtShutdown(this.#ended());
    this.#generation += 1;
    this.#sending.clear();
  }

  /** Sends all that is due now and that the rates allow, and resolves when those sends have ended. Needs no `start`. */
  async deliverDue(): Promise<void> {
    const generation = this.#generation;
    for (this.#sendDue(); this.#sending.size > 0; this.#sendDue()) {
      const isStored = await Promise.race([...this.#sending.values()].map(({ stored }) => stored));
      if (!isStored || generation !== this.#generation) break;
    }
    await this.#ended();
  }

  #ended(): Promise<unknown> {
    return Promise.all([...this.#sending.values()].map(({ stored }) => stored));
  }

  /** However many ask in one turn of the event loop, the outbox is read once. */
  #wake(): void {
    if (this.#isWaking) return;
    this.#isWaking = true;
    setImmediate(() => {
      this.#isWaking = false;
      this.#tick();
    });
  }

  #tick(): void {
    if (!this.#isRunning) return;
    clearTimeout(this.#timer);
    let waitMs = Infinity;
    try {
      waitMs = this.#sendDue();
    } catch (error) {
      this.log.error({ err: error }, "The outbox could not be read");
    }
    const sleepMs = waitMs === Infinity ? LONGEST_RETRY_MS : Math.min(waitMs, LONGEST_SLEEP_MS);
    this.#timer = setTimeout(() => this.#tick(), sleepMs);
  }

  /** Starts every send that may start. Gives how long it is until another may. */
  #sendDue(): number {
    const { outbox } = this.game;
    this.#pacer.tidy();
    this.#countDropped(outbox.takeOverflow(), {}, "Dropped messages for a recipient with too many waiting");
    const expired = outbox.expire(GIVE_UP_MS, [...this.#sending.keys()]);
    this.#countDropped(expired, {}, "Gave up on messages after a day");

    const busy = new Set([...this.#sending.values()].map(({ address }) => address));
    let soonestMs = Infinity;
    for (const head of outbox.next()) {
      // A platform that is off keeps its notices, since its token may be set again.
      const platform = this.platforms.find(({ name }) => name === head.to.platform);
      if (!platform || busy.has(addressOf(head)) || this.#sending.has(head.key)) continue;
      const rates = platform.limits?.rates(destinationOf(head)) ?? [];
      const waitMs = Math.max(head.dueMs - this.game.wallMs(), this.#pacer.waitMs(rates));
      if (waitMs > 0) soonestMs = Math.min(soonestMs, waitMs);
      else this.#sending.set(head.key, { address: addressOf(head), stored: this.#sendAndStore(platform, head, rates) });
    }
    return soonestMs;
  }

  /** Sends a post and stores the result. False if storing failed: the post then waits for the next tick. */
  async #sendAndStore(platform: Platform, head: QueuedNotice, rates: readonly Rate[]): Promise<boolean> {
    const generation = this.#generation;
    const { merged, failure } = await this.#send(platform, head, rates, () => generation !== this.#generation);
    if (generation !== this.#generation) return false;
    try {
      await this.#batcher.store(() => {
        if (generation !== this.#generation) return;
        if (failure) this.#failed(merged, rates, failure.error);
        else this.game.outbox.done(...merged);
      });
      if (!failure) this.#counts.sent += merged.length;
      this.#wake();
      return true;
    } catch (error) {
      this.log.error({ err: error }, "The outbox could not be written");
      return false;
    } finally {
      if (generation === this.#generation) this.#sending.delete(head.key);
    }
  }

  async #send(platform: Platform, head: QueuedNotice, rates: readonly Rate[], isStopped: () => boolean) {
    let merged: MergedPost = [head];
    let stamp = this.#pacer.reserve(rates);
    const takeTurn = (): void => {
      stamp();
      const waitMs = this.#pacer.waitMs(rates);
      if (waitMs > 0 || isStopped()) throw new RateReached(waitMs);
      stamp = this.#pacer.reserve(rates);
      stamp();
    };
    try {
      const { limits } = platform;
      if (limits) {
        merged = await this.#batcher.store(() =>
          isStopped() ? merged : mergeWithFollowing(this.game, head, (text) => limits.fits(text)),
        );
      }
      await this.#yieldToCommands();
      if (isStopped()) return { merged };
      const message = await messageForMerged(this.game, merged, this.log);
      await this.#yieldToCommands();
      stamp();
      if (message && !isStopped()) {
        const context = { communityId: this.game.outbox.communityOf(head.to), takeTurn };
        await platform.post(destinationOf(head), message, head.key, context);
        for (const { createdMs } of merged) this.onPosted?.(this.game.wallMs() - createdMs);
      }
      return { merged };
    } catch (error) {
      return { merged, failure: { error } };
    } finally {
      stamp();
    }
  }

  /** One block can bring a hundred posts. Yielding between their stages lets commands run in the meantime. */
  #yieldToCommands(): Promise<void> {
    this.#lastYield = this.#lastYield.then(() => yieldTurn());
    return this.#lastYield;
  }

  #failed(merged: MergedPost, [ownRate]: readonly Rate[], error: unknown): void {
    const { outbox } = this.game;
    const [head] = merged;
    if (error instanceof RateReached) return;
    if (error instanceof DeliveryRefused && error.lasts === "for-good") {
      const said = "A recipient is gone, and follows no round any more";
      this.#countDropped(outbox.abandon(head.to), { ...about(head), err: error }, said);
      return;
    }
    if (error instanceof DeliveryRefused && !(error.lasts === "until-allowed" && isCorrection(head))) {
      outbox.done(...merged);
      this.#countDropped(merged.length, { ...about(head), err: error }, "A message was refused");
      return;
    }

    if (error instanceof DeliveryMoved) this.#storeMove(head.to.platform, error.move);
    else if (error instanceof DeliveryDelayed) {
      outbox.postpone(head, error.retryAfterMs);
      if (ownRate) this.#pacer.hold(ownRate, error.retryAfterMs);
    } else {
      this.log.warn({ ...about(head), err: error }, "A message was not delivered");
      outbox.postpone(head, Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 2 ** head.tries));
    }
    this.#counts.retried += merged.length;
  }

  #countDropped(queuedNotices: number, details: object, said: string): void {
    if (queuedNotices === 0) return;
    this.#counts.dropped += queuedNotices;
    this.log.warn({ ...details, queuedNotices }, said);
  }

  #storeMove(platform: string, move: ChannelMove): void {
    this.game.outbox.forward(platform, move);
    this.log.info({ platform, from: move.fromChannelId, to: move.toChannelId }, "A channel has moved");
  }

  #forward(platform: string, move: ChannelMove): void {
    try {
      this.#storeMove(platform, move);
      this.#wake();
    } catch (error) {
      // The next post to the old address reports the move again.
      this.log.error({ err: error }, "A channel's move could not be stored");
    }
  }
}
