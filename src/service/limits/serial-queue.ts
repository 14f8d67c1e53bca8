/** Runs tasks one at a time, in the order given. A task that fails does not stop those behind it. */
export class SerialQueue {
  #last: Promise<unknown> = Promise.resolve();

  run<T>(task: () => Promise<T>): Promise<T> {
    const result = this.#last.then(task);
    this.#last = result.catch(() => undefined);
    return result;
  }

  /** Resolves once every task given so far has ended. */
  async drained(): Promise<void> {
    await this.#last;
  }
}
