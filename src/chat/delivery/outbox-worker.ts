import { setImmediate as yieldTurn } from "node:timers/promises";
import type { Logger } from "pino";
import type { Game } from "../../service/facades.js";
import type { QueuedNotice } from "../../service/stored-types.js";
import { withGrace } from "../grace.js";
import {
  DeliveryDelayed,
  DeliveryMoved,
  DeliveryRefused,
  type Destination,
  type Move,
  type Platform,
  type Rate,
} from "../platform.js";
import { gather, type MergedPost, messageForMerged } from "./merged-posts.js";
import { Pacer } from "./pacer.js";
import { WriteBatcher } from "./write-batcher.js";

const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 5 * 60_000;
/** News this old is no news. */
const GIVE_UP_MS = 24 * 3_600_000;
/** Timers do not follow the wall clock when it jumps, so a long wait is taken in steps. */
const LONGEST_SLEEP_MS = 1000;

/** The rest of a post of several messages has to wait for its turn. Nothing went wrong. */
class OutOfTurn extends DeliveryDelayed {}

const destinationOf = ({ to }: QueuedNotice): Destination =>
  to.kind === "channel" ? { channelId: to.id } : { userId: to.id };
const addressOf = ({ to }: QueuedNotice): string => `${to.platform} ${to.kind} ${to.id}`;
const about = ({ to }: QueuedNotice) => ({ platform: to.platform, [to.kind]: to.id });

/** Without it, a channel would go on believing what is no longer true. */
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
  readonly #pacer: Pacer;
  readonly #batcher: WriteBatcher;
  #timer: NodeJS.Timeout | undefined;
  #lastBreath: Promise<void> = Promise.resolve();
  #isRunning = false;
  #isWaking = false;
  /** Each stop ends a shift. A send that outlasts its shift leaves the store alone, which may be closed by then. */
  #shift = 0;

  constructor(
    private readonly game: Game,
    private readonly platforms: readonly Platform[],
    private readonly log: Logger,
    private readonly onPosted?: (waitedMs: number) => void,
  ) {
    this.#pacer = new Pacer(() => game.wallMs());
    this.#batcher = new WriteBatcher(game.atomically);
    for (const platform of platforms) {
      platform.poller?.({
        moved: (move) => this.#forward(platform.name, move),
        answered: (rates) => this.#pacer.reserve(rates)(),
      });
    }
  }

  /** Letters since the start: delivered, put off for another try, and given up. */
  get counts(): { readonly sent: number; readonly retried: number; readonly dropped: number } {
    return { ...this.#counts };
  }

  start(): void {
    this.#isRunning = true;
    this.game.outbox.onNotice(() => this.#wake());
    this.#makeRound();
  }

  /** A send that does not end in time is left in the outbox, for the next start. */
  async stop(): Promise<void> {
    this.#isRunning = false;
    clearTimeout(this.#timer);
    await withGrace(this.#ended());
    this.#shift += 1;
    this.#sending.clear();
  }

  /** Sends all that is due now and that the rates allow, and resolves when those sends have ended. Needs no `start`. */
  async deliverDue(): Promise<void> {
    const shift = this.#shift;
    for (this.#sendDue(); this.#sending.size > 0; this.#sendDue()) {
      const isStored = await Promise.race([...this.#sending.values()].map(({ stored }) => stored));
      if (!isStored || shift !== this.#shift) break;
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
      this.#makeRound();
    });
  }

  #makeRound(): void {
    if (!this.#isRunning) return;
    clearTimeout(this.#timer);
    let waitMs = Infinity;
    try {
      waitMs = this.#sendDue();
    } catch (error) {
      this.log.error({ err: error }, "The outbox could not be read");
    }
    const sleepMs = waitMs === Infinity ? LONGEST_RETRY_MS : Math.min(waitMs, LONGEST_SLEEP_MS);
    this.#timer = setTimeout(() => this.#makeRound(), sleepMs);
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
      // A platform that is off keeps its letters, since its token may be set again.
      const platform = this.platforms.find(({ name }) => name === head.to.platform);
      if (!platform || busy.has(addressOf(head)) || this.#sending.has(head.key)) continue;
      const rates = platform.limits?.rates(destinationOf(head)) ?? [];
      const waitMs = Math.max(head.dueMs - this.game.wallMs(), this.#pacer.waitMs(rates));
      if (waitMs > 0) soonestMs = Math.min(soonestMs, waitMs);
      else this.#sending.set(head.key, { address: addressOf(head), stored: this.#see(platform, head, rates) });
    }
    return soonestMs;
  }

  /** Sees a post off. False if its fate could not be stored: it then waits for the next round rather than spin. */
  async #see(platform: Platform, head: QueuedNotice, rates: readonly Rate[]): Promise<boolean> {
    const shift = this.#shift;
    const { burst, failure } = await this.#send(platform, head, rates, () => shift !== this.#shift);
    if (shift !== this.#shift) return false;
    try {
      await this.#batcher.store(() => {
        if (shift !== this.#shift) return;
        if (failure) this.#failed(burst, rates, failure.error);
        else this.game.outbox.done(...burst);
      });
      if (!failure) this.#counts.sent += burst.length;
      this.#wake();
      return true;
    } catch (error) {
      this.log.error({ err: error }, "The outbox could not be written");
      return false;
    } finally {
      if (shift === this.#shift) this.#sending.delete(head.key);
    }
  }

  async #send(platform: Platform, head: QueuedNotice, rates: readonly Rate[], isOver: () => boolean) {
    let burst: MergedPost = [head];
    let stamp = this.#pacer.reserve(rates);
    const takeTurn = (): void => {
      stamp();
      const waitMs = this.#pacer.waitMs(rates);
      if (waitMs > 0 || isOver()) throw new OutOfTurn(waitMs);
      stamp = this.#pacer.reserve(rates);
      stamp();
    };
    try {
      const { limits } = platform;
      if (limits) {
        burst = await this.#batcher.store(() =>
          isOver() ? burst : gather(this.game, head, (text) => limits.fits(text)),
        );
      }
      await this.#breathe();
      if (isOver()) return { burst };
      const message = await messageForMerged(this.game, burst, this.log);
      await this.#breathe();
      stamp();
      if (message && !isOver()) {
        const errand = { communityId: this.game.outbox.communityOf(head.to), takeTurn };
        await platform.post(destinationOf(head), message, head.key, errand);
        for (const { createdMs } of burst) this.onPosted?.(this.game.wallMs() - createdMs);
      }
      return { burst };
    } catch (error) {
      return { burst, failure: { error } };
    } finally {
      stamp();
    }
  }

  /** One block can bring a hundred posts. Each step of each takes a turn of the event loop, so commands get in between. */
  #breathe(): Promise<void> {
    this.#lastBreath = this.#lastBreath.then(() => yieldTurn());
    return this.#lastBreath;
  }

  #failed(burst: MergedPost, [ownRate]: readonly Rate[], error: unknown): void {
    const { outbox } = this.game;
    const [head] = burst;
    if (error instanceof OutOfTurn) return;
    if (error instanceof DeliveryRefused && error.lasts === "for-good") {
      const said = "A recipient is gone, and follows no round any more";
      this.#countDropped(outbox.abandon(head.to), { ...about(head), err: error }, said);
      return;
    }
    if (error instanceof DeliveryRefused && !(error.lasts === "until-allowed" && isCorrection(head))) {
      outbox.done(...burst);
      this.#countDropped(burst.length, { ...about(head), err: error }, "A message was refused");
      return;
    }

    if (error instanceof DeliveryMoved) this.#store(head.to.platform, error.move);
    else if (error instanceof DeliveryDelayed) {
      outbox.postpone(head, error.retryAfterMs);
      if (ownRate) this.#pacer.hold(ownRate, error.retryAfterMs);
    } else {
      this.log.warn({ ...about(head), err: error }, "A message was not delivered");
      outbox.postpone(head, Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 2 ** head.tries));
    }
    this.#counts.retried += burst.length;
  }

  #countDropped(queuedNotices: number, details: object, said: string): void {
    if (queuedNotices === 0) return;
    this.#counts.dropped += queuedNotices;
    this.log.warn({ ...details, queuedNotices }, said);
  }

  #store(platform: string, move: Move): void {
    this.game.outbox.forward(platform, move);
    this.log.info({ platform, from: move.fromChannelId, to: move.toChannelId }, "A channel has moved");
  }

  #forward(platform: string, move: Move): void {
    try {
      this.#store(platform, move);
      this.#wake();
    } catch (error) {
      // The next post to the old address brings the same news.
      this.log.error({ err: error }, "A channel's move could not be stored");
    }
  }
}
