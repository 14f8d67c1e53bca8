// The text of a key file. Nothing from the file ever goes into a refusal or an error.
import { z } from "zod";
import { decodeLines } from "../../game/csv/decode-lines.js";
import { isRefusal } from "../../game/refusal.js";
import { ifReadable, readUntrusted } from "../ledger/cbor-reader.js";
import { bytes } from "../ledger/cbor-writer.js";

export const MAX_KEY_FILE_BYTES = 16 * 1024;

const WORD_COUNTS: readonly number[] = [12, 15, 18, 21, 24];
const PLAIN_TYPE = "PaymentSigningKeyShelley_ed25519";
const EXTENDED_TYPE = "PaymentExtendedSigningKeyShelley_ed25519_bip32";

/** What a key file holds. The words of a phrase are in lower case, and not yet checked against the word list. */
export type KeySecret =
  | { readonly seed: Buffer }
  | { readonly extendedKey: Buffer; readonly publicKey: Buffer }
  | { readonly words: readonly string[] };

export type KeyFileFault =
  | { readonly why: "empty" | "not-text" | "bad-json" | "damaged-key" | "bad-checksum" | "bad-numbering" }
  | { readonly why: "verification-key" | "stake-key" | "other-key" | "not-a-key" }
  | { readonly why: "too-large"; readonly maxBytes: number }
  | { readonly why: "wrong-word-count"; readonly words: number }
  /** The first word is at position 1. */
  | { readonly why: "unknown-word"; readonly position: number };

const cardanoCliFile = z.object({ type: z.string().trim(), cborHex: z.string().trim() });

function fromCardanoCli(text: string): KeySecret | KeyFileFault {
  let json: unknown;
  try {
    // Word processors curl quotes.
    json = JSON.parse(text.replace(/[“”„]/g, '"'));
  } catch {
    return { why: "bad-json" };
  }
  const { data } = cardanoCliFile.safeParse(json);
  if (!data?.type.includes("Key")) return { why: "not-a-key" };
  if (data.type.includes("VerificationKey")) return { why: "verification-key" };
  if (/^Stake(Extended)?SigningKey/.test(data.type)) return { why: "stake-key" };
  if (data.type !== PLAIN_TYPE && data.type !== EXTENDED_TYPE) return { why: "other-key" };

  const secret = ifReadable(() => readUntrusted(data.cborHex).bytes());
  if (secret?.length !== (data.type === PLAIN_TYPE ? 32 : 128)) return { why: "damaged-key" };
  if (data.type === PLAIN_TYPE) return { seed: secret };
  // An extended key's 64 bytes are followed by its public key and its chain code.
  return { extendedKey: secret.subarray(0, 64), publicKey: secret.subarray(64, 96) };
}

/** Wallets show numbered words in columns, and a copy then runs 1, 13, 2, 14. The numbers give the order. */
function inNumberedOrder(tokens: readonly string[], words: readonly string[]): readonly string[] | undefined {
  const numbers = tokens.filter((token) => /^\d/.test(token)).map(Number);
  if (numbers.length !== words.length) return words;
  const first = Math.min(...numbers);
  const ordered = words.flatMap((_, at) => words[numbers.indexOf(first + at)] ?? []);
  return ordered.length === words.length ? ordered : undefined;
}

function fromPhrase(lines: readonly string[]): KeySecret | KeyFileFault {
  const text = lines.join("\n").normalize("NFKC").toLowerCase();
  if (/^\s*(\w+1[a-z\d]{50,}|[\da-f]{56,})\s*$/.test(text)) return { why: "not-a-key" };
  // A comment, or a label such as "Recovery phrase:", is no part of the phrase.
  const phrase = text.replace(/^[ \t]*(#(?![ \t]*\d).*|[\p{L} ]+[:=])/gmu, "");
  const tokens = phrase.match(/\p{L}+|\d+/gu) ?? [];
  const written = tokens.filter((token) => !/^\d/.test(token));
  if (!WORD_COUNTS.includes(written.length)) return { why: "wrong-word-count", words: written.length };
  const words = inNumberedOrder(tokens, written);
  return words ? { words } : { why: "bad-numbering" };
}

/** Reads a payment signing key of cardano-cli, or a recovery phrase in English. It does not load Mesh. */
export function parseKeyFile(file: Uint8Array): KeySecret | KeyFileFault {
  if (file.length > MAX_KEY_FILE_BYTES) return { why: "too-large", maxBytes: MAX_KEY_FILE_BYTES };
  const lines = decodeLines(file);
  if (isRefusal(lines)) return { why: "not-text" };
  const text = lines.join("\n").replaceAll("\u00a0", " ").trim();
  if (text === "") return { why: "empty" };
  return text.startsWith("{") ? fromCardanoCli(text) : fromPhrase(lines);
}

/** The text of a `.skey` file as cardano-cli writes it. */
export function newKeyFile(random32: Uint8Array): string {
  if (random32.length !== 32) throw new RangeError("A key is made from 32 random bytes.");
  const cborHex = bytes(Buffer.from(random32).toString("hex"));
  return `${JSON.stringify({ type: PLAIN_TYPE, description: "Payment Signing Key", cborHex }, null, 4)}\n`;
}
