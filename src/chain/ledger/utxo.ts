import { ifReadable, readUntrusted } from "./cbor-reader.js";
import { list } from "./cbor-writer.js";
import { type Output, splitRef } from "./output.js";
import { checkEmbedded, readOutput, readRef, writeOutput, writeRef } from "./output-cbor.js";

export { type Output, refOf, splitRef } from "./output.js";

export interface Utxo extends Output {
  /** `<transaction hash>#<index>`. */
  readonly ref: string;
}

/** Each output once, in the order in which they first come. */
export function distinct(utxos: readonly Utxo[]): Utxo[] {
  return [...new Map(utxos.map((utxo) => [utxo.ref, utxo])).values()];
}

/** The ledger's order, by which redeemers are numbered. */
export function byRef(a: { readonly ref: string }, b: { readonly ref: string }): number {
  const [left, right] = [splitRef(a.ref), splitRef(b.ref)];
  if (left.txHash === right.txHash) return left.index - right.index;
  return left.txHash < right.txHash ? -1 : 1;
}

/** As CIP-30's `getUtxos` lists it. */
export function encodeUtxo(utxo: Utxo): string {
  return list([writeRef(utxo.ref), writeOutput(utxo)]);
}

/** Reads an item of CIP-30's `getUtxos`. */
export function decodeUtxo(cbor: string): Utxo | undefined {
  return ifReadable(() => {
    const pair = readUntrusted(cbor);
    checkEmbedded(pair.at(1));
    return { ref: readRef(pair.at(0)), ...readOutput(pair.at(1)) };
  });
}
