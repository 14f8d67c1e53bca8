import { setImmediate as yieldTurn } from "node:timers/promises";

/** More would hold up commands for longer than the shared write saves. */
export const MOST_PER_WRITE = 8;

interface Job {
  /** Does the work. Gives a function that settles the caller's promise, to call once the write is stored. */
  run(): () => void;
  fail(error: unknown): void;
}

/** Lets work that comes at about the same time share one write to the disk, which takes longer than the work does. */
export class WriteBatcher {
  readonly #jobs: Job[] = [];

  constructor(private readonly atomically: <T>(work: () => T) => T) {}

  /** Resolves once the work is stored. Work that throws is undone alone. */
  store<T>(work: () => T): Promise<T> {
    return new Promise((resolve, fail) => {
      const run = (): (() => void) => {
        try {
          const result = this.atomically(work);
          return () => resolve(result);
        } catch (error) {
          return () => fail(error);
        }
      };
      if (this.#jobs.push({ run, fail }) === 1) void this.#work();
    });
  }

  async #work(): Promise<void> {
    while (this.#jobs.length > 0) {
      await yieldTurn();
      const jobs = this.#jobs.slice(0, MOST_PER_WRITE);
      try {
        for (const tell of this.atomically(() => jobs.map(({ run }) => run()))) tell();
      } catch (error) {
        for (const { fail } of jobs) fail(error);
      }
      this.#jobs.splice(0, jobs.length);
    }
  }
}
