import type { TxEffect } from "../../chain/ledger/tx-hash-and-effects.js";
import type { Intent } from "../../store/intents.js";
import { isUnsigned } from "../../store/intents.js";
import type { Uses } from "../core/common-dependencies.js";
import type { AddressedNotice } from "../core/outbox.js";
import { toOrigin } from "../core/outbox.js";
import type { IntentTransitions } from "./intent-transitions.js";
import type { Kinds, LossCause } from "./kind-interface.js";
import type { NodeSender } from "./node-sender.js";
import type { PendingUtxoView, SentTx } from "./pending-utxo-view.js";

/** For how long a transaction that was given up may still show in a block, through a fork or a server that lags. */
const MAY_RETURN_MS = 15 * 60_000;

interface Parts extends Uses<"store" | "wallMs"> {
  readonly kinds: Kinds;
  readonly pendingView: PendingUtxoView;
  readonly transitions: IntentTransitions;
  readonly sender: NodeSender;
}

const refsOf = ({ outputs }: TxEffect): string[] => outputs.map(({ ref }) => ref);

/** Ends the pending transactions that can no longer land, with all that was built on them, and tells their owners. */
export class LostTransactions {
  constructor(private readonly parts: Parts) {}

  timedOut({ intent, effect }: SentTx): void {
    this.parts.store.atomically(() => this.#end(intent, "timed-out") && this.#endSpenders([], refsOf(effect)));
  }

  /** Those that were given up so lately that they may still show in a block. */
  recent(): Intent[] {
    const { store, wallMs } = this.parts;
    return (["expired", "failed"] as const)
      .flatMap((state) => store.intents.inState(state, wallMs() - MAY_RETURN_MS))
      .filter((intent) => intent.tx && !isUnsigned(intent) && intent.failure !== "rejected");
  }

  /** Call it for each transaction that is new in a block, before its intent, if it has one, is confirmed. */
  landed({ hash, spent }: Pick<TxEffect, "hash" | "spent">, intent: Intent | undefined): void {
    const { store, pendingView, transitions } = this.parts;
    const neverMade: string[] = [];
    // A rollback can bring back what was given up. Its redraft must then not be signed as well.
    for (let next = intent && store.intents.replacing(intent.id); next; next = store.intents.replacing(next.id)) {
      if (next.state === "pending" && next.tx) {
        transitions.apply(next, { state: "failed", failure: "overtaken" });
        neverMade.push(...refsOf(pendingView.effectOf(next.tx)));
      } else if (next.state === "draft" || next.state === "built") {
        transitions.apply(next, { state: "expired", failure: "unsigned" });
      }
    }
    this.#endSpenders(spent, neverMade, hash);
  }

  /** A player who has repeated a lost action by hand must not repeat it again by the button of an old message. */
  withdrawRedraftsOf({ id, roundId, accountId, action }: Intent): void {
    const { store, kinds, transitions } = this.parts;
    const kind = kinds.of(action);
    for (const other of store.intents.unsignedRedrafts(accountId)) {
      if (other.id === id || other.roundId !== roundId || other.action.type !== action.type) continue;
      if (kind.subjectOf?.(other.action) === kind.subjectOf?.(action))
        transitions.apply(other, { state: "expired", failure: "unsigned" });
    }
  }

  /** Ends what spends outputs that another transaction has taken, or outputs that will never exist. */
  #endSpenders(taken: readonly string[], neverMade: readonly string[], takenBy?: string): void {
    const missing = new Set(neverMade);
    for (const { intent, effect } of this.parts.pendingView.pending()) {
      const isOvertaken = effect.hash !== takenBy && effect.spent.some((ref) => taken.includes(ref));
      if (!isOvertaken && !effect.spent.some((ref) => missing.has(ref))) continue;
      for (const ref of refsOf(effect)) missing.add(ref);
      this.#end(intent, isOvertaken ? "overtaken" : "orphaned");
    }
  }

  #end(intent: Intent, failure: LossCause): boolean {
    const { store, kinds, transitions, sender, wallMs } = this.parts;
    const { id, roundId, accountId, channelId, action } = intent;
    const now = store.intents.get(id);
    if (sender.isSending(id) || now?.state !== "pending" || now.txHash !== intent.txHash) return false;
    const handling = kinds.of(action).ifLost(intent, failure);
    const redraft =
      handling === "redraft" && failure !== "timed-out"
        ? store.intents.add({ roundId, accountId, channelId, action, replaces: id }, wallMs())
        : undefined;
    const notices: AddressedNotice[] =
      accountId === undefined || handling === "silent"
        ? []
        : [
            {
              to: toOrigin(store, intent),
              notice: { type: "lost", roundId, accountId, action, failure, redraftId: redraft?.id },
            },
          ];
    transitions.apply(intent, { state: failure === "timed-out" ? "expired" : "failed", failure }, notices);
    return true;
  }
}
