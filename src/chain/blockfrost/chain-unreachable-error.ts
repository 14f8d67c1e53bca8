/**
 * `quota-spent`: 402. `forbidden`: 403. `banned`: 418. `mempool-full`: 425. `too-fast`: 429. `saving`: not asked, to
 * keep the day's last requests for what matters more. `down`: anything else, from a 5xx to a time-out.
 */
export type UnreachableReason =
  "quota-spent" | "forbidden" | "banned" | "mempool-full" | "too-fast" | "saving" | "down";

/** Blockfrost gave no usable answer. Nothing is known about the chain, so never read this as "empty". */
export class ChainUnreachable extends Error {
  override readonly name = "ChainUnreachable";

  constructor(
    message: string,
    readonly trouble: UnreachableReason = "down",
    /** No request will be made for this long. */
    readonly waitMs = 0,
  ) {
    super(message);
  }
}

/** The server that answered is a few blocks behind another that answered before it. */
export class ServerBehind extends ChainUnreachable {
  constructor(
    message: string,
    readonly blocksBehind: number,
  ) {
    super(message);
  }
}

/** For `catch`: gives the fallback when the chain is out of reach, and lets any other error through. */
export function ifUnreachable<T>(fallback: T): (error: unknown) => T {
  return (error) => {
    if (!(error instanceof ChainUnreachable)) throw error;
    return fallback;
  };
}
