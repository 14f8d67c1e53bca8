/** Runs each user's requests in order, and different users' side by side. */
export interface Queues {
  /** False when this user has too many waiting already. `work` must not reject. */
  add(userId: number, work: () => Promise<void>): boolean;
  idle(): Promise<void>;
}

export function createQueues(maxPerUser: number): Queues {
  const queues = new Map<number, { last: Promise<void>; length: number }>();
  return {
    add(userId, work) {
      const queue = queues.get(userId) ?? { last: Promise.resolve(), length: 0 };
      if (queue.length >= maxPerUser) return false;
      queues.set(userId, queue);
      queue.length += 1;
      queue.last = queue.last.then(work).then(() => {
        queue.length -= 1;
        if (queue.length === 0) queues.delete(userId);
      });
      return true;
    },

    async idle() {
      await Promise.all([...queues.values()].map(({ last }) => last));
    },
  };
}
