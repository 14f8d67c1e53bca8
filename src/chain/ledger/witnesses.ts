import { bytesFromHex, type Item, ifReadable, readCbor, readUntrusted } from "./cbor-reader.js";
import { bytes, list, record, set } from "./cbor-writer.js";
import { isSignedBy, keyHashOf } from "./crypto.js";
import { splitTx } from "./tx-cbor.js";
import { WITNESS } from "./tx-fields.js";

export type WitnessRefusal =
  /** `other-bytes`: the right key signed, but not this body. A wallet that rewrites the body before it signs does that. */
  | { readonly refused: "bad-signature"; readonly why: "unreadable" | "other-bytes" }
  | { readonly refused: "missing-signature" };

/** Both in hex. */
export interface KeyWitness {
  readonly publicKey: string;
  readonly signature: string;
}

interface Signer {
  readonly publicKey: Buffer;
  sign(message: Uint8Array): Buffer;
}

/** The signatures in a witness set, unchecked. Throws `CborError` if it is none. */
export function keyWitnessesIn(witnessSet: Item): KeyWitness[] {
  const pairs = witnessSet.fields().get(WITNESS.keys)?.list() ?? [];
  return pairs.map((pair) => ({ publicKey: pair.at(0).hex(32), signature: pair.at(1).hex(64) }));
}

export function isWitnessOf(txHash: string, { publicKey, signature }: KeyWitness): boolean {
  return isSignedBy(bytesFromHex(publicKey), bytesFromHex(txHash), bytesFromHex(signature));
}

/** A witness set with these signatures, each once. The other fields of `others` keep their bytes, which are hashed. */
export function writeWitnessSet(witnesses: readonly KeyWitness[], others?: Item, writeSet = set): string {
  const pairs = [...new Set(witnesses.map(({ publicKey, signature }) => list([bytes(publicKey), bytes(signature)])))];
  const fields = new Map<number, string | undefined>();
  for (const [key, field] of others?.fields() ?? []) fields.set(key, field.cbor);
  return record(fields.set(WITNESS.keys, pairs.length > 0 ? writeSet(pairs) : undefined));
}

/** What CIP-30's `signTx` returns: a witness set that holds the new signatures and nothing else. */
export function witnessSetOf(txHash: string, keys: readonly Signer[]): string {
  const signatureBy = (key: Signer): string => key.sign(bytesFromHex(txHash)).toString("hex");
  return writeWitnessSet(
    keys.map((key) => ({ publicKey: key.publicKey.toString("hex"), signature: signatureBy(key) })),
  );
}

/**
 * Adds a wallet's signatures to our transaction, having checked each, and gives its CBOR. Signatures that it does not
 * need are dropped, because the fee has no room for them.
 */
export function addWitnesses(
  tx: { readonly cbor: string; readonly hash: string; readonly signers: readonly string[] },
  witnessSetCbor: string,
): { signed: string } | WitnessRefusal {
  const offered = ifReadable(() => keyWitnessesIn(readUntrusted(witnessSetCbor)));
  if (!offered) return { refused: "bad-signature", why: "unreadable" };
  const keyHashes = offered.map(({ publicKey }) => keyHashOf(bytesFromHex(publicKey)));

  const needed: KeyWitness[] = [];
  for (const signer of tx.signers) {
    if (!keyHashes.includes(signer)) return { refused: "missing-signature" };
    const witness = offered.find((candidate, at) => keyHashes[at] === signer && isWitnessOf(tx.hash, candidate));
    if (!witness) return { refused: "bad-signature", why: "other-bytes" };
    needed.push(witness);
  }

  const { body, witnessSet, isValid, metadata } = splitTx(readCbor(tx.cbor));
  return { signed: list([body.cbor, writeWitnessSet(needed, witnessSet), isValid.cbor, metadata.cbor]) };
}
