/** Tells whoever waits on a transaction that its state may have changed. */
export class TxListeners {
  readonly #listeners = new Map<string, Set<() => void>>();

  /** Returns a function that removes the listener. The listener must not throw. */
  listen(hash: string, listener: () => void): () => void {
    const listeners = this.#listeners.get(hash) ?? new Set();
    this.#listeners.set(hash, listeners.add(listener));
    return () => {
      if (listeners.delete(listener) && listeners.size === 0) this.#listeners.delete(hash);
    };
  }

  notify(hash: string | undefined): void {
    if (hash === undefined || !this.#listeners.has(hash)) return;
    // Later, so that the database transaction has ended by then.
    queueMicrotask(() => {
      for (const listener of this.#listeners.get(hash) ?? []) listener();
    });
  }
}
