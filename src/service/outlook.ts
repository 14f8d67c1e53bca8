import type { Funds } from "../chain/build/plan.js";
import { afterGameTxs, type GameObject } from "../chain/objects.js";
import { afterTxs, effectOf, type TxEffect } from "../chain/transaction.js";
import type { Intent } from "../store/intents.js";
import type { Store } from "../store/store.js";
import type { Round, Rounds } from "./rounds.js";

/** For how long after a block a wallet may still list the outputs that it spent. */
const WALLET_LAG_MS = 120_000;
const KEPT_EFFECTS = 1000;

/** How things will stand once this bot's pending transactions have landed. Building on that needs no wait for a block. */
export class Outlook {
  readonly #effects = new Map<string, TxEffect>();

  constructor(
    private readonly store: Store,
    private readonly rounds: Rounds,
    private readonly wallMs: () => number,
  ) {}

  /** What each intent's transaction does. Decoding one takes long enough to keep the result. */
  effectsOf(intents: readonly Intent[]): TxEffect[] {
    if (this.#effects.size > KEPT_EFFECTS) this.#effects.clear();
    return intents.flatMap(({ tx }) => {
      if (!tx) return [];
      const effect = this.#effects.get(tx.hash) ?? effectOf(tx.cbor);
      this.#effects.set(tx.hash, effect);
      return effect;
    });
  }

  objects(round: Round): GameObject[] {
    const pending = this.store.intents.inState("pending").filter(({ roundId }) => roundId === round.id);
    return afterGameTxs(round.manifest, this.rounds.objects(round), this.effectsOf(pending));
  }

  funds(wallet: Funds): Funds {
    const { intents } = this.store;
    const own = new Set([wallet.changeAddress, ...wallet.utxos.map(({ address }) => address)]);
    const recent = [...intents.inState("confirmed", this.wallMs() - WALLET_LAG_MS), ...intents.inState("pending")];
    const txs = this.effectsOf(recent);
    return { ...wallet, utxos: afterTxs(wallet.utxos, txs, ({ address }) => own.has(address)) };
  }
}
