import { cst } from "@meshsdk/core";
import type { BuiltTx } from "./build/plan.js";
import { isSignedBy, keyHashOf, type SigningKey } from "./keys.js";
import { decodeTx } from "./transaction.js";

export type WitnessRefusal = { readonly refused: "bad-signature" } | { readonly refused: "missing-signature" };

const bytesOf = (hex: string): Buffer => Buffer.from(hex, "hex");

function setOf(witnesses: readonly cst.VkeyWitness[]) {
  const pairs = witnesses.map((witness) => witness.toCore());
  return cst.CborSet.fromCore(pairs, cst.VkeyWitness.fromCore);
}

/** What CIP-30's `signTx` returns: a witness set that holds the new signatures and nothing else. */
export function witnessSetOf(txHash: string, keys: readonly SigningKey[]): string {
  const witnessSet = new cst.TransactionWitnessSet();
  const witnesses = keys.map(
    (key) =>
      new cst.VkeyWitness(
        cst.Ed25519PublicKeyHex(key.publicKey.toString("hex")),
        cst.Ed25519SignatureHex(key.sign(bytesOf(txHash)).toString("hex")),
      ),
  );
  witnessSet.setVkeys(setOf(witnesses));
  return witnessSet.toCbor();
}

/**
 * Adds a wallet's signatures to our transaction, having checked each, and gives its CBOR. Signatures that it does not
 * need are dropped, because the fee has no room for them.
 */
export function addWitnesses(
  tx: Pick<BuiltTx, "cbor" | "hash" | "signers">,
  witnessSetCbor: string,
): { signed: string } | WitnessRefusal {
  let offered: readonly cst.VkeyWitness[];
  try {
    offered = cst.TransactionWitnessSet.fromCbor(cst.HexBlob(witnessSetCbor)).vkeys()?.values() ?? [];
  } catch {
    return { refused: "bad-signature" };
  }

  const needed: cst.VkeyWitness[] = [];
  for (const signer of tx.signers) {
    const witness = offered.find((candidate) => keyHashOf(bytesOf(candidate.vkey())) === signer);
    if (!witness) return { refused: "missing-signature" };
    if (!isSignedBy(bytesOf(witness.vkey()), bytesOf(tx.hash), bytesOf(witness.signature()))) {
      return { refused: "bad-signature" };
    }
    needed.push(witness);
  }

  // The body and the redeemers keep their bytes, so both hashes over them still hold.
  const signed = decodeTx(tx.cbor);
  const witnessSet = signed.witnessSet();
  witnessSet.setVkeys(setOf(needed));
  signed.setWitnessSet(witnessSet);
  return { signed: signed.toCbor() };
}
