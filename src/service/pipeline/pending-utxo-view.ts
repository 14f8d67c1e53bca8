import { LRUCache } from "lru-cache";
import type { Funds } from "../../chain/build/tx-plan.js";
import { afterGameTxs, type GameObject, readObjects } from "../../chain/game-objects.js";
import { isSameWallet } from "../../chain/ledger/address.js";
import { afterTxs, effectOf, inChainOrder, type TxEffect } from "../../chain/ledger/tx-hash-and-effects.js";
import { splitRef, type Utxo } from "../../chain/ledger/utxo.js";
import type { Intent, IntentTx } from "../../store/intents.js";
import type { Store } from "../../store/open-all-tables.js";
import type { Round, Rounds } from "../core/round-views.js";
import { cached } from "../limits/cache-get-or-make.js";
import type { Draft, Kind } from "./kind-interface.js";
import { RecentSpends } from "./recent-spends.js";

const KEPT_EFFECTS = 1000;

/** A transaction of this bot's. */
export interface SentTx {
  readonly intent: Intent;
  readonly tx: IntentTx;
  readonly effect: TxEffect;
}

interface CachedObjects {
  readonly pending: readonly SentTx[];
  readonly now: readonly GameObject[];
  readonly objects: readonly GameObject[];
}

/** Earlier change may lie at an address that the wallet has not named this time, so its stake part counts too. */
function ownershipTestFor({ changeAddress, utxos }: Funds): (utxo: Utxo) => boolean {
  const answers = new Map([changeAddress, ...utxos.map(({ address }) => address)].map((address) => [address, true]));
  return ({ address }) => {
    const isOwn = answers.get(address) ?? isSameWallet(address, changeAddress);
    answers.set(address, isOwn);
    return isOwn;
  };
}

/** How things will stand once this bot's pending transactions have landed. Building on that needs no wait for a block. */
export class PendingUtxoView {
  readonly #effects = new LRUCache<string, TxEffect>({ max: KEPT_EFFECTS });
  readonly #recentSpends: RecentSpends;
  // One move needs these many times. Each entry is valid for as long as its inputs are the same objects.
  readonly #pending = new WeakMap<readonly Intent[], readonly SentTx[]>();
  readonly #objects = new WeakMap<Round, CachedObjects>();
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
    return cached(this.#effects, hash, () => effectOf(cbor));
  }

  sent(intent: Intent, tx: IntentTx): SentTx {
    return { intent, tx, effect: this.effectOf(tx) };
  }

  /** Each before those that were built on it. */
  pending(): readonly SentTx[] {
    const intents = this.store.intents.pending();
    const pending = this.#pending.get(intents) ?? this.#inOrder(intents);
    this.#pending.set(intents, pending);
    return pending;
  }

  /** The pending transactions that this one was built on, however far back, oldest first. */
  ancestorsOf({ effect }: SentTx): SentTx[] {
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
    const txs = this.#expectedToLand().filter(({ intent }) => intent.roundId === round.id);
    const objects = afterGameTxs(
      now,
      txs.map(({ tx, effect: { spent, outputs } }) => ({ spent, outputs, needs: tx.needs })),
      (utxos) => utxos.flatMap((utxo) => this.#objectsIn(round, utxo)),
    );
    this.#objects.set(round, { pending, now, objects });
    return objects;
  }

  /** The outputs that the draft could spend, and others too. */
  sharedOutputs(kind: Kind, draft: Draft): string[] {
    const round = this.rounds.find(draft.roundId);
    return kind.sharedOutputs?.(draft) ?? (round ? this.objects(round).map(({ utxo }) => utxo.ref) : []);
  }

  /** What the wallet will hold. Any of `tokens` that it lacks is looked for in this bot's latest transactions. */
  funds(wallet: Funds, tokens: readonly string[] = []): Funds {
    const isOwn = ownershipTestFor(wallet);
    const pending = this.#expectedToLand().map(({ effect }) => effect);
    const held = afterTxs(wallet.utxos, [...this.#recentSpends.spending(wallet.utxos, isOwn), ...pending], isOwn);
    const lacking = tokens.filter((unit) => !held.some(({ value }) => value.has(unit)));
    const utxos = [...held, ...this.#newOutputsWith(lacking, pending).filter(isOwn)];
    const reported = new Set(wallet.utxos.map(({ ref }) => ref));
    return { ...wallet, utxos, unreported: new Set(utxos.flatMap(({ ref }) => (reported.has(ref) ? [] : ref))) };
  }

  /** A pending transaction of the round that the node has refused. It may still land, until its time is up. */
  refusedIn(roundId: string): Intent | undefined {
    return this.pending().find(({ intent, tx }) => intent.roundId === roundId && tx.standing === "refused")?.intent;
  }

  /** A token can arrive by a transaction that spends nothing of the wallet's, as from a cockpit or an admission. */
  #newOutputsWith(tokens: readonly string[], pending: readonly TxEffect[]): Utxo[] {
    if (tokens.length === 0) return [];
    const txs = [...this.#recentSpends.all(), ...pending];
    const spent = new Set(txs.flatMap((effect) => effect.spent));
    return txs
      .flatMap(({ outputs }) => outputs)
      .filter(({ ref, value }) => !spent.has(ref) && tokens.some((unit) => value.has(unit)));
  }

  /** Leaves out what the node refused, and all that was built on that. Building on those would waste a signature. */
  #expectedToLand(): SentTx[] {
    const doubtful = new Set<string>();
    return this.pending().filter(({ tx, effect }) => {
      const isBuiltOnDoubt = doubtful.size > 0 && effect.spent.some((ref) => doubtful.has(splitRef(ref).txHash));
      if (tx.standing === "refused" || isBuiltOnDoubt) doubtful.add(tx.hash);
      return !doubtful.has(tx.hash);
    });
  }

  #objectsIn({ manifest, layout }: Round, utxo: Utxo): GameObject[] {
    const objects = this.#read.get(utxo) ?? readObjects(manifest, [utxo], layout);
    this.#read.set(utxo, objects);
    return objects;
  }

  #inOrder(intents: readonly Intent[]): SentTx[] {
    const sent = intents.flatMap((intent) => (intent.tx ? this.sent(intent, intent.tx) : []));
    return inChainOrder(sent, ({ effect }) => effect);
  }
}
