import type { BuiltAction } from "../../chain/actions/build-action-tx.js";
import type { Funds } from "../../chain/build/tx-plan.js";
import { parseKeyAddress } from "../../chain/ledger/address.js";
import { inputsAndCollateralOf } from "../../chain/ledger/tx-hash-and-effects.js";
import { isRefusal } from "../../game/refusal.js";
import type { Action } from "../../schemas/all-actions.js";
import type { Intent, IntentTx } from "../../store/intents.js";
import type { Uses } from "../core/common-dependencies.js";
import type { Refusal } from "../core/refusal.js";
import type { BuildContextLoader } from "./build-context-loader.js";
import type { Drafts } from "./drafts.js";
import type { IntentTransitions } from "./intent-transitions.js";
import type { Draft, Kinds, Review } from "./kind-interface.js";
import type { PendingUtxoView } from "./pending-utxo-view.js";
import type { QueuePlace, SigningQueues } from "./pot-and-pellet-queues.js";

interface Parts extends Uses<"store" | "signingWindowMs"> {
  readonly kinds: Kinds;
  readonly drafts: Drafts;
  readonly queues: SigningQueues;
  readonly contexts: BuildContextLoader;
  readonly pendingView: PendingUtxoView;
  readonly transitions: IntentTransitions;
  readonly onBuilt: (intent: Intent, durationMs: number) => void;
}

/** Where the builder gets its draft. */
interface DraftSource {
  /** Called before the chain is read, and again after. */
  read(): Draft | Refusal;
  /** Called once the transaction is built. Returns the intent that is to hold it. */
  intent(): Intent;
}

/** A transaction that waits for its signatures. */
export interface TxToSign extends IntentTx {
  /** Whether it spends or pledges an output that the wallet did not report, and so may not know of yet. */
  readonly usesUnreported: boolean;
}

/** Reported outputs are taken first, and they may be too many small ones. Then all count alike, and every key is named. */
function buildToFit(review: Review, funds: Funds, windowMs: number): BuiltAction | Refusal {
  const built = review.build(funds, windowMs);
  if (!isRefusal(built) || built.refused !== "too-large" || !funds.unreported?.size) return built;
  return review.build({ ...funds, unreported: new Set(funds.utxos.map(({ ref }) => ref)) }, windowMs);
}

/** The second stage: turns a draft into a transaction, once the wallet is known. */
export class Builder {
  constructor(private readonly parts: Parts) {}

  /** Joins the queue for the output that the draft contends for, or keeps its place. With nobody ahead, it can be built. */
  queue(intent: Intent): QueuePlace | Refusal {
    const { drafts, queues } = this.parts;
    const claim = drafts.claimOf(intent);
    return drafts.whyClosed(intent) ?? (claim ? queues.ask(claim) : { ahead: 0, waitMs: 0 });
  }

  /** As `queue`, but somebody being ahead is a refusal too. */
  outOfTurn(intent: Intent): Refusal | undefined {
    const place = this.queue(intent);
    if (isRefusal(place)) return place;
    return place.ahead > 0 ? { refused: "not-your-turn", ...place } : undefined;
  }

  /** The time that a person has to sign the action in their wallet, and its transaction to reach a block. */
  windowFor(action: Action): number {
    return this.parts.kinds.of(action).windowMs ?? this.parts.signingWindowMs;
  }

  /**
   * Builds a stored draft, in place of any earlier build. Keep `windowMs` short: a new or moved ship cannot act until it
   * has passed. `shownDigest` is the digest of the action that the signer read.
   */
  async build(intentId: number, wallet: Funds, windowMs?: number, shownDigest?: string): Promise<TxToSign | Refusal> {
    const { drafts, queues } = this.parts;
    const asked = drafts.find(intentId);
    if (!asked) return { refused: "link-expired" };
    let intent = asked;
    let built: TxToSign | Refusal | undefined;
    try {
      const read = (): Intent | Refusal => {
        intent = drafts.find(intentId) ?? intent;
        return drafts.changedSince(intent, shownDigest) ?? this.outOfTurn(intent) ?? intent;
      };
      built = await this.buildFrom({ read, intent: () => intent }, wallet, windowMs);
      return built;
    } finally {
      if (!built || (isRefusal(built) && built.refused !== "not-your-turn")) queues.leave(intentId);
    }
  }

  /** For a draft that can be stored only after its build. A round's first transaction is one: it creates the round. */
  async buildFrom(source: DraftSource, wallet: Funds, windowMs?: number): Promise<TxToSign | Refusal> {
    const { store, kinds, contexts, pendingView, onBuilt } = this.parts;
    const asked = source.read();
    const refusal = isRefusal(asked) ? asked : await contexts.load(asked, wallet);
    if (refusal) return refusal;
    // The turn may have ended, or the draft been amended, while the chain was read.
    const draft = source.read();
    if (isRefusal(draft)) return draft;
    const startMs = performance.now();
    const review = kinds.of(draft.action).review(draft, { countsPending: true });
    if (isRefusal(review)) return review;
    return store.atomically(() => {
      const funds = pendingView.funds(wallet, review.tokens);
      const built = buildToFit(review, funds, windowMs ?? this.windowFor(draft.action));
      if (isRefusal(built)) return built;
      const intent = source.intent();
      const tx = this.#store(intent, built, funds);
      onBuilt(intent, performance.now() - startMs);
      const { unreported = new Set() } = funds;
      const usesUnreported = unreported.size > 0 && inputsAndCollateralOf(tx.cbor).some((ref) => unreported.has(ref));
      return { ...tx, usesUnreported };
    });
  }

  #store(intent: Intent, { hash, cbor, signers, upperSlot, cost }: BuiltAction, wallet: Funds): IntentTx {
    const { kinds, drafts, queues, pendingView, transitions } = this.parts;
    const addresses = new Set([wallet.changeAddress, ...wallet.utxos.map(({ address }) => address)]);
    const signerAddress = [...addresses].find((address) =>
      signers.includes(parseKeyAddress(address)?.paymentKey ?? ""),
    );
    if (!signerAddress) throw new Error("A transaction was built that none of the wallet's keys signs.");
    const claim = drafts.claimOf(intent);
    if (claim) queues.built(claim);
    const shared = pendingView.sharedOutputs(kinds.of(intent.action), intent);
    const needs = pendingView.effectOf({ hash, cbor }).spent.filter((ref) => shared.includes(ref));
    const tx: IntentTx = { hash, cbor, signers, upperSlot, cost, signerAddress, needs, standing: "unsent", sentMs: 0 };
    transitions.apply(intent, { state: "built", tx });
    return tx;
  }
}
