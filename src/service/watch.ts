import type { Logger } from "pino";
import { verifyWebhook, type WebhookRefusal } from "../chain/webhook.js";
import { isRefusal } from "../game/refusal.js";
import type { Store } from "../store/store.js";
import type { ChainClock } from "./chain-clock.js";
import type { Follower } from "./follower.js";
import type { Herald } from "./herald.js";
import type { Submitter } from "./submitter.js";

/** For how long a webhook's word that a block exists keeps the polling quick. */
const ANNOUNCED_MS = 120_000;

export interface Pace {
  /** Between looks while a transaction is pending. */
  readonly quickMs: number;
  readonly idleMs: number;
}

interface Parts {
  readonly store: Store;
  readonly clock: ChainClock;
  readonly follower: Follower;
  readonly submitter: Submitter;
  readonly herald: Herald;
  readonly pace: Pace;
  readonly webhookToken: string | undefined;
  readonly wallMs: () => number;
  readonly log: Logger;
}

/** Decides when the follower looks at the chain: at once after a webhook, and by polling for what webhooks miss. */
export class Watch {
  #timer: NodeJS.Timeout | undefined;
  #dueMs = Number.POSITIVE_INFINITY;
  #isStopped = false;
  #looking: Promise<void> = Promise.resolve();

  constructor(private readonly parts: Parts) {}

  /** Stores a genuine webhook, and leaves the work until after the answer. Gives nothing if it is genuine. */
  receive(signatureHeader: string, body: string): WebhookRefusal | undefined {
    const { store, webhookToken, wallMs } = this.parts;
    const event = verifyWebhook(webhookToken ?? "", signatureHeader, body, wallMs());
    if (isRefusal(event)) return event;
    store.webhooks.add(event.id, event.height, wallMs());
    this.#lookWithin(0);
    return undefined;
  }

  /** Starts the polling, or quickens it because something is now pending. */
  hurry(): void {
    this.#lookWithin(this.parts.pace.quickMs);
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    clearTimeout(this.#timer);
    await this.#looking;
  }

  #lookWithin(delayMs: number): void {
    const dueMs = performance.now() + delayMs;
    if (this.#isStopped || dueMs >= this.#dueMs) return;
    clearTimeout(this.#timer);
    this.#dueMs = dueMs;
    this.#timer = setTimeout(() => {
      this.#looking = this.#looking.then(() => this.#look());
    }, delayMs);
  }

  async #look(): Promise<void> {
    const { store, clock, follower, submitter, herald, pace, wallMs, log } = this.parts;
    if (this.#isStopped) return;
    this.#dueMs = Number.POSITIVE_INFINITY;
    let isWaiting = true;
    let idleMs = pace.idleMs;
    try {
      isWaiting = store.intents.inState("pending").length > 0;
      await follower.sync();
      await submitter.resend();
      idleMs = Math.min(idleMs, Math.max(pace.quickMs, herald.nextMs() - clock.nowMs));
      const isBehind = store.webhooks.announcedHeight(wallMs() - ANNOUNCED_MS) > clock.tip.height;
      isWaiting = isBehind || store.intents.inState("pending").length > 0;
    } catch (error) {
      log.warn({ err: error }, "Could not read the chain, and will try again");
    }
    this.#lookWithin(isWaiting ? pace.quickMs : idleMs);
  }
}
