import { createPrivateKey, createPublicKey, sign, verify } from "node:crypto";
import { blake2b as blake2bBytes } from "@noble/hashes/blake2.js";
import { extendedPublicKey, signExtended } from "./ed25519.js";

// The DER that precedes a raw Ed25519 key (RFC 8410).
const PRIVATE_PREFIX = Buffer.from("302e020100300506032b657004220420", "hex");
const EXTENDED_BYTES = 64;

export function blake2b(bytes: Uint8Array, outputBytes: number): string {
  return Buffer.from(blake2bBytes(bytes, { dkLen: outputBytes })).toString("hex");
}

export function keyHashOf(publicKey: Uint8Array): string {
  return blake2b(publicKey, 28);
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

export class SigningKey {
  readonly publicKey: Buffer;
  readonly hash: string;
  readonly #sign: (message: Uint8Array) => Buffer;

  /** `secret` is a seed of 32 bytes, or the 64 bytes of an extended key, such as wallets derive from their words. */
  constructor(secret: Uint8Array) {
    if (secret.length === EXTENDED_BYTES) {
      const extended = Buffer.from(secret);
      const publicKey = extendedPublicKey(extended);
      this.publicKey = Buffer.from(publicKey);
      this.#sign = (message) => signExtended(extended, publicKey, message);
    } else {
      const key = createPrivateKey({ key: Buffer.concat([PRIVATE_PREFIX, secret]), format: "der", type: "pkcs8" });
      this.publicKey = Buffer.from(createPublicKey(key).export({ format: "jwk" }).x ?? "", "base64url");
      this.#sign = (message) => sign(null, message, key);
    }
    this.hash = keyHashOf(this.publicKey);
  }

  sign(message: Uint8Array): Buffer {
    return this.#sign(message);
  }
}
