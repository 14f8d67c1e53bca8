import type { Funds } from "../../chain/build/plan.js";
import { afterTxs, effectOf, inChainOrder, type TxEffect } from "../../chain/ledger/transaction.js";
import { splitRef, type Utxo } from "../../chain/ledger/utxo.js";
import { afterGameTxs, type GameObject, readObjects } from "../../chain/objects.js";
import { Recent } from "../../game/recent.js";
import type { Intent, IntentTx } from "../../store/intents.js";
import type { Store } from "../../store/store.js";
import type { Round, Rounds } from "../core/rounds.js";
import { RecentSpends } from "./recent-spends.js";

const KEPT_EFFECTS = 1000;

/** A transaction of this bot's. */
export interface Sent {
  readonly intent: Intent;
  readonly tx: IntentTx;
  readonly effect: TxEffect;
}

interface Foreseen {
  readonly pending: readonly Sent[];
  readonly now: readonly GameObject[];
  readonly objects: readonly GameObject[];
}

/** How things will stand once this bot's pending transactions have landed. Building on that needs no wait for a block. */
export class PendingUtxoView {
  readonly #effects = new Recent<TxEffect>(KEPT_EFFECTS);
  readonly #recentSpends: RecentSpends;
  // One move asks for these many times over. Each holds for as long as what it was worked out from is the very same.
  readonly #pending = new WeakMap<readonly Intent[], readonly Sent[]>();
  readonly #objects = new WeakMap<Round, Foreseen>();
  readonly #read = new WeakMap<Utxo, GameObject[]>();

  constructor(
    private readonly store: Store,
    private readonly rounds: Rounds,
    wallMs: () => number,
  ) {
    this.#recentSpends = new RecentSpends(store, wallMs, (tx) => this.effectOf(tx));
  }

  /** Decoding a transaction takes long enough to keep the result. */
  effectOf({ hash, cbor }: Pick<IntentTx, "hash" | "cbor">): TxEffect {
    return this.#effects.of(hash, () => effectOf(cbor));
  }

  sent(intent: Intent, tx: IntentTx): Sent {
    return { intent, tx, effect: this.effectOf(tx) };
  }

  /** Each before those that were built on it. */
  pending(): readonly Sent[] {
    const intents = this.store.intents.pending();
    const pending = this.#pending.get(intents) ?? this.#inOrder(intents);
    this.#pending.set(intents, pending);
    return pending;
  }

  /** The pending transactions that this one was built on, however far back, oldest first. */
  ancestorsOf({ effect }: Sent): Sent[] {
    const wanted = new Set(effect.spent.map((ref) => splitRef(ref).txHash));
    const newestFirst = this.pending()
      .toReversed()
      .filter((sent) => {
        if (!wanted.has(sent.tx.hash)) return false;
        for (const ref of sent.effect.spent) wanted.add(splitRef(ref).txHash);
        return true;
      });
    return newestFirst.reverse();
  }

  objects(round: Round): readonly GameObject[] {
    const [pending, now, known] = [this.pending(), this.rounds.objects(round), this.#objects.get(round)];
    if (known?.pending === pending && known.now === now) return known.objects;
    const txs = this.#hopeful().filter(({ intent }) => intent.roundId === round.id);
    const objects = afterGameTxs(
      now,
      txs.map(({ tx, effect: { spent, outputs } }) => ({ spent, outputs, needs: tx.needs })),
      (utxos) => utxos.flatMap((utxo) => this.#objectsIn(round, utxo)),
    );
    this.#objects.set(round, { pending, now, objects });
    return objects;
  }

  funds(wallet: Funds): Funds {
    const own = new Set([wallet.changeAddress, ...wallet.utxos.map(({ address }) => address)]);
    const isOwn = ({ address }: Utxo): boolean => own.has(address);
    const txs = [...this.#recentSpends.spending(wallet.utxos, isOwn), ...this.#hopeful().map(({ effect }) => effect)];
    return { ...wallet, utxos: afterTxs(wallet.utxos, txs, isOwn) };
  }

  /** One of the round's that the node has refused. It may land all the same, until its time is up. */
  inDoubt(roundId: string): Intent | undefined {
    return this.pending().find(({ intent, tx }) => intent.roundId === roundId && tx.standing === "refused")?.intent;
  }

  /** Those that nothing speaks against. To build on another would waste a signature. */
  #hopeful(): Sent[] {
    const doubted = new Set<string>();
    return this.pending().filter(({ tx, effect }) => {
      const isBuiltOnDoubt = doubted.size > 0 && effect.spent.some((ref) => doubted.has(splitRef(ref).txHash));
      if (tx.standing === "refused" || isBuiltOnDoubt) doubted.add(tx.hash);
      return !doubted.has(tx.hash);
    });
  }

  #objectsIn({ manifest, layout }: Round, utxo: Utxo): GameObject[] {
    const objects = this.#read.get(utxo) ?? readObjects(manifest, [utxo], layout);
    this.#read.set(utxo, objects);
    return objects;
  }

  #inOrder(intents: readonly Intent[]): Sent[] {
    const sent = intents.flatMap((intent) => (intent.tx ? this.sent(intent, intent.tx) : []));
    return inChainOrder(sent, ({ effect }) => effect);
  }
}
