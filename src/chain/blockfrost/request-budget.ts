import { ChainUnreachable, type UnreachableReason } from "./chain-unreachable-error.js";

const MINUTE_MS = 60_000;
const DAY_MS = 24 * 60 * MINUTE_MS;

/** How much of the day's quota may be gone before each kind of request is no longer made. */
const SHARES = { signing: 1, confirming: 0.95, watching: 0.85, extras: 0.6 } as const;

/**
 * `signing`: building and submitting. `confirming`: polling while a transaction is pending. `watching`: polling while
 * none is. `extras`: anything that can wait a day.
 */
export type Purpose = keyof typeof SHARES;

/** Blockfrost bans a client that carries on after a 402 or a 429. Each pause is twice the one before. */
const PAUSES_MS: Partial<Record<UnreachableReason, { readonly first: number; readonly most: number }>> = {
  "too-fast": { first: 2000, most: MINUTE_MS },
  forbidden: { first: 10_000, most: 5 * MINUTE_MS },
  banned: { first: 10 * MINUTE_MS, most: 60 * MINUTE_MS },
  // The quota returns at 00:00 UTC, or sooner if the operator buys more.
  "quota-spent": { first: 60 * MINUTE_MS, most: 240 * MINUTE_MS },
};
/** The pause after the first 402 of a new day. It is short, because Blockfrost's clock is probably just behind ours. */
const NEW_DAY_PAUSE_MS = 2 * MINUTE_MS;

/** The stored count is this much too high, so that a crash loses no requests and few requests need a write. */
const STORED_AHEAD = 20;

/** Keeps the count across restarts. A day is counted from 1970 in UTC, as Blockfrost's quota is. */
export interface RequestCountStore {
  load(day: number): number;
  save(day: number, requests: number): void;
}

export interface BudgetUsage {
  readonly today: number;
  readonly dailyRequests: number;
  /** Since the start, by how each request ended. */
  readonly outcomes: ReadonlyMap<UnreachableReason | "answered", number>;
  /** Why no request is being made just now. */
  readonly pausedBy: UnreachableReason | undefined;
}

/** Decides whether a request may be made now: by the day's quota, and by what Blockfrost last said. */
export class Budget {
  #day = Number.NaN;
  #used = 0;
  #stored = 0;
  #pause: { reason: UnreachableReason; day: number; lengthMs: number; untilMs: number } | undefined;
  readonly #outcomes = new Map<UnreachableReason | "answered", number>();

  constructor(
    private readonly dailyRequests: number,
    private readonly wallMs: () => number,
    private readonly counts?: RequestCountStore,
  ) {}

  get usage(): BudgetUsage {
    const pausedBy = this.#pausedMs() > 0 ? this.#pause?.reason : undefined;
    return { today: this.#usedToday(), dailyRequests: this.dailyRequests, outcomes: this.#outcomes, pausedBy };
  }

  get isLimited(): boolean {
    return Number.isFinite(this.dailyRequests);
  }

  /** Throws `ChainUnreachable` if no request may be made just now. */
  check(purpose: Purpose): void {
    const pausedMs = this.#pausedMs();
    if (this.#pause && pausedMs > 0) {
      const { reason } = this.#pause;
      throw new ChainUnreachable(`Not asking Blockfrost for now (${reason}).`, reason, pausedMs);
    }
    if (this.left(purpose) < 1) {
      const reason = purpose === "signing" ? "quota-spent" : "saving";
      throw new ChainUnreachable(`Today's Blockfrost requests for ${purpose} are used up.`, reason, this.#dayLeftMs());
    }
  }

  /** As `check`, and counts the request. */
  take(purpose: Purpose): void {
    this.check(purpose);
    if (++this.#used <= this.#stored) return;
    this.#stored = this.#used + STORED_AHEAD;
    this.counts?.save(this.#day, this.#stored);
  }

  /** Records how a request ended, and returns how long requests are now paused. */
  heard(outcome: UnreachableReason | "answered"): number {
    this.#outcomes.set(outcome, (this.#outcomes.get(outcome) ?? 0) + 1);
    const pauses = outcome === "answered" ? undefined : PAUSES_MS[outcome];
    // Requests that were made together end together, and must neither lengthen nor lift a pause.
    const isPaused = this.#pausedMs() > 0;
    if (outcome === "answered") {
      if (!isPaused) this.#pause = undefined;
    } else if (pauses && !(isPaused && this.#pause?.reason === outcome)) {
      const day = Math.floor(this.wallMs() / DAY_MS);
      const last = this.#pause?.reason === outcome ? this.#pause : undefined;
      const isNewDay = outcome === "quota-spent" && last !== undefined && last.day < day;
      const lengthMs = isNewDay ? pauses.first / 2 : last ? Math.min(pauses.most, 2 * last.lengthMs) : pauses.first;
      const cappedMs = outcome === "quota-spent" ? Math.min(lengthMs, this.#dayLeftMs()) : lengthMs;
      const forMs = isNewDay ? NEW_DAY_PAUSE_MS : cappedMs;
      this.#pause = { reason: outcome, day, lengthMs, untilMs: this.wallMs() + Math.max(forMs, this.#pausedMs()) };
    }
    return this.#pausedMs();
  }

  left(purpose: Purpose): number {
    return Math.max(0, SHARES[purpose] * this.dailyRequests - this.#usedToday());
  }

  /**
   * The shortest interval between polls of this many requests at which the remaining quota lasts until the day ends.
   */
  spacingMs(purpose: Purpose, requests: number): number {
    return Math.max(this.#pausedMs(), this.#dayLeftMs() * Math.min(1, requests / this.left(purpose)));
  }

  #pausedMs(): number {
    return Math.max(0, (this.#pause?.untilMs ?? 0) - this.wallMs());
  }

  #dayLeftMs(): number {
    return DAY_MS - (this.wallMs() % DAY_MS);
  }

  #usedToday(): number {
    const day = Math.floor(this.wallMs() / DAY_MS);
    if (day !== this.#day) {
      this.#day = day;
      this.#used = this.#stored = this.counts?.load(day) ?? 0;
    }
    return this.#used;
  }
}
