import type { Rate } from "../platform-interface.js";

/** A message that counts toward some rates. It has no time until it is handed over, and counts as just sent. */
interface Use {
  atMs: number | undefined;
}

interface Window {
  readonly perMs: number;
  uses: Use[];
  heldUntilMs: number;
}

/** Keeps count of what was sent lately, and says when the next message may go. */
export class RatePacer {
  readonly #windows = new Map<string, Window>();

  constructor(private readonly wallMs: () => number) {}

  /** How long until all these rates have room for a message, at the least. Zero if they have now. */
  waitMs(rates: readonly Rate[]): number {
    const nowMs = this.wallMs();
    const waits = rates.map(({ scope, most, perMs }) => {
      const { uses = [], heldUntilMs = 0 } = this.#windows.get(scope) ?? {};
      const timesMs = uses.length < most ? [] : uses.map(({ atMs }) => atMs ?? nowMs).sort((a, b) => b - a);
      return Math.max(heldUntilMs, (timesMs[most - 1] ?? -Infinity) + perMs) - nowMs;
    });
    return Math.max(0, ...waits);
  }

  /**
   * Makes room for one message. Call the result when it is handed over, and again when that has ended: the platform
   * counts it from some moment between the two, and a request that hangs must not keep its place.
   */
  reserve(rates: readonly Rate[]): () => void {
    const use: Use = { atMs: undefined };
    const enter = (): void => {
      for (const { uses } of rates.map((rate) => this.#windowOf(rate))) if (!uses.includes(use)) uses.push(use);
    };
    enter();
    return () => {
      use.atMs = this.wallMs();
      // `tidy` may have removed a slow request by the time that it ends.
      enter();
    };
  }

  /** Blocks all messages under this rate for `ms`. */
  hold(rate: Rate, ms: number): void {
    const window = this.#windowOf(rate);
    window.heldUntilMs = Math.max(window.heldUntilMs, this.wallMs() + ms);
  }

  /** Forgets what no longer counts. */
  tidy(): void {
    const nowMs = this.wallMs();
    for (const [scope, window] of this.#windows) {
      // A clock that is set back must not silence a channel until it has caught up.
      for (const use of window.uses) if (use.atMs !== undefined) use.atMs = Math.min(use.atMs, nowMs);
      window.uses = window.uses.filter(({ atMs = nowMs }) => nowMs - atMs < window.perMs);
      if (window.uses.length === 0 && window.heldUntilMs <= nowMs) this.#windows.delete(scope);
    }
  }

  #windowOf({ scope, perMs }: Rate): Window {
    const window = this.#windows.get(scope) ?? { perMs, uses: [], heldUntilMs: 0 };
    this.#windows.set(scope, window);
    return window;
  }
}
