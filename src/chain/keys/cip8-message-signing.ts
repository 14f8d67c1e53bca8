// Message signing as CIP-30's `signData` does it: COSE_Sign1 with Ed25519.
// Mesh's `checkSignature` is not used, because it accepts the stake key's signature for anyone's payment key.
import type { KeyAddress } from "../ledger/address.js";
import { ifReadable, readUntrusted } from "../ledger/cbor-reader.js";
import { bytes, FALSE, integer, list, map, record, text } from "../ledger/cbor-writer.js";
import { blake2b, isSignedBy, keyHashOf } from "../ledger/crypto.js";
import type { SigningKey } from "./signing-key.js";

export interface DataSignature {
  /** COSE_Sign1, in hex. */
  readonly signature: string;
  /** COSE_Key, in hex. */
  readonly key: string;
}

const COSE_SIGN1_TAG = 18;
const HEADER_ALGORITHM = 1;
const KEY = { type: 1, algorithm: 3, curve: -1, publicKey: -2 } as const;
const [OCTET_KEY_PAIR, EDDSA, ED25519] = [1, -8, 6];

function signedBytes(protectedHeader: string, payload: string): Buffer {
  return Buffer.from(list([text("Signature1"), bytes(protectedHeader), bytes(""), bytes(payload)]), "hex");
}

function publicKeyIn(coseKey: string): Buffer | undefined {
  const entries = readUntrusted(coseKey).entries();
  return entries.find(([label]) => label.isInteger && label.integer() === BigInt(KEY.publicKey))?.[1].bytes();
}

/**
 * Whether the address's *payment* key signed exactly this message, plainly or, as hardware wallets do, by its hash.
 * Anyone can pair their own stake key with someone else's payment key, so a stake key's signature proves nothing.
 */
export function provesPaymentKey(address: KeyAddress, message: string, { signature, key }: DataSignature): boolean {
  const proves = (): boolean => {
    const publicKey = publicKeyIn(key);
    if (!publicKey || keyHashOf(publicKey) !== address.paymentKey) return false;

    // Nothing signs the unprotected header, and we bring the payload ourselves.
    const sign1 = readUntrusted(signature).untagged(COSE_SIGN1_TAG);
    const [protectedHeader, ed25519] = [sign1.at(0).hex(), sign1.at(3).bytes()];
    const plain = Buffer.from(message);
    return [plain.toString("hex"), blake2b(plain, 28)].some((payload) =>
      isSignedBy(publicKey, signedBytes(protectedHeader, payload), ed25519),
    );
  };
  return ifReadable(proves) ?? false;
}

export function signData(key: SigningKey, addressHex: string, payload: Uint8Array): DataSignature {
  const payloadHex = Buffer.from(payload).toString("hex");
  const protectedHeader = map([
    [integer(HEADER_ALGORITHM), integer(EDDSA)],
    [text("address"), bytes(addressHex)],
  ]);
  const ed25519 = key.sign(signedBytes(protectedHeader, payloadHex)).toString("hex");
  return {
    signature: list([bytes(protectedHeader), map([[text("hashed"), FALSE]]), bytes(payloadHex), bytes(ed25519)]),
    key: record([
      [KEY.type, integer(OCTET_KEY_PAIR)],
      [KEY.algorithm, integer(EDDSA)],
      [KEY.curve, integer(ED25519)],
      [KEY.publicKey, bytes(key.publicKey.toString("hex"))],
    ]),
  };
}
