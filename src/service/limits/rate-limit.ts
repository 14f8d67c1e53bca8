import { LRUCache } from "lru-cache";

const MAX_KEYS = 100_000;

/** A token bucket for each key: `burst` tries at once, and one more for every `refillMs` that passes. */
export class RateLimit {
  /** When each bucket is full again. Unlike `max`, `maxSize` allocates nothing in advance. */
  readonly #fullAtMs = new LRUCache<string, number>({ maxSize: MAX_KEYS, sizeCalculation: () => 1 });

  constructor(
    private readonly burst: number,
    private readonly refillMs: number,
    private readonly wallMs: () => number,
  ) {}

  /** Takes one try, if there is one left. */
  allows(key: string): boolean {
    const nowMs = this.wallMs();
    const fullAtMs = Math.max(this.#fullAtMs.peek(key) ?? 0, nowMs) + this.refillMs;
    if (fullAtMs - nowMs > this.burst * this.refillMs) return false;
    this.#fullAtMs.set(key, fullAtMs);
    this.#dropFull(nowMs);
    return true;
  }

  /** How long until the key has a try again. Zero if it has one now. */
  waitMs(key: string): number {
    return Math.max(0, (this.#fullAtMs.peek(key) ?? 0) - (this.burst - 1) * this.refillMs - this.wallMs());
  }

  /** Returns one try to the key's bucket. */
  giveBack(key: string): void {
    const fullAtMs = this.#fullAtMs.peek(key);
    if (fullAtMs !== undefined) this.#fullAtMs.set(key, fullAtMs - this.refillMs);
  }

  /** Fills the key's bucket again. */
  forget(key: string): void {
    this.#fullAtMs.delete(key);
  }

  /** A full bucket is the same as none. */
  #dropFull(nowMs: number): void {
    for (let [oldest] = this.#fullAtMs.rkeys(); oldest !== undefined; [oldest] = this.#fullAtMs.rkeys()) {
      if ((this.#fullAtMs.peek(oldest) ?? 0) > nowMs) break;
      this.#fullAtMs.delete(oldest);
    }
  }
}
