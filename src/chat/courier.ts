import type { Logger } from "pino";
import type { Game } from "../service/game.js";
import type { Letter } from "../service/vocabulary.js";
import { messageFor } from "./notices.js";
import { DeliveryDelayed, DeliveryRefused, type Platform } from "./platform.js";

const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 5 * 60_000;
/** News this old is no news. */
const GIVE_UP_MS = 24 * 3_600_000;

/** Delivers the outbox. Each recipient gets its letters in order, and one that is stuck delays no other. */
export class Courier {
  readonly #sending = new Map<number, Promise<void>>();
  readonly #counts = { sent: 0, retried: 0, dropped: 0 };
  #timer: NodeJS.Timeout | undefined;
  #isRunning = false;

  constructor(
    private readonly game: Game,
    private readonly platforms: readonly Platform[],
    private readonly log: Logger,
  ) {}

  /** Letters since the start: delivered, put off for another try, and given up. */
  get counts(): { readonly sent: number; readonly retried: number; readonly dropped: number } {
    return { ...this.#counts };
  }

  /** Sends all that is due now, and resolves when those sends have ended. It needs no `start`. */
  async deliverDue(): Promise<void> {
    for (;;) {
      for (const letter of this.game.outbox.next()) {
        if (letter.dueMs <= this.game.wallMs() && !this.#sending.has(letter.id))
          this.#sending.set(letter.id, this.#see(letter));
      }
      if (this.#sending.size === 0) return;
      await Promise.all(this.#sending.values());
    }
  }

  start(): void {
    this.#isRunning = true;
    this.game.outbox.onLetter(() => this.#makeRound());
    this.#makeRound();
  }

  async stop(): Promise<void> {
    this.#isRunning = false;
    clearTimeout(this.#timer);
    await Promise.all(this.#sending.values());
  }

  #makeRound(): void {
    if (!this.#isRunning) return;
    clearTimeout(this.#timer);
    let waitMs = LONGEST_RETRY_MS;
    try {
      for (const letter of this.game.outbox.next()) {
        if (this.#sending.has(letter.id)) continue;
        const dueInMs = letter.dueMs - this.game.wallMs();
        if (dueInMs > 0) waitMs = Math.min(waitMs, dueInMs);
        else this.#sending.set(letter.id, this.#see(letter));
      }
    } catch (error) {
      this.log.error({ err: error }, "The outbox could not be read");
    }
    this.#timer = setTimeout(() => this.#makeRound(), waitMs);
  }

  /** Sees a letter off. If even its fate cannot be stored, it waits for the next round rather than spin. */
  async #see(letter: Letter): Promise<void> {
    try {
      const delayMs = await this.#deliver(letter);
      if (delayMs === undefined) this.game.outbox.done(letter);
      else this.game.outbox.postpone(letter, delayMs);
      if (delayMs !== undefined) this.#counts.retried += 1;
      setImmediate(() => this.#makeRound());
    } catch (error) {
      this.log.error({ err: error }, "The outbox could not be written");
    }
    this.#sending.delete(letter.id);
  }

  /** Gives how long to wait before the next try, or nothing if there is to be none. */
  async #deliver({ to, notice, key, tries, createdMs }: Letter): Promise<number | undefined> {
    const about = { platform: to.platform, [to.kind]: to.id };
    if (this.game.wallMs() - createdMs > GIVE_UP_MS) {
      this.log.warn(about, "Gave up on a message after a day");
      this.#counts.dropped += 1;
      return undefined;
    }
    // Its token may be set again.
    const platform = this.platforms.find(({ name }) => name === to.platform);
    if (!platform) return LONGEST_RETRY_MS;
    try {
      const message = await messageFor(this.game, notice, this.log);
      if (message) await platform.post(to.kind === "channel" ? { channelId: to.id } : { userId: to.id }, message, key);
      this.#counts.sent += 1;
      return undefined;
    } catch (error) {
      if (error instanceof DeliveryDelayed) return error.retryAfterMs;
      this.log.warn({ ...about, err: error }, "A message was not delivered");
      if (error instanceof DeliveryRefused) this.#counts.dropped += 1;
      return error instanceof DeliveryRefused ? undefined : Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 2 ** tries);
    }
  }
}
