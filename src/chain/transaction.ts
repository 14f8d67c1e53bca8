import { cst } from "@meshsdk/core";
import { blake2b } from "./keys.js";
import { decodeOutput, refOf, splitRef, type Utxo } from "./utxo.js";

/** What a transaction does to the set of unspent outputs. */
export interface TxEffect {
  readonly hash: string;
  readonly spent: readonly string[];
  readonly outputs: readonly Utxo[];
}

export function decodeTx(cbor: string): cst.Transaction {
  return cst.Transaction.fromCbor(cst.TxCBOR(cbor));
}

export function refsOf(inputs: { values(): readonly cst.TransactionInput[] } | undefined): string[] {
  return (inputs?.values() ?? []).map((input) => refOf(input.transactionId(), input.index()));
}

/**
 * A transaction's body, and what follows it. Mesh decodes a part again each time that it is asked for, and slowly, so
 * whatever needs only the body reads it once, through this.
 */
export function splitTx(cbor: string): { body: Uint8Array; rest: cst.Serialization.CborReader } {
  const rest = new cst.Serialization.CborReader(cst.HexBlob(cbor));
  rest.readStartArray();
  return { body: rest.readEncodedValue(), rest };
}

export function decodeBody(body: Uint8Array): cst.TransactionBody {
  return cst.TransactionBody.fromCbor(cst.HexBlob(Buffer.from(body).toString("hex")));
}

export function txHashOf(cbor: string): string {
  return blake2b(splitTx(cbor).body, 32);
}

export function effectOf(cbor: string): TxEffect {
  return effectIn(decodeBody(splitTx(cbor).body));
}

export function effectIn(body: cst.TransactionBody): TxEffect {
  const hash = body.hash();
  return {
    hash,
    spent: refsOf(body.inputs()),
    outputs: body.outputs().map((output, index) => ({ ref: refOf(hash, index), ...decodeOutput(output) })),
  };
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
