import type { Blockfrost, Tip } from "../../chain/blockfrost/blockfrost-client.js";
import type { GameEvent } from "../../game/board-types.js";
import type { Intent, IntentTx } from "../../store/intents.js";
import type { Uses } from "../core/common-dependencies.js";
import type { AddressedNotice } from "../core/outbox.js";
import type { Round } from "../core/round-views.js";
import type { IntentTransitions } from "./intent-transitions.js";
import type { Kinds } from "./kind-interface.js";
import type { LostTransactions } from "./lost-transactions.js";
import type { PendingUtxoView, SentTx } from "./pending-utxo-view.js";
import type { SeenInBlock } from "./rollback-check.js";
import { findRolledBack } from "./rollback-check.js";

export type BlockRef = NonNullable<IntentTx["block"]>;

/** A hash to follow, and how to store what becomes of it. */
export interface FollowedTx {
  readonly hash: string;
  /** A block holds it, and not the one that it was last seen in. */
  onFound(block: BlockRef): void | Promise<void>;
  /** No block holds it: not yet, or not any more. */
  onMissing(): void | Promise<void>;
}

export interface ConfirmedTx extends FollowedTx, SeenInBlock {
  onSettled(): void;
}

interface Parts extends Uses<"store" | "wallMs" | "settleDepth"> {
  readonly kinds: Kinds;
  readonly pendingView: PendingUtxoView;
  readonly lostTxs: LostTransactions;
  readonly transitions: IntentTransitions;
}

/** What a round's view knows of a transaction, and the posts that its channels get about that. */
interface RoundOutcome {
  readonly events: readonly GameEvent[];
  readonly notices: readonly AddressedNotice[];
}

const OUTSIDE_ROUNDS: RoundOutcome = { events: [], notices: [] };

function tell(tx: FollowedTx, place: Omit<SeenInBlock, "hash"> | undefined): void | Promise<void> {
  return place ? tx.onFound({ height: place.height, hash: place.blockHash }) : tx.onMissing();
}

/**
 * The last stage: follows each sent transaction until it is settled or lost. A round's transactions are found in the
 * lists of the round's addresses, which cost fewer requests. All others are asked for by their hash.
 */
export class Tracker {
  #polledTipHash = "";

  constructor(private readonly parts: Parts) {}

  /** How many pending transactions belong to no round. Each costs a request at every new block. */
  get pendingOutsideRounds(): number {
    return this.parts.store.intents.outsideRounds("pending").length;
  }

  /** Whether `pollOutsideRounds` has nothing to ask for. */
  get isIdle(): boolean {
    const { intents } = this.parts.store;
    return (
      this.pendingOutsideRounds === 0 &&
      this.#mayReturn().length === 0 &&
      intents.outsideRounds("confirmed").length === 0
    );
  }

  /** Checks the confirmed for a rollback and settles those that are deep enough. Then asks for each of the awaited. */
  async follow(
    confirmed: readonly ConfirmedTx[],
    awaited: Iterable<FollowedTx>,
    tip: Tip,
    blockfrost: Blockfrost,
  ): Promise<void> {
    const intact = new Set(confirmed.toSorted((a, b) => b.height - a.height));
    for await (const { tx, place } of findRolledBack([...intact], blockfrost)) {
      intact.delete(tx);
      await tell(tx, place);
    }
    for (const tx of intact) if (tx.height <= tip.height - this.parts.settleDepth) tx.onSettled();
    for (const tx of awaited) await tell(tx, await blockfrost.placeOf(tx.hash));
  }

  async pollOutsideRounds(tip: Tip, blockfrost: Blockfrost): Promise<void> {
    if (tip.hash === this.#polledTipHash) return;
    const confirmed = this.parts.store.intents.outsideRounds("confirmed").toReversed();
    await this.follow(
      confirmed.flatMap((intent) => this.#asConfirmed(intent)),
      this.#awaitedOutsideRounds(tip),
      tip,
      blockfrost,
    );
    this.#polledTipHash = tip.hash;
  }

  /**
   * For a round whose view stands at the tip, and so has been checked for rollbacks. A pending transaction is asked for
   * only once its time is up. `record` gets one that is in a block although the round's lists left it out.
   */
  async pollRound(
    round: Round,
    tip: Tip,
    blockfrost: Blockfrost,
    record: (hash: string) => Promise<void>,
  ): Promise<void> {
    const { store, transitions, settleDepth } = this.parts;
    await this.follow([], this.#overdueIn(round, tip, record), tip, blockfrost);
    store.atomically(() => {
      for (const intent of store.intents.confirmedUpTo(round.id, tip.height - settleDepth))
        transitions.apply(intent, { state: "settled" });
    });
  }

  /** For a transaction that belongs to no round, and has been found in a block. */
  confirmAt({ intent, tx, effect }: SentTx, block: BlockRef): void {
    this.parts.store.atomically(() => {
      this.parts.lostTxs.landed(effect, intent);
      this.confirm(intent, OUTSIDE_ROUNDS, { tx: { ...tx, standing: "taken", block } });
    });
  }

  confirm(intent: Intent, outcome: RoundOutcome, change: { tx?: IntentTx } = {}): void {
    this.parts.transitions.apply(intent, { state: "confirmed", ...change }, this.#notices(intent, outcome, false));
  }

  /** For a transaction that a rollback has removed. With no `outcome`, nobody is told. */
  undo(intent: Intent, outcome: RoundOutcome | undefined): void {
    const { transitions, wallMs } = this.parts;
    // The fork that won usually includes it too, so it gets the usual time before it is sent again.
    const tx = intent.tx && { ...intent.tx, block: undefined, standing: "taken" as const, sentMs: wallMs() };
    const pending = transitions.apply(
      intent,
      { state: "pending", tx },
      outcome && this.#notices(intent, outcome, true),
    );
    // The bot does not know until when another client's transaction is valid. If it returns, it is confirmed again.
    if (pending && !tx) transitions.apply(pending, { state: "expired", failure: "timed-out" });
  }

  #notices(intent: Intent, { events, notices }: RoundOutcome, isUndone: boolean): AddressedNotice[] {
    return [...notices, ...(this.parts.kinds.of(intent.action).notices?.(intent, { isUndone, events }) ?? [])];
  }

  #asConfirmed(intent: Intent): ConfirmedTx[] {
    const { transitions } = this.parts;
    const { tx } = intent;
    if (!tx) return [];
    return [
      {
        hash: tx.hash,
        height: tx.block?.height ?? 0,
        blockHash: tx.block?.hash ?? "",
        onFound: (block) => void transitions.apply(intent, { state: "confirmed", tx: { ...tx, block } }),
        onMissing: () => this.undo(intent, OUTSIDE_ROUNDS),
        onSettled: () => transitions.apply(intent, { state: "settled" }),
      },
    ];
  }

  *#awaitedOutsideRounds(tip: Tip): Generator<FollowedTx> {
    const { pendingView, lostTxs } = this.parts;
    const pending = pendingView.pending().filter(({ intent }) => intent.roundId === undefined);
    for (const sent of [...this.#mayReturn(), ...pending]) {
      const isOverdue = sent.intent.state === "pending" && tip.slot >= sent.tx.upperSlot;
      yield {
        hash: sent.tx.hash,
        onFound: (block) => this.confirmAt(sent, block),
        onMissing: () => (isOverdue ? lostTxs.timedOut(sent) : undefined),
      };
    }
  }

  *#overdueIn(round: Round, tip: Tip, record: (hash: string) => Promise<void>): Generator<FollowedTx> {
    const { store, pendingView, lostTxs } = this.parts;
    for (const sent of pendingView.pending()) {
      const { intent, tx } = sent;
      if (intent.roundId !== round.id || tip.slot < tx.upperSlot) continue;
      // It may have been ended just now, with a transaction that it was built on.
      if (store.intents.get(intent.id)?.state !== "pending") continue;
      yield { hash: tx.hash, onFound: () => record(tx.hash), onMissing: () => lostTxs.timedOut(sent) };
    }
  }

  #mayReturn(): SentTx[] {
    const { pendingView, lostTxs } = this.parts;
    return lostTxs
      .recent()
      .flatMap((intent) => (intent.tx && intent.roundId === undefined ? pendingView.sent(intent, intent.tx) : []));
  }
}
