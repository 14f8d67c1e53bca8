// Writes canonical CBOR (CIP-21) around parts that must keep their bytes, such as a datum or a signed body. Everything
// is hex. New transactions are written by Mesh, in build/serialise.ts.
import { MAJOR, TAG } from "./cbor-reader.js";

export const [FALSE, NULL] = ["f4", "f6"];

const MAX_ARGUMENT = 2n ** 64n - 1n;

export function head(major: number, argument: number | bigint): string {
  if (argument < 24) return ((major << 5) | Number(argument)).toString(16).padStart(2, "0");
  if (argument > MAX_ARGUMENT) throw new RangeError(`${argument} does not fit in 64 bits.`);
  const size = argument < 0x100 ? 0 : argument < 0x1_0000 ? 1 : argument < 0x1_0000_0000 ? 2 : 3;
  const digits = argument.toString(16).padStart(2 << size, "0");
  return ((major << 5) | (24 + size)).toString(16) + digits;
}

export function integer(value: number | bigint): string {
  return value < 0 ? head(MAJOR.negative, -1n - BigInt(value)) : head(MAJOR.uint, value);
}

export function bytes(hex: string): string {
  return head(MAJOR.bytes, hex.length / 2) + hex;
}

export function text(content: string): string {
  return head(MAJOR.text, Buffer.byteLength(content)) + Buffer.from(content).toString("hex");
}

export function list(items: readonly string[]): string {
  return head(MAJOR.list, items.length) + items.join("");
}

export function tagged(tag: number, item: string): string {
  return head(MAJOR.tag, tag) + item;
}

export function set(items: readonly string[]): string {
  return tagged(TAG.set, list(items));
}

/** Shorter keys come first, and those of one length in the order of their bytes. */
export function map(entries: readonly (readonly [string, string])[]): string {
  const sorted = entries.toSorted(([a], [b]) => a.length - b.length || (a < b ? -1 : 1));
  return head(MAJOR.map, sorted.length) + sorted.map(([key, value]) => key + value).join("");
}

/** A map with numbers for keys, as the ledger's records are. A field with no value is left out. */
export function record(fields: Iterable<readonly [number, string | undefined]>): string {
  return map([...fields].flatMap(([key, value]) => (value === undefined ? [] : [[integer(key), value] as const])));
}
