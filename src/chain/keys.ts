import { createPrivateKey, createPublicKey, type KeyObject, sign, verify } from "node:crypto";
import { cst } from "@meshsdk/core";

// The DER that precedes a raw Ed25519 key (RFC 8410).
const PRIVATE_PREFIX = Buffer.from("302e020100300506032b657004220420", "hex");
const PUBLIC_PREFIX = Buffer.from("302a300506032b6570032100", "hex");

export function blake2b(bytes: Uint8Array, outputBytes: number): string {
  return cst.blake2b.hash(cst.HexBlob(Buffer.from(bytes).toString("hex")), outputBytes);
}

export function keyHashOf(publicKey: Uint8Array): string {
  return blake2b(publicKey, 28);
}

/** False, rather than an error, for a key or signature of the wrong shape. */
export function isSignedBy(publicKey: Uint8Array, message: Uint8Array, signature: Uint8Array): boolean {
  if (publicKey.length !== 32) return false;
  try {
    const key = createPublicKey({ key: Buffer.concat([PUBLIC_PREFIX, publicKey]), format: "der", type: "spki" });
    return verify(null, message, key, signature);
  } catch {
    return false;
  }
}

export class SigningKey {
  readonly publicKey: Buffer;
  readonly hash: string;
  readonly #key: KeyObject;

  /** `seed` is the 32 secret bytes. */
  constructor(seed: Uint8Array) {
    this.#key = createPrivateKey({ key: Buffer.concat([PRIVATE_PREFIX, seed]), format: "der", type: "pkcs8" });
    this.publicKey = createPublicKey(this.#key).export({ format: "der", type: "spki" }).subarray(PUBLIC_PREFIX.length);
    this.hash = keyHashOf(this.publicKey);
  }

  sign(message: Uint8Array): Buffer {
    return sign(null, message, this.#key);
  }
}
