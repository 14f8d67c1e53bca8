// Reads untrusted CBOR (RFC 8949), in time and memory proportional to its length. Each item keeps its original bytes,
// because Cardano hashes the bytes and not their meaning.
// Mesh's reader is not used, because it is recursive and has no limit on depth or size.

export const MAJOR = { uint: 0, negative: 1, bytes: 2, text: 3, list: 4, map: 5, tag: 6, simple: 7 } as const;
export const TAG = { bignum: 2, negativeBignum: 3, embedded: 24, set: 258 } as const;

/** How deep a stranger's CBOR may nest. Other libraries, to which we pass it on, read it by recursion. */
export const MAX_DEPTH = 64;

const INDEFINITE = 31;
const BREAK = 0xff;
const [FALSE, TRUE, NULL] = [0xf4, 0xf5, 0xf6];
const NO_ITEMS: Item[] = [];

export class CborError extends Error {
  override readonly name = "CborError";

  constructor(readonly why: "not-hex" | "malformed" | "too-deep" | "too-large") {
    super(`Unreadable CBOR: ${why}.`);
  }
}

export function malformed(): never {
  throw new CborError("malformed");
}

/** One value. Asking for it as something that it is not throws `CborError`. */
export class Item {
  constructor(
    private readonly source: Buffer,
    private readonly start: number,
    public end: number,
    readonly major: number,
    /** The number in its head: a value, a tag or a length. -1 for an indefinite length. Inexact past 2^53. */
    readonly argument: number,
    /** A list's items, a map's keys and values in turn, a tag's content, or the chunks of a string. */
    readonly items: Item[],
  ) {}

  /** As it was written. */
  get raw(): Buffer {
    return this.source.subarray(this.start, this.end);
  }

  /** As it was written, in hex. */
  get cbor(): string {
    return this.source.toString("hex", this.start, this.end);
  }

  get isNull(): boolean {
    return this.source[this.start] === NULL;
  }

  get isInteger(): boolean {
    return this.major <= MAJOR.negative || this.hasTag(TAG.bignum) || this.hasTag(TAG.negativeBignum);
  }

  hasTag(tag: number): boolean {
    return this.major === MAJOR.tag && this.argument === tag;
  }

  /** What is under this tag, or the item itself if it has no such tag. */
  untagged(tag: number): Item {
    return (this.hasTag(tag) && this.items[0]) || this;
  }

  boolean(): boolean {
    return this.source[this.start] === TRUE || (this.source[this.start] === FALSE ? false : malformed());
  }

  /** A whole number that is not negative, such as an index or a slot. */
  number(): number {
    return this.major === MAJOR.uint ? this.argument : malformed();
  }

  integer(): bigint {
    if (!this.isInteger) malformed();
    const isNegative = this.major === MAJOR.negative || this.hasTag(TAG.negativeBignum);
    let magnitude: bigint;
    if (this.major === MAJOR.tag) magnitude = BigInt(`0x0${this.untagged(this.argument).hex()}`);
    else if (Number.isSafeInteger(this.argument)) magnitude = BigInt(this.argument);
    else magnitude = this.source.readBigUInt64BE(this.start + 1);
    return isNegative ? -1n - magnitude : magnitude;
  }

  /** A byte string's content. */
  bytes(): Buffer {
    if (this.major !== MAJOR.bytes) malformed();
    if (this.argument < 0) return Buffer.concat(this.items.map((chunk) => chunk.bytes()));
    return this.source.subarray(this.end - this.argument, this.end);
  }

  /** A byte string's content in hex, which must be of this many bytes if a length is given. */
  hex(length?: number): string {
    const isWhole = this.major === MAJOR.bytes && this.argument >= 0;
    const hex = isWhole
      ? this.source.toString("hex", this.end - this.argument, this.end)
      : this.bytes().toString("hex");
    return length === undefined || hex.length === 2 * length ? hex : malformed();
  }

  /** A list, or a set with or without its tag. */
  list(): readonly Item[] {
    const { major, items } = this.untagged(TAG.set);
    return major === MAJOR.list ? items : malformed();
  }

  at(index: number): Item {
    return this.list()[index] ?? malformed();
  }

  entries(): [Item, Item][] {
    if (this.major !== MAJOR.map) malformed();
    const entries: [Item, Item][] = [];
    for (let at = 0; at < this.items.length; at += 2) {
      entries.push([this.items[at] ?? malformed(), this.items[at + 1] ?? malformed()]);
    }
    return entries;
  }

  /** A map with numbers for keys, as the ledger's records are. No key may come twice. */
  fields(): Map<number, Item> {
    const fields = new Map(this.entries().map(([key, value]) => [key.number(), value]));
    return fields.size * 2 === this.items.length ? fields : malformed();
  }
}

function headAt(source: Buffer, start: number): Item {
  const first = source[start] ?? malformed();
  const [major, info] = [first >> 5, first & 31];
  const isString = major === MAJOR.bytes || major === MAJOR.text;
  const isContainer = major === MAJOR.list || major === MAJOR.map;
  if (info === INDEFINITE && (isString || isContainer)) return new Item(source, start, start + 1, major, -1, []);
  if (info > 27) malformed();

  let end = start + 1 + (info < 24 ? 0 : 1 << (info - 24));
  let argument = info < 24 ? info : 0;
  for (let at = start + 1; at < end; at++) argument = argument * 256 + (source[at] ?? malformed());
  if (isString) end += argument;
  if (end > source.length) malformed();
  return new Item(source, start, end, major, argument, isContainer || major === MAJOR.tag ? [] : NO_ITEMS);
}

function isFull({ major, argument, items }: Item): boolean {
  if (argument < 0) return false;
  if (major === MAJOR.tag) return items.length === 1;
  return major === MAJOR.list ? items.length === argument : major !== MAJOR.map || items.length === 2 * argument;
}

export function bytesFromHex(hex: string): Buffer {
  // Node stops at the first character that is not hex, but sees only the low byte of each.
  const bytes = Buffer.from(hex, "hex");
  if (bytes.length * 2 !== hex.length || Buffer.byteLength(hex) !== hex.length) throw new CborError("not-hex");
  return bytes;
}

/** Reads exactly one item, given as bytes or in hex. Lists, maps and tags each count as a level. Throws `CborError`. */
export function readCbor(input: string | Buffer, maxDepth = Number.POSITIVE_INFINITY): Item {
  const source = typeof input === "string" ? bytesFromHex(input) : input;
  const open: Item[] = [];
  for (let at = 0; ; ) {
    const parent = open[open.length - 1];
    let item: Item | undefined;
    if (parent && parent.argument < 0 && source[at] === BREAK) {
      if (parent.major === MAJOR.map && parent.items.length % 2 !== 0) malformed();
      item = open.pop();
      at++;
    } else {
      item = headAt(source, at);
      at = item.end;
      if (parent && parent.major < MAJOR.list && (item.major !== parent.major || item.argument < 0)) malformed();
      if (!isFull(item)) {
        if (open.push(item) > maxDepth) throw new CborError("too-deep");
        continue;
      }
    }
    while (item) {
      item.end = at;
      const holder = open[open.length - 1];
      if (!holder) return at === source.length ? item : malformed();
      holder.items.push(item);
      item = isFull(holder) ? open.pop() : undefined;
    }
  }
}

/** No transaction on Cardano is longer, and so no part of one. */
const MAX_BYTES = 16_384;

/** As `readCbor`, within the limits for what a stranger sends. */
export function readUntrusted(hex: string): Item {
  if (hex.length > 2 * MAX_BYTES) throw new CborError("too-large");
  return readCbor(hex, MAX_DEPTH);
}

/** What `read` gives, or nothing if it meets CBOR that is not what it expects. */
export function ifReadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof CborError) return undefined;
    throw error;
  }
}
