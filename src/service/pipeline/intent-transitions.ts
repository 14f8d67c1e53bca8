import type { Intent, IntentState } from "../../store/intents.js";
import type { Uses } from "../core/common-dependencies.js";
import type { AddressedNotice } from "../core/outbox.js";

// The chain is the truth, so a transaction that is seen in a block is confirmed whatever was thought of it before.
const MAY_FOLLOW: Readonly<Record<IntentState, readonly IntentState[]>> = {
  draft: ["draft", "built", "expired", "confirmed"],
  built: ["built", "draft", "pending", "expired", "confirmed"],
  // Back to a draft when the node turns the transaction away for a reason that a fresh one would not have.
  pending: ["pending", "draft", "confirmed", "failed", "expired"],
  // Again when a rollback has moved it to another block.
  confirmed: ["confirmed", "settled", "pending"],
  settled: ["pending"],
  failed: ["confirmed"],
  expired: ["confirmed"],
};

type Change = Pick<Intent, "state"> & Partial<Pick<Intent, "tx" | "txHash" | "action" | "failure">>;

/** The one place where an intent changes state. */
export class IntentTransitions {
  constructor(private readonly parts: Uses<"store" | "outbox" | "txChanges" | "wallMs">) {}

  /** Tells whoever waits on the transaction. Later, so that the database transaction has ended by then. */
  announce(hash: string | undefined): void {
    if (hash !== undefined) queueMicrotask(() => this.parts.txChanges.emit(hash));
  }

  /**
   * Stores the change and what people are told of it, both or neither. If the intent has moved on since the caller read
   * it, as it may across any `await`, nothing changes and nothing is returned.
   */
  apply(seen: Intent, change: Change, notices: readonly AddressedNotice[] = []): Intent | undefined {
    if (!MAY_FOLLOW[seen.state].includes(change.state)) {
      throw new Error(`An intent cannot go from ${seen.state} to ${change.state}.`);
    }
    return this.parts.store.atomically(() => {
      const intent = this.parts.store.intents.get(seen.id);
      if (intent?.state !== seen.state || intent.txHash !== seen.txHash) return undefined;
      const next = { ...intent, failure: undefined, txHash: change.tx?.hash ?? intent.txHash, ...change };
      this.parts.store.intents.save(next, this.parts.wallMs());
      for (const addressed of notices) this.parts.outbox.send(addressed);
      for (const hash of new Set([intent.txHash, next.txHash])) this.announce(hash);
      return next;
    });
  }
}
