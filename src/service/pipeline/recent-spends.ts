import { inChainOrder, type TxEffect } from "../../chain/ledger/tx-hash-and-effects.js";
import type { Utxo } from "../../chain/ledger/utxo.js";
import type { Intent, IntentTx } from "../../store/intents.js";
import type { Store } from "../../store/open-all-tables.js";

/** For how long after a block a wallet may still list the outputs that it spent. */
const WALLET_LAG_MS = 120_000;

/** This bot's transactions that landed so lately that a wallet may not have heard of them. */
export class RecentSpends {
  /** Which intent spent each output, so that a build need not go through all the others. Oldest first. */
  readonly #spenders = new Map<string, { readonly id: number; readonly notedMs: number }>();
  #notedMs = 0;

  constructor(
    private readonly store: Store,
    private readonly wallMs: () => number,
    private readonly effectOf: (tx: IntentTx) => TxEffect,
  ) {}

  /** The transactions that spent these outputs, and those that spent their change in turn, in the chain's order. */
  spending(utxos: readonly Utxo[], isOwn: (utxo: Utxo) => boolean): TxEffect[] {
    const nowMs = this.wallMs();
    this.#catchUp(nowMs);
    const effects: TxEffect[] = [];
    // Iterating a set also visits what is added meanwhile.
    const refs = new Set(utxos.map(({ ref }) => ref));
    for (const ref of refs) {
      const spender = this.#spenders.get(ref);
      // The store decides, since a rollback may have undone it.
      const tx = spender && this.store.intents.landedSince(spender.id, nowMs - WALLET_LAG_MS)?.tx;
      if (!tx) continue;
      const effect = this.effectOf(tx);
      effects.push(effect);
      for (const output of effect.outputs.filter(isOwn)) refs.add(output.ref);
    }
    return inChainOrder(effects, (effect) => effect);
  }

  /** Whoever made them. Slower than `spending`. */
  all(): TxEffect[] {
    return this.#landedSince(this.wallMs() - WALLET_LAG_MS).flatMap(({ tx }) => (tx ? this.effectOf(tx) : []));
  }

  #landedSince(sinceMs: number): Intent[] {
    return (["confirmed", "settled"] as const).flatMap((state) => this.store.intents.inState(state, sinceMs));
  }

  #catchUp(nowMs: number): void {
    const oldestMs = nowMs - WALLET_LAG_MS;
    for (const [ref, { notedMs }] of this.#spenders) {
      if (notedMs >= oldestMs) break;
      this.#spenders.delete(ref);
    }
    // A clock that was set back hides what has landed since.
    const sinceMs = this.#notedMs > nowMs ? oldestMs : Math.max(oldestMs, this.#notedMs);
    for (const { id, tx } of this.#landedSince(sinceMs)) {
      for (const ref of tx ? this.effectOf(tx).spent : []) {
        this.#spenders.delete(ref);
        this.#spenders.set(ref, { id, notedMs: nowMs });
      }
    }
    this.#notedMs = nowMs;
  }
}
