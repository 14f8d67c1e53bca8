// Waiting during the start, which a signal must be able to end.

import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { ChainUnreachable } from "../../chain/blockfrost/chain-unreachable-error.js";

const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 60_000;

/** Rejects as soon as `stopping` fires, without cancelling the work. */
export function unlessStopped<T>(work: () => Promise<T>, stopping: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    stopping.throwIfAborted();
    const giveUp = () => reject(stopping.reason);
    stopping.addEventListener("abort", giveUp);
    work()
      .then(resolve, reject)
      .finally(() => stopping.removeEventListener("abort", giveUp));
  });
}

/**
 * Retries a read at the start until it works. If the process exited instead, its supervisor would restart it again and
 * again, and Blockfrost bans a client that does not pause. Only a refused project id ends the retries.
 */
export async function waitForChain<T>(read: () => Promise<T>, log: Logger, stopping: AbortSignal): Promise<T> {
  for (let pauseMs = FIRST_RETRY_MS; ; pauseMs = Math.min(2 * pauseMs, LONGEST_RETRY_MS)) {
    try {
      return await unlessStopped(read, stopping);
    } catch (error) {
      if (!(error instanceof ChainUnreachable)) throw error;
      const { trouble, message } = error;
      if (trouble === "forbidden") {
        throw new Error(`Blockfrost refused BLOCKFROST_PROJECT_ID. Copy it again from its dashboard. ${message}`);
      }
      const retryInMs = Math.max(pauseMs, error.waitMs);
      log.warn({ trouble, cause: message, retryInMs }, "Cannot read the chain yet, and will try again");
      await sleep(retryInMs, undefined, { signal: stopping });
    }
  }
}
