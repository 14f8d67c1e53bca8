// Message signing as CIP-30's `signData` does it: COSE_Sign1 with Ed25519.
import { cst } from "@meshsdk/core";
import type { KeyAddress } from "./address.js";
import { blake2b, isSignedBy, keyHashOf, type SigningKey } from "./keys.js";

export interface DataSignature {
  /** COSE_Sign1, in hex. */
  readonly signature: string;
  /** COSE_Key, in hex. */
  readonly key: string;
}

const { CborReader, CborReaderState, CborWriter } = cst.Serialization;

const PUBLIC_KEY_LABEL = -2;
const COSE_SIGN1_TAG = /^d2/i;

function signedBytes(protectedHeader: Uint8Array, payload: Uint8Array): Uint8Array {
  return new CborWriter()
    .writeStartArray(4)
    .writeTextString("Signature1")
    .writeByteString(protectedHeader)
    .writeByteString(new Uint8Array())
    .writeByteString(payload)
    .encode();
}

function publicKeyIn(coseKey: string): Uint8Array | undefined {
  const reader = new CborReader(cst.HexBlob(coseKey));
  reader.readStartMap();
  while (reader.peekState() !== CborReaderState.EndMap) {
    const isNegative = reader.peekState() === CborReaderState.NegativeInteger;
    if (isNegative && reader.readInt() === BigInt(PUBLIC_KEY_LABEL)) return reader.readByteString();
    if (!isNegative) reader.skipValue();
    reader.skipValue();
  }
  return undefined;
}

/**
 * Whether the address's *payment* key signed exactly this message, plainly or, as hardware wallets do, by its hash.
 * Anyone can pair their own stake key with someone else's payment key, so a stake key's signature proves nothing.
 */
export function provesPaymentKey(address: KeyAddress, message: string, { signature, key }: DataSignature): boolean {
  try {
    const publicKey = publicKeyIn(key);
    if (!publicKey || keyHashOf(publicKey) !== address.paymentKey) return false;

    const reader = new CborReader(cst.HexBlob(signature.replace(COSE_SIGN1_TAG, "")));
    reader.readStartArray();
    const protectedHeader = reader.readByteString();
    // Nothing signs the unprotected header, and we bring the payload ourselves.
    reader.skipValue();
    reader.skipValue();
    const ed25519 = reader.readByteString();

    const plain = Buffer.from(message);
    const hashed = Buffer.from(blake2b(plain, 28), "hex");
    return [plain, hashed].some((payload) => isSignedBy(publicKey, signedBytes(protectedHeader, payload), ed25519));
  } catch {
    return false;
  }
}

const [ALGORITHM, EDDSA] = [1, -8];

export function signData(key: SigningKey, addressHex: string, payload: Uint8Array): DataSignature {
  const protectedHeader = new CborWriter()
    .writeStartMap(2)
    .writeInt(ALGORITHM)
    .writeInt(EDDSA)
    .writeTextString("address")
    .writeByteString(Buffer.from(addressHex, "hex"))
    .encode();
  const signature = new CborWriter()
    .writeStartArray(4)
    .writeByteString(protectedHeader)
    .writeStartMap(1)
    .writeTextString("hashed")
    .writeBoolean(false)
    .writeByteString(payload)
    .writeByteString(key.sign(signedBytes(protectedHeader, payload)))
    .encodeAsHex();
  return { signature, key: cst.getCoseKeyFromPublicKey(key.publicKey.toString("hex")).toString("hex") };
}
