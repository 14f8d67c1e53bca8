// Minting policies that the ledger judges by itself, with no program to run. Each is CBOR, in hex.
import { bytes, integer, list } from "./cbor-writer.js";
import { LANGUAGE, scriptHashOf } from "./script-hash.js";

const [SIGNED_BY, ALL_OF, BEFORE_SLOT] = [0, 1, 5];

export function signedBy(keyHash: string): string {
  return list([integer(SIGNED_BY), bytes(keyHash)]);
}

export function beforeSlot(slot: number): string {
  return list([integer(BEFORE_SLOT), integer(slot)]);
}

export function allOf(...scripts: readonly string[]): string {
  return list([integer(ALL_OF), list(scripts)]);
}

export function nativePolicyOf(scriptCbor: string): string {
  return scriptHashOf(LANGUAGE.native, scriptCbor);
}
