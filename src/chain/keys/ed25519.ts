// Signing with an extended Ed25519 key (BIP32-Ed25519), which is a scalar with no seed behind it. Node signs only from
// a seed, so this takes RFC 8032's steps from there on.
import { createHash } from "node:crypto";
import { ed25519 } from "@noble/curves/ed25519.js";

const { BASE, Fn } = ed25519.Point;

export function fromLittleEndian(bytes: Uint8Array): bigint {
  return BigInt(`0x${Buffer.from(bytes).reverse().toString("hex")}`);
}

/** The lowest 32 bytes. */
export function toLittleEndian(n: bigint): Buffer {
  return Buffer.from(BigInt.asUintN(256, n).toString(16).padStart(64, "0"), "hex").reverse();
}

function timesBase(scalar: bigint): Buffer {
  const reduced = Fn.create(scalar);
  // The library refuses zero, which only a damaged key has.
  return Buffer.from((reduced === 0n ? ed25519.Point.ZERO : BASE.multiply(reduced)).toBytes());
}

function scalarOfHash(...parts: readonly Uint8Array[]): bigint {
  return Fn.create(fromLittleEndian(createHash("sha512").update(Buffer.concat(parts)).digest()));
}

/** `secret` starts with the scalar's 32 bytes. */
export function extendedPublicKey(secret: Uint8Array): Buffer {
  return timesBase(fromLittleEndian(secret.subarray(0, 32)));
}

/** `secret` is the scalar, and then the 32 bytes from which nonces are made. */
export function signExtended(secret: Uint8Array, publicKey: Uint8Array, message: Uint8Array): Buffer {
  const nonce = scalarOfHash(secret.subarray(32, 64), message);
  const commitment = timesBase(nonce);
  const proof = nonce + scalarOfHash(commitment, publicKey, message) * fromLittleEndian(secret.subarray(0, 32));
  return Buffer.concat([commitment, toLittleEndian(Fn.create(proof))]);
}
