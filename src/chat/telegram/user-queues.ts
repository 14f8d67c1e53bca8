/** Runs each user's requests in order, and different users' side by side. */
export class UserQueues {
  readonly #queues = new Map<number, { last: Promise<void>; length: number }>();

  constructor(private readonly maxPerUser: number) {}

  /** False when this user has too many waiting already. `work` must not reject. */
  add(userId: number, work: () => Promise<void>): boolean {
    const queue = this.#queues.get(userId) ?? { last: Promise.resolve(), length: 0 };
    if (queue.length >= this.maxPerUser) return false;
    this.#queues.set(userId, queue);
    queue.length += 1;
    queue.last = queue.last.then(work).then(() => {
      queue.length -= 1;
      if (queue.length === 0) this.#queues.delete(userId);
    });
    return true;
  }

  async idle(): Promise<void> {
    await Promise.all([...this.#queues.values()].map(({ last }) => last));
  }
}
