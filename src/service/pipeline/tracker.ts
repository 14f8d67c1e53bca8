import type { Blockfrost, Tip } from "../../chain/blockfrost/blockfrost.js";
import type { Intent, IntentTx } from "../../store/intents.js";
import type { Store } from "../../store/store.js";
import { type AddressedNotice, toAccount, toChannel } from "../core/outbox.js";
import type { IntentTransitions } from "./intent-transitions.js";
import type { LostTransactions } from "./lost-transactions.js";
import type { PendingUtxoView, Sent } from "./pending-utxo-view.js";

interface Parts {
  readonly store: Store;
  readonly pendingView: PendingUtxoView;
  readonly lostTxs: LostTransactions;
  readonly transitions: IntentTransitions;
  readonly settleDepth: number;
  readonly wallMs: () => number;
}

/** Follows the transactions that belong to no round. No watched address lists them, so it asks for each by its hash. */
export class Lookout {
  #lookedAt = "";

  constructor(private readonly parts: Parts) {}

  /** Each costs a request at every new block. */
  get pending(): number {
    return this.parts.store.intents.outsideRounds("pending").length;
  }

  get isIdle(): boolean {
    return (
      this.pending === 0 &&
      this.#doubted().length === 0 &&
      this.parts.store.intents.outsideRounds("confirmed").length === 0
    );
  }

  async look(tip: Tip, blockfrost: Blockfrost): Promise<void> {
    if (tip.hash === this.#lookedAt) return;
    await this.#checkConfirmed(tip, blockfrost);
    await this.#checkPending(tip, blockfrost);
    this.#lookedAt = tip.hash;
  }

  async #checkConfirmed(tip: Tip, blockfrost: Blockfrost): Promise<void> {
    const { store, transitions, settleDepth } = this.parts;
    const heightOf = ({ tx }: Intent): number => tx?.block?.height ?? 0;
    // A block vouches for all before it, so the newest comes first.
    let isVouchedFor = false;
    for (const intent of store.intents
      .outsideRounds("confirmed")
      .sort((a, b) => heightOf(b) - heightOf(a) || b.id - a.id)) {
      const { tx } = intent;
      if (!tx) continue;
      isVouchedFor ||= await this.#standsStill(intent, tx, blockfrost);
      if (isVouchedFor && heightOf(intent) <= tip.height - settleDepth) transitions.apply(intent, { state: "settled" });
    }
  }

  async #standsStill(intent: Intent, tx: IntentTx, blockfrost: Blockfrost): Promise<boolean> {
    const { transitions, wallMs } = this.parts;
    const place = await blockfrost.placeOf(tx.hash);
    if (place?.blockHash === tx.block?.hash) return true;
    if (place)
      transitions.apply(intent, {
        state: "confirmed",
        tx: { ...tx, block: { height: place.height, hash: place.blockHash } },
      });
    else {
      const again = { ...tx, block: undefined, standing: "taken" as const, sentMs: wallMs() };
      transitions.apply(intent, { state: "pending", tx: again }, this.#posts(intent, true));
    }
    return false;
  }

  async #checkPending(tip: Tip, blockfrost: Blockfrost): Promise<void> {
    const { pendingView, lostTxs } = this.parts;
    const pending = pendingView.pending().filter(({ intent }) => intent.roundId === undefined);
    for (const sent of [...this.#doubted(), ...pending]) {
      const place = await blockfrost.placeOf(sent.tx.hash);
      if (place) this.confirm(sent, { height: place.height, hash: place.blockHash });
      else if (sent.intent.state === "pending" && tip.slot >= sent.tx.upperSlot) lostTxs.timedOut(sent);
    }
  }

  /** For one that has been found in a block. */
  confirm({ intent, tx, effect }: Sent, block: NonNullable<IntentTx["block"]>): void {
    const { store, lostTxs, transitions } = this.parts;
    store.atomically(() => {
      lostTxs.landed(effect, intent);
      transitions.apply(
        intent,
        { state: "confirmed", tx: { ...tx, standing: "taken", block } },
        this.#posts(intent, false),
      );
    });
  }

  #doubted(): Sent[] {
    const { pendingView, lostTxs } = this.parts;
    return lostTxs
      .recent()
      .flatMap((intent) => (intent.tx && intent.roundId === undefined ? pendingView.sent(intent, intent.tx) : []));
  }

  #posts({ id: intentId, channelId, action }: Intent, isUndone: boolean): AddressedNotice[] {
    const { accounts, channels } = this.parts.store;
    if (channelId === undefined) return [];
    const channel = channels.get(channelId);
    if (action.type !== "transfer")
      return [{ to: [toChannel(channel)], notice: { type: "stride", intentId, isUndone } }];
    if (action.tippedId === undefined) return [];
    // Whoever is tipped from a private chat would not hear of it otherwise.
    const tipped = channel.communityId === undefined ? [toAccount(accounts.get(action.tippedId))] : [];
    return [{ to: [toChannel(channel), ...tipped], notice: { type: "tip", intentId, isUndone } }];
  }
}
