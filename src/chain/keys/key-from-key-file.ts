// From a key file to its key and address. Importing this module loads Mesh, so import it only when a key is needed.
import { keyAddress } from "../ledger/address.js";
import { mesh } from "../ledger/load-mesh.js";
import type { Network } from "../ledger/networks-and-slots.js";
import { type KeyFileFault, type KeySecret, parseKeyFile } from "./key-file-format.js";
import { SigningKey } from "./signing-key.js";

const { cst, mnemonicToEntropy } = mesh();
// Mesh's extended keys run on WebAssembly, which is compiled in the background.
await cst.Crypto.ready();

export interface KeyRing {
  /** The payment key. */
  readonly key: SigningKey;
  addressOn(network: Network): string;
}

export type KeyFileRefusal = { readonly refused: "bad-key-file" } & KeyFileFault;

function ringOf(key: SigningKey, stakeKeyHash?: string): KeyRing {
  return { key, addressOn: (network) => keyAddress(network, key.hash, stakeKeyHash) };
}

/** Mesh does not export its word list, but it reports an unknown word before it reports that a phrase is too short. */
function isUnknownWord(word: string): boolean {
  try {
    mnemonicToEntropy(`${word} ${word} ${word}`);
    return false;
  } catch (error) {
    return error instanceof Error && error.message === "Invalid mnemonic";
  }
}

/** The first keys of the first account (CIP-1852), under the Icarus root key (CIP-3). */
function fromWords(words: readonly string[]): KeyRing | KeyFileFault {
  let entropy: string;
  try {
    entropy = mnemonicToEntropy(words.join(" "));
  } catch {
    const unknown = words.findIndex(isUnknownWord);
    return unknown < 0 ? { why: "bad-checksum" } : { why: "unknown-word", position: unknown + 1 };
  }
  const { paymentKey, stakeKey } = cst.buildKeys(cst.buildBip32PrivateKey(entropy).hex(), 0);
  return ringOf(new SigningKey(paymentKey), new SigningKey(stakeKey).hash);
}

function fromExtendedKey(extendedKey: Buffer, publicKey: Buffer): KeyRing | KeyFileFault {
  try {
    const key = new SigningKey(cst.Ed25519PrivateKey.fromExtendedBytes(extendedKey));
    // No valid key has its top bit set. Mesh would ignore that bit in the public key, and use it in signatures.
    if (extendedKey.readUInt8(31) < 0x80 && key.publicKey.equals(publicKey)) return ringOf(key);
  } catch {
    // Mesh throws for a key of zero.
  }
  return { why: "damaged-key" };
}

function fromSecret(secret: KeySecret): KeyRing | KeyFileFault {
  if ("seed" in secret) return ringOf(new SigningKey(secret.seed));
  return "words" in secret ? fromWords(secret.words) : fromExtendedKey(secret.extendedKey, secret.publicKey);
}

/**
 * Reads a payment signing key of cardano-cli, whose address has no stake part, or a recovery phrase in English, whose
 * address is the first that a wallet shows. A refusal quotes nothing from the file.
 */
export function readKeyFile(file: Uint8Array): KeyRing | KeyFileRefusal {
  const secret = parseKeyFile(file);
  const result = "why" in secret ? secret : fromSecret(secret);
  return "why" in result ? { refused: "bad-key-file", ...result } : result;
}
