// The ledger's hashes, and the check of a signature.
import { createPublicKey, verify } from "node:crypto";
import { blake2b as blake2bBytes } from "@noble/hashes/blake2.js";

export function blake2b(bytes: Uint8Array, outputBytes: number): string {
  return Buffer.from(blake2bBytes(bytes, { dkLen: outputBytes })).toString("hex");
}

export function keyHashOf(publicKey: Uint8Array): string {
  return blake2b(publicKey, 28);
}

/** The byte that the ledger puts before a script to hash it. */
export const LANGUAGE = { native: 0, plutusV3: 3 } as const;

/** `code` is a native script's CBOR, or a Plutus program wrapped once, in hex. */
export function scriptHashOf(language: number, code: string): string {
  return blake2b(Buffer.from(`0${language}${code}`, "hex"), 28);
}

/** False, rather than an error, for a key or signature of the wrong shape. */
export function isSignedBy(publicKey: Uint8Array, message: Uint8Array, signature: Uint8Array): boolean {
  if (publicKey.length !== 32) return false;
  try {
    // OpenSSL takes longer to read a key from DER than to check the signature.
    const key = { kty: "OKP", crv: "Ed25519", x: Buffer.from(publicKey).toString("base64url") };
    return verify(null, message, createPublicKey({ key, format: "jwk" }), signature);
  } catch {
    return false;
  }
}
