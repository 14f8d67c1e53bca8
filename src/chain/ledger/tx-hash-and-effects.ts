import { readCbor } from "./cbor-reader.js";
import { blake2b } from "./crypto.js";
import { readBody, splitTx, type TxBody } from "./tx-cbor.js";
import { splitRef, type Utxo } from "./utxo.js";

/** What a transaction does to the set of unspent outputs. */
export type TxEffect = Pick<TxBody, "hash" | "spent" | "outputs">;

export function txHashOf(cbor: string): string {
  return blake2b(splitTx(readCbor(cbor)).body.raw, 32);
}

/** Only for a transaction that we built or read from the chain. Check an untrusted one with `inspectTx` first. */
export function effectOf(cbor: string): TxEffect {
  const { hash, spent, outputs } = readBody(splitTx(readCbor(cbor)).body);
  return { hash, spent, outputs };
}

/** The refs of the outputs that a transaction of ours spends or pledges. */
export function inputsAndCollateralOf(cbor: string): string[] {
  const { spent, collateral } = readBody(splitTx(readCbor(cbor)).body);
  return [...spent, ...collateral];
}

/** Each transaction after those whose outputs it spends, and otherwise in the order given. */
export function inChainOrder<T>(items: readonly T[], effectOf: (item: T) => TxEffect): T[] {
  const unplaced = new Map(items.map((item) => [effectOf(item).hash, item]));
  const ordered: T[] = [];
  const place = (hash: string): void => {
    const item = unplaced.get(hash);
    if (item === undefined) return;
    unplaced.delete(hash);
    for (const ref of effectOf(item).spent) place(splitRef(ref).txHash);
    ordered.push(item);
  };
  for (const hash of [...unplaced.keys()]) place(hash);
  return ordered;
}

/**
 * The outputs that are left once the transactions have landed, in order, with those new ones that `keep` accepts. A
 * transaction that spends none of the outputs is passed over: it concerns others, or has been accounted for already.
 */
export function afterTxs(utxos: readonly Utxo[], txs: readonly TxEffect[], keep: (utxo: Utxo) => boolean): Utxo[] {
  const unspent = new Map(utxos.map((utxo) => [utxo.ref, utxo]));
  for (const { spent, outputs } of txs) {
    if (!spent.some((ref) => unspent.has(ref))) continue;
    for (const ref of spent) unspent.delete(ref);
    for (const utxo of outputs.filter(keep)) unspent.set(utxo.ref, utxo);
  }
  return [...unspent.values()];
}
