import { createPrivateKey, createPublicKey, sign } from "node:crypto";
import type { cst } from "@meshsdk/core";
import { keyHashOf } from "../ledger/crypto.js";
import { mesh } from "../ledger/load-mesh.js";

// The DER that precedes a raw Ed25519 key (RFC 8410).
const PRIVATE_PREFIX = Buffer.from("302e020100300506032b657004220420", "hex");

export class SigningKey {
  readonly publicKey: Buffer;
  readonly hash: string;
  readonly sign: (message: Uint8Array) => Buffer;

  /** `secret` is a seed of 32 bytes, with which Node signs, or one of Mesh's extended keys, with which Mesh does. */
  constructor(secret: Uint8Array | cst.Ed25519PrivateKey) {
    if (secret instanceof Uint8Array) {
      const key = createPrivateKey({ key: Buffer.concat([PRIVATE_PREFIX, secret]), format: "der", type: "pkcs8" });
      this.publicKey = Buffer.from(createPublicKey(key).export({ format: "jwk" }).x ?? "", "base64url");
      this.sign = (message) => sign(null, message, key);
    } else {
      this.publicKey = Buffer.from(secret.toPublic().bytes());
      this.sign = (message) => Buffer.from(secret.sign(mesh().cst.HexBlob.fromBytes(message)).bytes());
    }
    this.hash = keyHashOf(this.publicKey);
  }
}
