// Minting policies that the ledger judges by itself, with no program to run.
import type { NativeScript } from "@meshsdk/core";
import { mesh } from "./load-mesh.js";

/** The CBOR of a policy that lets one key mint, for ever or only before a slot. */
export function signedBy(keyHash: string, beforeSlot?: number): string {
  const signed: NativeScript = { type: "sig", keyHash };
  if (beforeSlot === undefined) return mesh().resolveNativeScriptHex(signed);
  return mesh().resolveNativeScriptHex({
    type: "all",
    scripts: [signed, { type: "before", slot: String(beforeSlot) }],
  });
}

export function nativePolicyOf(scriptCbor: string): string {
  return mesh().resolveScriptHash(scriptCbor);
}
