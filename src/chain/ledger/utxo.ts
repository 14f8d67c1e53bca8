// A transaction's output, and the text that refers to it.
import type { Script } from "./script.js";
import type { Value } from "./value.js";

export interface Output {
  readonly address: string;
  readonly value: Value;
  /** The inline datum, as CBOR in hex. */
  readonly datum?: string | undefined;
  /** The hash of the reference script that it carries. */
  readonly scriptHash?: string | undefined;
  /** That script itself, where it is known. */
  readonly script?: Script | undefined;
  /** The size of that script, where it is known and is not Plutus V3. */
  readonly otherScriptBytes?: number | undefined;
}

export function refOf(txHash: string, index: number | bigint): string {
  return `${txHash}#${index}`;
}

export function splitRef(ref: string): { txHash: string; index: number } {
  const [txHash = "", index] = ref.split("#");
  return { txHash, index: Number(index) };
}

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
