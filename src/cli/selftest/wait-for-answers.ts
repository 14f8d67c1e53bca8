// How long the self-test bears with an API that does not answer, or a chain that does not grow.

import { setTimeout as sleep } from "node:timers/promises";
import { ChainUnreachable } from "../../chain/blockfrost/chain-unreachable-error.js";
import type { RunningGame } from "../../service/create-game-service.js";
import { duration } from "../../words/format-amounts-and-names.js";
import type { Progress } from "./progress.js";
import type { Times } from "./tiny-round.js";

/** Repeats the work while the API gives no usable answer, for at most `stalledMs`. */
export async function untilAnswered<T>(
  { times, progress }: { readonly times: Times; readonly progress: Progress },
  work: () => Promise<T>,
): Promise<T> {
  const deadlineMs = performance.now() + times.stalledMs;
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof ChainUnreachable)) throw error;
      const pauseMs = Math.max(times.pollMs, error.waitMs);
      if (performance.now() + pauseMs > deadlineMs) throw new Error(`Cannot read the chain. ${error.message}`);
      progress.warn(`Cannot read the chain, and will try again: ${error.message}`);
      await sleep(pauseMs);
    }
  }
}

/** Throws if the latest block is too old to build on. */
export function refuseStalledChain({ clock }: RunningGame, { stalledMs }: Times): void {
  const ageMs = clock.nowMs - clock.tipMs;
  if (ageMs <= stalledMs) return;
  throw new Error(
    `The API's latest block is ${duration(ageMs)} old. Its node is behind, or this machine's clock is wrong.`,
  );
}
