import { LRUCache } from "lru-cache";
import { ifUnreachable } from "../../chain/blockfrost/chain-unreachable-error.js";
import { mayLackInputs } from "../../chain/blockfrost/read-submit-rejection.js";
import type { Network } from "../../chain/ledger/networks-and-slots.js";
import { slotStartMs } from "../../chain/ledger/networks-and-slots.js";
import { addWitnesses } from "../../chain/ledger/witnesses.js";
import { isRefusal } from "../../game/refusal.js";
import type { Intent, IntentTx } from "../../store/intents.js";
import { isSent } from "../../store/intents.js";
import type { Uses } from "../core/common-dependencies.js";
import type { Refusal } from "../core/refusal.js";
import { cached } from "../limits/cache-get-or-make.js";
import type { RequestAllowance } from "../limits/chain-request-allowance.js";
import type { Drafts } from "./drafts.js";
import type { IntentTransitions } from "./intent-transitions.js";
import type { Kind, Kinds } from "./kind-interface.js";
import type { LostTransactions } from "./lost-transactions.js";

import { isOvertaken, mayHaveSpentThemItself, type NodeSender, type SendFailure } from "./node-sender.js";
import type { PendingUtxoView, SentTx } from "./pending-utxo-view.js";
import type { SigningQueues } from "./pot-and-pellet-queues.js";

/** What the rest of the service does as a transaction is submitted. */
export interface SubmitListener {
  /** The signatures are verified. Runs in the database transaction that makes the intent pending. */
  onSigned(intent: Intent, tx: IntentTx): void;
  /** It is stored as pending, and about to be sent. */
  onPending(): void;
  /** The node has it, or did not answer. */
  onSent(intent: Intent): void;
  /** Whether the intent's wallet may have sent the transaction by itself. The signing page never lets one. */
  maySendItself(intent: Intent): boolean;
  /** The node calls its inputs spent, and that may be the same transaction, sent by its wallet. */
  onContested(intent: Intent, tx: IntentTx): void;
}

interface Parts extends Uses<"network" | "store" | "blockfrost" | "clock" | "chainData" | "log"> {
  readonly kinds: Kinds;
  readonly drafts: Drafts;
  readonly queues: SigningQueues;
  readonly sender: NodeSender;
  readonly lostTxs: LostTransactions;
  readonly pendingView: PendingUtxoView;
  readonly transitions: IntentTransitions;
  /** Each account's tries that cost requests and bring nothing to the chain. */
  readonly failures: RequestAllowance;
  readonly listener: SubmitListener;
}

const CAUSES = {
  "inputs-spent": "overtaken",
  "out-of-time": "timed-out",
  "old-parameters": "old-parameters",
  "parent-missing": "parent-missing",
  unexplained: "unexplained",
} as const;
const KEPT_FORWARDS = 10_000;

/** It spends no shared output, so a second build of it could land too. A job never repeats what has landed. */
const couldLandTwice = ({ jobId }: Intent, { needs }: IntentTx): boolean => jobId === undefined && needs.length === 0;

/** Why the tip is too early for a transaction. The node judges one by the slot after its tip. */
export function notValidYet(network: Network, tipSlot: number, fromSlot = 0): Refusal | undefined {
  return fromSlot > tipSlot + 1 ? { refused: "not-valid-yet", fromMs: slotStartMs(network, fromSlot) } : undefined;
}

/** The third stage: verifies a signer's signatures, and sends the transaction. */
export class Submitter {
  /** So that the same signature, sent twice, gets the same answer twice. */
  readonly #underWay = new Map<string, Promise<Refusal | undefined>>();
  readonly #forwarded = new LRUCache<string, Promise<void>>({ max: KEPT_FORWARDS });

  constructor(private readonly parts: Parts) {}

  /** `hash` names the transaction that was signed. Sending it twice is harmless. Returns nothing once it is on its way. */
  submit(intentId: number, hash: string, witnessSet: string): Promise<Refusal | undefined> {
    const key = `${intentId} ${hash}`;
    const answer =
      this.#underWay.get(key) ?? this.#submit(intentId, hash, witnessSet).finally(() => this.#underWay.delete(key));
    this.#underWay.set(key, answer);
    return answer;
  }

  async #submit(intentId: number, hash: string, witnessSet: string): Promise<Refusal | undefined> {
    const { network, store, clock, kinds, drafts, queues, transitions, failures } = this.parts;
    const intent = store.intents.get(intentId);
    if (!intent || intent.state === "failed" || intent.state === "expired") return { refused: "link-expired" };
    if (isSent(intent)) return intent.txHash === hash ? undefined : { refused: "already-signed" };
    if (drafts.isRegistered(intent)) return this.#submitRegistered(intent, hash, witnessSet);
    if (intent.state !== "built" || intent.tx?.hash !== hash || store.intents.withTx(hash).some(isSent)) {
      return { refused: "stale-build", cause: "overtaken" };
    }
    const kind = kinds.of(intent.action);
    const { cbor } = intent.tx;
    const hasSigned = (key: string): boolean => !isRefusal(addWitnesses({ cbor, hash, signers: [key] }, witnessSet));
    const witnessed = addWitnesses(intent.tx, witnessSet);
    if (isRefusal(witnessed))
      return (witnessed.refused === "missing-signature" && kind.whyUnsigned?.(intent, hasSigned)) || witnessed;
    const tooEarly = notValidYet(network, clock.tip.slot, kind.validFromSlot?.(intent.action));
    if (tooEarly) return tooEarly;

    const claim = drafts.claimOf(intent);
    let refusal = (claim && queues.beginSending(claim)) ?? this.#whyStale(kind, intent, intent.tx);
    try {
      if (refusal) transitions.apply(intent, { state: "draft" });
      else if (failures.waitMs(intent.accountId) > 0) refusal = { refused: "too-many-failures" };
      else refusal = await this.#send(intent, { ...intent.tx, cbor: witnessed.signed });
    } finally {
      // Only after the node's answer. Otherwise the next in the queue might build on a transaction that it rejects.
      queues.leave(intentId, { isSent: true, isTaken: !refusal });
    }
    if (claim && refusal?.refused === "stale-build") queues.moveToFront(claim);
    return refusal;
  }

  /** The bot already looks for it, so the node's answer changes nothing. It is sent once, in case its wallet failed to. */
  async #submitRegistered(
    { state, tx, accountId }: Intent,
    hash: string,
    witnessSet: string,
  ): Promise<Refusal | undefined> {
    const { sender, failures } = this.parts;
    if (tx?.hash !== hash) return { refused: "already-signed" };
    const witnessed = state === "built" ? addWitnesses(tx, witnessSet) : undefined;
    if (!witnessed || isRefusal(witnessed) || failures.waitMs(accountId) > 0) return undefined;
    await cached(this.#forwarded, hash, async () => {
      const rejection = await sender
        .sendOnce({ hash, cbor: witnessed.signed }, { isChecked: false })
        .catch(ifUnreachable(undefined));
      if (rejection && !mayLackInputs(rejection)) failures.allows(accountId);
    });
    return undefined;
  }

  /** Why it must be built again, as far as that can be told without asking the node. */
  #whyStale(kind: Kind, intent: Intent, tx: IntentTx): Refusal | undefined {
    const { clock, pendingView } = this.parts;
    // If it could land twice, only the chain can tell whether its wallet sent it in time.
    if (clock.tip.slot >= tx.upperSlot && !couldLandTwice(intent, tx))
      return { refused: "stale-build", cause: "timed-out" };
    const unspent = pendingView.sharedOutputs(kind, intent);
    const isSpent = tx.needs.some((ref) => !unspent.includes(ref));
    return kind.checkSigned?.(intent, tx) ?? (isSpent ? { refused: "stale-build", cause: "overtaken" } : undefined);
  }

  async #send(built: Intent, tx: IntentTx): Promise<Refusal | undefined> {
    const { store, sender, pendingView, lostTxs, transitions, failures, listener } = this.parts;
    // Stored before it is sent, so that no transaction of this bot is ever on the chain without a record.
    const intent = store.atomically(() => {
      listener.onSigned(built, tx);
      return transitions.apply(built, { state: "pending", tx });
    });
    if (!intent) return { refused: "already-signed" };

    listener.onPending();
    return sender.send(pendingView.sent(intent, tx), async (rejection) => {
      if (!rejection) {
        failures.forgive(intent.accountId);
        lostTxs.withdrawRedraftsOf(intent);
        listener.onSent(intent);
        return undefined;
      }
      failures.allows(intent.accountId);
      if (!(await this.#mayStillLand(intent, tx, rejection))) return this.#reject(intent, rejection);
      // Not left pending: inputs that may be made up would be built on, sent again and polled for until it expires.
      store.atomically(() => {
        listener.onContested(intent, tx);
        transitions.apply(intent, { state: "draft" });
      });
      return undefined;
    });
  }

  /** Whether the node may have rejected it only because its own wallet had sent it already. */
  async #mayStillLand(intent: Intent, tx: IntentTx, rejection: SendFailure): Promise<boolean> {
    const { blockfrost, clock, pendingView, listener } = this.parts;
    if (!listener.maySendItself(intent)) return false;
    const effect = pendingView.effectOf(tx);
    if (!couldLandTwice(intent, tx) || !mayHaveSpentThemItself(rejection, effect) || clock.tip.slot >= tx.upperSlot)
      return false;
    const isRival = ({ tx: other, effect: { spent } }: SentTx): boolean =>
      other.hash !== tx.hash && other.standing === "taken" && spent.some((ref) => effect.spent.includes(ref));
    return !pendingView.pending().some(isRival) && !(await isOvertaken(effect, blockfrost).catch(ifUnreachable(false)));
  }

  #reject(intent: Intent, { rejected, detail }: SendFailure): Refusal | undefined {
    const { chainData, transitions, log } = this.parts;
    if (rejected === "invalid" || rejected === "old-parameters" || rejected === "unexplained") chainData.invalidate();
    if (rejected === "invalid") {
      log.error({ tx: intent.txHash, detail }, "The node rejected a transaction");
      return transitions.apply(intent, { state: "failed", failure: "rejected" }) && { refused: "rejected" };
    }
    if (rejected === "unexplained")
      log.warn({ tx: intent.txHash }, "The node rejected a transaction, and gave no reason");
    return transitions.apply(intent, { state: "draft" }) && { refused: "stale-build", cause: CAUSES[rejected] };
  }
}
