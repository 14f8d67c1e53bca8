import type { Funds } from "../chain/build/plan.js";
import { afterGameTxs, type GameObject } from "../chain/objects.js";
import { afterTxs, effectOf, inChainOrder, type TxEffect } from "../chain/transaction.js";
import { splitRef } from "../chain/utxo.js";
import { Recent } from "../game/recent.js";
import type { Intent, IntentTx } from "../store/intents.js";
import type { Store } from "../store/store.js";
import type { Round, Rounds } from "./rounds.js";

/** For how long after a block a wallet may still list the outputs that it spent. */
const WALLET_LAG_MS = 120_000;
const KEPT_EFFECTS = 1000;

/** A transaction of this bot's. */
export interface Sent {
  readonly intent: Intent;
  readonly tx: IntentTx;
  readonly effect: TxEffect;
}

/** How things will stand once this bot's pending transactions have landed. Building on that needs no wait for a block. */
export class Outlook {
  readonly #effects = new Recent<TxEffect>(KEPT_EFFECTS);

  constructor(
    private readonly store: Store,
    private readonly rounds: Rounds,
    private readonly wallMs: () => number,
  ) {}

  /** Decoding a transaction takes long enough to keep the result. */
  effectOf({ hash, cbor }: Pick<IntentTx, "hash" | "cbor">): TxEffect {
    return this.#effects.of(hash, () => effectOf(cbor));
  }

  sent(intent: Intent, tx: IntentTx): Sent {
    return { intent, tx, effect: this.effectOf(tx) };
  }

  /** Each before those that were built on it. */
  pending(): Sent[] {
    return this.#inOrder(this.store.intents.inState("pending"));
  }

  /** The pending transactions that this one was built on, however far back, oldest first. */
  ancestorsOf({ effect }: Sent): Sent[] {
    const wanted = new Set(effect.spent.map((ref) => splitRef(ref).txHash));
    const newestFirst = this.pending()
      .reverse()
      .filter((sent) => {
        if (!wanted.has(sent.tx.hash)) return false;
        for (const ref of sent.effect.spent) wanted.add(splitRef(ref).txHash);
        return true;
      });
    return newestFirst.reverse();
  }

  objects(round: Round): GameObject[] {
    const txs = this.#hopeful().filter(({ intent }) => intent.roundId === round.id);
    return afterGameTxs(
      round.manifest,
      this.rounds.objects(round),
      txs.map(({ tx, effect }) => ({ ...effect, needs: tx.needs })),
      round.layout,
    );
  }

  funds(wallet: Funds): Funds {
    const own = new Set([wallet.changeAddress, ...wallet.utxos.map(({ address }) => address)]);
    const recent = (["confirmed", "settled"] as const).flatMap((state) =>
      this.store.intents.inState(state, this.wallMs() - WALLET_LAG_MS),
    );
    const txs = [...this.#inOrder(recent), ...this.#hopeful()].map(({ effect }) => effect);
    return { ...wallet, utxos: afterTxs(wallet.utxos, txs, ({ address }) => own.has(address)) };
  }

  /** One of the round's that the node has refused. It may land all the same, until its time is up. */
  inDoubt(roundId: string): Intent | undefined {
    return this.pending().find(({ intent, tx }) => intent.roundId === roundId && tx.standing === "refused")?.intent;
  }

  /** Those that nothing speaks against. To build on another would waste a signature. */
  #hopeful(): Sent[] {
    const doubted = new Set<string>();
    return this.pending().filter(({ tx, effect }) => {
      if (tx.standing === "refused" || effect.spent.some((ref) => doubted.has(splitRef(ref).txHash)))
        doubted.add(tx.hash);
      return !doubted.has(tx.hash);
    });
  }

  #inOrder(intents: readonly Intent[]): Sent[] {
    const sent = intents.flatMap((intent) => (intent.tx ? this.sent(intent, intent.tx) : []));
    return inChainOrder(sent, ({ effect }) => effect);
  }
}
