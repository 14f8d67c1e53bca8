const MAX_KEYS = 100_000;

/** A token bucket for each key: `burst` tries at once, and one more for every `refillMs` that passes. */
export class RateLimit {
  /** When each bucket is full again. The key that was used longest ago comes first. */
  readonly #fullAtMs = new Map<string, number>();

  constructor(
    private readonly burst: number,
    private readonly refillMs: number,
    private readonly wallMs: () => number,
  ) {}

  /** Takes one try, if there is one left. */
  allows(key: string): boolean {
    const nowMs = this.wallMs();
    const fullAtMs = Math.max(this.#fullAtMs.get(key) ?? 0, nowMs) + this.refillMs;
    if (fullAtMs - nowMs > this.burst * this.refillMs) return false;
    this.#fullAtMs.delete(key);
    this.#fullAtMs.set(key, fullAtMs);
    for (const [oldest, oldestFullAtMs] of this.#fullAtMs) {
      if (oldestFullAtMs > nowMs && this.#fullAtMs.size <= MAX_KEYS) break;
      this.#fullAtMs.delete(oldest);
    }
    return true;
  }

  /** How long until the key has a try again. Zero if it has one now. */
  waitMs(key: string): number {
    return Math.max(0, (this.#fullAtMs.get(key) ?? 0) - (this.burst - 1) * this.refillMs - this.wallMs());
  }

  /** Returns one try to the key's bucket. */
  giveBack(key: string): void {
    const fullAtMs = this.#fullAtMs.get(key);
    if (fullAtMs !== undefined) this.#fullAtMs.set(key, fullAtMs - this.refillMs);
  }

  /** Fills the key's bucket again. */
  forget(key: string): void {
    this.#fullAtMs.delete(key);
  }
}
