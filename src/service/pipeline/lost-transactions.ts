import { isDeepStrictEqual } from "node:util";
import type { TxEffect } from "../../chain/ledger/transaction.js";
import { type Action, isModeratorAction } from "../../game/action.js";
import type { Failure, Intent } from "../../store/intents.js";
import { isUnsigned } from "../../store/intents.js";
import type { Store } from "../../store/store.js";
import { type AddressedNotice, toChannel } from "../core/outbox.js";
import type { IntentTransitions } from "./intent-transitions.js";
import type { PendingUtxoView, Sent } from "./pending-utxo-view.js";

const DOUBTED_MS = 15 * 60_000;

interface Parts {
  readonly store: Store;
  readonly pendingView: PendingUtxoView;
  readonly transitions: IntentTransitions;
  /** See `Submitter`. */
  readonly sending: ReadonlySet<number>;
  readonly wallMs: () => number;
}

/** Ends the pending transactions that can no longer land, with all that was built on them, and tells their owners. */
export class LostTransactions {
  constructor(private readonly parts: Parts) {}

  timedOut({ intent, effect }: Sent): void {
    const unmade = effect.outputs.map(({ ref }) => ref);
    this.parts.store.atomically(() => this.#end(intent, "timed-out") && this.#endSpenders([], unmade));
  }

  /** Those that were given up so lately that a lagging server, or a fork, may yet show them in a block. */
  recent(): Intent[] {
    const { store, wallMs } = this.parts;
    return (["expired", "failed"] as const)
      .flatMap((state) => store.intents.inState(state, wallMs() - DOUBTED_MS))
      .filter((intent) => intent.tx && !isUnsigned(intent) && intent.failure !== "rejected");
  }

  /** Call it for each transaction that is new in a block, before its intent, if it has one, is confirmed. */
  landed({ hash, spent }: Pick<TxEffect, "hash" | "spent">, intent: Intent | undefined): void {
    const { store, pendingView, transitions } = this.parts;
    const unmade: string[] = [];
    // A rollback can bring back what was given up. Then whatever stands in for it must not be signed as well.
    for (let next = intent && store.intents.replacing(intent.id); next; next = store.intents.replacing(next.id)) {
      if (next.state === "pending" && next.tx) {
        transitions.apply(next, { state: "failed", failure: "overtaken" });
        unmade.push(...pendingView.effectOf(next.tx).outputs.map(({ ref }) => ref));
      } else if (next.state === "draft" || next.state === "built") {
        transitions.apply(next, { state: "expired", failure: "unsigned" });
      }
    }
    this.#endSpenders(spent, unmade, hash);
  }

  /** A player who has done it again by hand must not be led to do it a third time by the button of an old message. */
  redone({ id, roundId, accountId, action }: Intent): void {
    const { store, transitions } = this.parts;
    const shipOf = (deed: Action): string | undefined => ("ship" in deed ? deed.ship : undefined);
    for (const other of store.intents.unsignedStandIns(accountId)) {
      const isAlike =
        other.roundId === roundId && other.action.type === action.type && shipOf(other.action) === shipOf(action);
      if (isAlike && other.id !== id) transitions.apply(other, { state: "expired", failure: "unsigned" });
    }
  }

  /** Of outputs that another transaction has taken, and of outputs that will never be. */
  #endSpenders(taken: readonly string[], unmade: readonly string[], takenBy?: string): void {
    const never = new Set(unmade);
    for (const { intent, effect } of this.parts.pendingView.pending()) {
      const isOvertaken = effect.hash !== takenBy && effect.spent.some((ref) => taken.includes(ref));
      if (!isOvertaken && !effect.spent.some((ref) => never.has(ref))) continue;
      for (const { ref } of effect.outputs) never.add(ref);
      this.#end(intent, isOvertaken ? "overtaken" : "orphaned");
    }
  }

  #end(intent: Intent, failure: Extract<Failure, "timed-out" | "overtaken" | "orphaned">): boolean {
    const { store, transitions, sending, wallMs } = this.parts;
    const { id, roundId, accountId, channelId, jobId, action, isFlown } = intent;
    const now = store.intents.get(id);
    if (sending.has(id) || now?.state !== "pending" || now.txHash !== intent.txHash) return false;

    const ending = { state: failure === "timed-out" ? "expired" : "failed", failure } as const;
    // Its flight sends the leg again, or says why it cannot.
    if (isFlown && this.#isInFlight(intent)) return transitions.apply(intent, ending) !== undefined;
    // What fell through another's doing is drafted again at once. A chore needs none: its link takes up what is left.
    // A payment could be made twice, so it waits to be asked for. So does a leg of a flight that was called off.
    const redraft =
      failure === "timed-out" || isFlown || isModeratorAction(action) || action.type === "transfer"
        ? undefined
        : store.intents.add({ roundId, accountId, channelId, action, txHash: undefined, createdMs: wallMs() }, id);
    // A chore's later steps fall with the first, and one message will do.
    const isFollowOn = jobId !== undefined && failure === "orphaned" && this.#hasLostStep(intent);
    const notices: AddressedNotice[] =
      accountId === undefined || channelId === undefined || isFollowOn
        ? []
        : [
            {
              to: [toChannel(store.channels.get(channelId))],
              notice: { type: "lost", roundId, accountId, action, failure, redraftId: redraft?.id },
            },
          ];
    transitions.apply(intent, ending, notices);
    return true;
  }

  #isInFlight({ roundId = "", action }: Intent): boolean {
    const activeRoute = "ship" in action ? this.parts.store.autopilot.activeRoute(roundId, action.ship) : undefined;
    return activeRoute?.legs.some((leg) => isDeepStrictEqual(leg.action, action)) ?? false;
  }

  #hasLostStep({ roundId, jobId }: Intent): boolean {
    return (
      roundId !== undefined &&
      this.parts.store.intents.ofJobs(roundId).some((step) => step.jobId === jobId && step.failure)
    );
  }
}
