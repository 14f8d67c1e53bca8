// A wallet's keys from its recovery phrase: CIP-3's Icarus root key, and CIP-1852's paths under it.
import { createHmac, pbkdf2Sync } from "node:crypto";
import { mnemonicToEntropy, validateMnemonic } from "@scure/bip39";
import { wordlist } from "@scure/bip39/wordlists/english.js";
import { extendedPublicKey, fromLittleEndian, toLittleEndian } from "./ed25519.js";
import { SigningKey } from "./keys.js";

export const WORD_COUNTS: readonly number[] = [12, 15, 18, 21, 24];

const HARDENED = 2 ** 31;
const FIRST_ACCOUNT = [HARDENED + 1852, HARDENED + 1815, HARDENED];
const [FIRST_PAYMENT_KEY, FIRST_STAKE_KEY] = [
  [0, 0],
  [2, 0],
];

/** A key is its scalar, its nonce key and its chain code, of 32 bytes each. */
function childOf(key: Buffer, index: number): Buffer {
  const isHardened = index >= HARDENED;
  const parent = isHardened ? key.subarray(0, 64) : extendedPublicKey(key);
  const digest = (domain: number): Buffer =>
    createHmac("sha512", key.subarray(64))
      .update(Buffer.concat([Buffer.of(domain), parent, toLittleEndian(BigInt(index)).subarray(0, 4)]))
      .digest();
  const offsets = digest(isHardened ? 0 : 2);
  return Buffer.concat([
    toLittleEndian(fromLittleEndian(key.subarray(0, 32)) + 8n * fromLittleEndian(offsets.subarray(0, 28))),
    toLittleEndian(fromLittleEndian(key.subarray(32, 64)) + fromLittleEndian(offsets.subarray(32))),
    digest(isHardened ? 1 : 3).subarray(32),
  ]);
}

/** The first account's first keys. `words` are in lower case, and as many as `WORD_COUNTS` allows. */
export function keysFromWords(
  words: readonly string[],
): { payment: SigningKey; stake: SigningKey } | { why: "bad-checksum" } | { why: "unknown-word"; position: number } {
  const unknown = words.findIndex((word) => !wordlist.includes(word));
  if (unknown >= 0) return { why: "unknown-word", position: unknown + 1 };
  const phrase = words.join(" ");
  if (!validateMnemonic(phrase, wordlist)) return { why: "bad-checksum" };
  const entropy = mnemonicToEntropy(phrase, wordlist);
  const root = pbkdf2Sync("", entropy, 4096, 96, "sha512");
  root.writeUInt8(root.readUInt8(0) & 0b1111_1000, 0);
  root.writeUInt8((root.readUInt8(31) & 0b0001_1111) | 0b0100_0000, 31);
  const account = FIRST_ACCOUNT.reduce(childOf, root);
  const keyAt = (path: readonly number[]): SigningKey => new SigningKey(path.reduce(childOf, account).subarray(0, 64));
  return { payment: keyAt(FIRST_PAYMENT_KEY), stake: keyAt(FIRST_STAKE_KEY) };
}
