// Converts an address between its bytes (CIP-19) and its text, and changes neither. Mesh's conversion is not used,
// because it rewrites unusual pointer and Byron addresses, and accepts a prefix that names the wrong network.
import { base58, bech32 } from "@scure/base";
import { LRUCache } from "lru-cache";
import { malformed, readCbor, TAG } from "./cbor-reader.js";

const KIND = { byron: 8, reward: 14 } as const;

const HASH_HEX = 56;
const BYRON_NETWORK_FIELD = 2;
/** More than the longest address of any era, so that base58, whose time is quadratic, stays quick. */
const MAX_CHARACTERS = 1023;

// The same few addresses come again and again, and their checksums are most of the work of reading an output.
const KEPT_ADDRESSES = 2000;
const texts = new LRUCache<string, string>({ max: KEPT_ADDRESSES, memoMethod: encode });
const hexes = new LRUCache<string, string>({ max: KEPT_ADDRESSES, memoMethod: decode });

const kindOf = (hex: string): number => Number.parseInt(hex.charAt(0), 16);

function prefixOf(hex: string): string {
  return (kindOf(hex) >= KIND.reward ? "stake" : "addr") + (hex.charAt(1) === "0" ? "_test" : "");
}

function encode(hex: string): string {
  const bytes = Buffer.from(hex, "hex");
  return kindOf(hex) === KIND.byron ? base58.encode(bytes) : bech32.encode(prefixOf(hex), bech32.toWords(bytes), false);
}

function decode(text: string): string {
  const isBech32 = /^(addr|stake)/i.test(text);
  if (text.length <= MAX_CHARACTERS) {
    const hex = Buffer.from(isBech32 ? bech32.decodeToBytes(text, false).bytes : base58.decode(text)).toString("hex");
    if (isBech32 ? text.toLowerCase().startsWith(`${prefixOf(hex)}1`) : kindOf(hex) === KIND.byron) return hex;
  }
  throw new Error("This is not a Cardano address.");
}

/** Bech32, or base58 for a Byron address. Throws `CborError` for bytes that are no address. */
export function addressText(hex: string): string {
  if (hex.length < 2 + HASH_HEX || hex.length > MAX_CHARACTERS) malformed();
  return texts.memo(hex);
}

/** The reverse of `addressText`. Throws for any other text. */
export function addressHex(text: string): string {
  return hexes.memo(text);
}

/** Throws `CborError` for a Byron address that cannot be read. */
export function networkIdOf(hex: string): number {
  if (kindOf(hex) !== KIND.byron) return Number.parseInt(hex.charAt(1), 16);
  const attributes = readCbor(readCbor(hex).at(0).untagged(TAG.embedded).bytes()).at(1).fields();
  return attributes.has(BYRON_NETWORK_FIELD) ? 0 : 1;
}
