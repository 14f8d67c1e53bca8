// Reads the key that someone keeps in a file. Nothing from the file ever goes into a refusal or an error.
import { z } from "zod";
import { decodeLines } from "../../game/csv/text.js";
import { isRefusal } from "../../game/refusal.js";
import { keyAddress } from "../ledger/address.js";
import { ifReadable, readUntrusted } from "../ledger/cbor-reader.js";
import { bytes } from "../ledger/cbor-writer.js";
import type { Network } from "../ledger/network.js";
import { SigningKey } from "./keys.js";
import { keysFromWords, WORD_COUNTS } from "./mnemonic.js";

export const MAX_KEY_FILE_BYTES = 16 * 1024;

const PLAIN_TYPE = "PaymentSigningKeyShelley_ed25519";
const EXTENDED_TYPE = "PaymentExtendedSigningKeyShelley_ed25519_bip32";

export interface KeyRing {
  /** The payment key. */
  readonly key: SigningKey;
  /** Known only from a recovery phrase. */
  readonly stakeKeyHash: string | undefined;
  addressOn(network: Network): string;
}

type Cause =
  | { readonly why: "empty" | "not-text" | "bad-json" | "damaged-key" | "bad-checksum" | "bad-numbering" }
  | { readonly why: "verification-key" | "stake-key" | "other-key" | "not-a-key" }
  | { readonly why: "too-large"; readonly maxBytes: number }
  | { readonly why: "wrong-word-count"; readonly words: number }
  /** The first word is at position 1. */
  | { readonly why: "unknown-word"; readonly position: number };

export type KeyFileRefusal = { readonly refused: "bad-key-file" } & Cause;

function ringOf(key: SigningKey, stakeKeyHash?: string): KeyRing {
  return { key, stakeKeyHash, addressOn: (network) => keyAddress(network, key.hash, stakeKeyHash) };
}

const textEnvelope = z.object({ type: z.string().trim(), cborHex: z.string().trim() });

function fromCardanoCli(text: string): KeyRing | Cause {
  let json: unknown;
  try {
    // Word processors curl quotes.
    json = JSON.parse(text.replace(/[“”„]/g, '"'));
  } catch {
    return { why: "bad-json" };
  }
  const { data } = textEnvelope.safeParse(json);
  if (!data?.type.includes("Key")) return { why: "not-a-key" };
  if (data.type.includes("VerificationKey")) return { why: "verification-key" };
  if (/^Stake(Extended)?SigningKey/.test(data.type)) return { why: "stake-key" };
  if (data.type !== PLAIN_TYPE && data.type !== EXTENDED_TYPE) return { why: "other-key" };

  const secret = ifReadable(() => readUntrusted(data.cborHex).bytes());
  if (secret?.length !== (data.type === PLAIN_TYPE ? 32 : 128)) return { why: "damaged-key" };
  // An extended key's 64 bytes are followed by its public key and its chain code.
  const key = new SigningKey(secret.subarray(0, 64));
  const isWhole = data.type === PLAIN_TYPE || key.publicKey.equals(secret.subarray(64, 96));
  return isWhole ? ringOf(key) : { why: "damaged-key" };
}

/** Wallets show numbered words in columns, and a copy then runs 1, 13, 2, 14. The numbers give the order. */
function inNumberedOrder(tokens: readonly string[], words: readonly string[]): readonly string[] | undefined {
  const numbers = tokens.filter((token) => /^\d/.test(token)).map(Number);
  if (numbers.length !== words.length) return words;
  const first = Math.min(...numbers);
  const ordered = words.flatMap((_, at) => words[numbers.indexOf(first + at)] ?? []);
  return ordered.length === words.length ? ordered : undefined;
}

function fromPhrase(lines: readonly string[]): KeyRing | Cause {
  const text = lines.join("\n").normalize("NFKC").toLowerCase();
  if (/^\s*(\w+1[a-z\d]{50,}|[\da-f]{56,})\s*$/.test(text)) return { why: "not-a-key" };
  // A comment, or a label such as "Recovery phrase:", is no part of the phrase.
  const phrase = text.replace(/^[ \t]*(#(?![ \t]*\d).*|[\p{L} ]+[:=])/gmu, "");
  const tokens = phrase.match(/\p{L}+|\d+/gu) ?? [];
  const written = tokens.filter((token) => !/^\d/.test(token));
  if (!WORD_COUNTS.includes(written.length)) return { why: "wrong-word-count", words: written.length };
  const words = inNumberedOrder(tokens, written);
  if (!words) return { why: "bad-numbering" };
  const keys = keysFromWords(words);
  return "why" in keys ? keys : ringOf(keys.payment, keys.stake.hash);
}

function read(file: Uint8Array): KeyRing | Cause {
  if (file.length > MAX_KEY_FILE_BYTES) return { why: "too-large", maxBytes: MAX_KEY_FILE_BYTES };
  const lines = decodeLines(file);
  if (isRefusal(lines)) return { why: "not-text" };
  const text = lines.join("\n").replaceAll("\u00a0", " ").trim();
  if (text === "") return { why: "empty" };
  return text.startsWith("{") ? fromCardanoCli(text) : fromPhrase(lines);
}

/**
 * Reads a payment signing key of cardano-cli, whose address has no stake part, or a recovery phrase in English, whose
 * address is the first that a wallet shows.
 */
export function readKeyFile(file: Uint8Array): KeyRing | KeyFileRefusal {
  const result = read(file);
  return "why" in result ? { refused: "bad-key-file", ...result } : result;
}

/** The text of a `.skey` file as cardano-cli writes it. */
export function newKeyFile(random32: Uint8Array): string {
  if (random32.length !== 32) throw new RangeError("A key is made from 32 random bytes.");
  const cborHex = bytes(Buffer.from(random32).toString("hex"));
  return `${JSON.stringify({ type: PLAIN_TYPE, description: "Payment Signing Key", cborHex }, null, 4)}\n`;
}
