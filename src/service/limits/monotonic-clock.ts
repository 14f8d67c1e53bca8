/** Time that only goes forward, for pacing. A simulation passes in its own. */
export interface Timers {
  nowMs(): number;
  /** Gives the way to call it off. */
  after(delayMs: number, work: () => Promise<void>): () => void;
  /** For work that a caller waits for. */
  pause(delayMs: number): Promise<void>;
}

export const REAL_TIMERS: Timers = {
  nowMs: () => performance.now(),
  after(delayMs, work) {
    const timer = setTimeout(work, delayMs);
    return () => clearTimeout(timer);
  },
  pause: (delayMs) => new Promise((resolve) => setTimeout(resolve, delayMs)),
};
