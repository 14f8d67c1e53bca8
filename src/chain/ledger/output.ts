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
}

export function refOf(txHash: string, index: number | bigint): string {
  return `${txHash}#${index}`;
}

export function splitRef(ref: string): { txHash: string; index: number } {
  const [txHash = "", index] = ref.split("#");
  return { txHash, index: Number(index) };
}
