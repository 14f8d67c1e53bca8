import { type Item, ifReadable, MAJOR, readCbor, TAG } from "./cbor-reader.js";
import { bytes, integer, list, tagged } from "./cbor-writer.js";

/** The part of Plutus data that the game uses. A string is bytes, in hex. */
export type Data = bigint | string | { readonly tag: number; readonly fields: readonly Data[] };

/** `constr(0, a, b)` is the `C0[a, b]` of the protocol's description. */
export function constr(tag: number, ...fields: readonly (Data | number)[]): Data {
  return { tag, fields: fields.map((field) => (typeof field === "number" ? BigInt(field) : field)) };
}

/** Plutus gives these constructors a CBOR tag each. Any other is written with its number, under `ANY_CONSTRUCTOR`. */
const TAG_RANGES = [
  { first: 0, last: 6, offset: 121 },
  { first: 7, last: 127, offset: 1273 },
];
const ANY_CONSTRUCTOR = 102;
/** The ledger takes a datum's bytes in pieces of at most 64. */
const CHUNKS = /.{1,128}/g;
const WORD = 2n ** 64n;

function encodeBytes(hex: string): string {
  const chunks = hex.toLowerCase().match(CHUNKS) ?? [];
  return chunks.length > 1 ? `5f${chunks.map(bytes).join("")}ff` : bytes(chunks.join(""));
}

function encodeInteger(value: bigint): string {
  if (value >= -WORD && value < WORD) return integer(value);
  const digits = (value < 0n ? -1n - value : value).toString(16);
  return tagged(value < 0n ? TAG.negativeBignum : TAG.bignum, encodeBytes("0".repeat(digits.length % 2) + digits));
}

/** Encodes as Plutus does, with fields in lists of indefinite length. A parameterised script's hash depends on that. */
export function encodeData(data: Data): string {
  if (typeof data === "bigint") return encodeInteger(data);
  if (typeof data === "string") return encodeBytes(data);
  const fields = data.fields.length > 0 ? `9f${data.fields.map(encodeData).join("")}ff` : list([]);
  const range = TAG_RANGES.find(({ last }) => data.tag <= last);
  return range ? tagged(range.offset + data.tag, fields) : tagged(ANY_CONSTRUCTOR, list([integer(data.tag), fields]));
}

/** Deep enough for an address inside a datum. */
const MAX_DEPTH = 6;

/** A field that is a list, a map, or nested too deep is `undefined`. */
export type Decoded = bigint | string | undefined | { readonly tag: number; readonly fields: readonly Decoded[] };

function decode(item: Item, depth: number): Decoded {
  if (item.isInteger) return item.integer();
  if (item.major === MAJOR.bytes) return item.hex();
  if (item.major !== MAJOR.tag || depth === 0) return undefined;
  const { argument } = item;
  const content = item.untagged(argument);
  const decodeAll = (fields: Item) => fields.list().map((field) => decode(field, depth - 1));
  if (argument === ANY_CONSTRUCTOR) return { tag: content.at(0).number(), fields: decodeAll(content.at(1)) };
  const range = TAG_RANGES.find(({ first, last, offset }) => argument >= first + offset && argument <= last + offset);
  return range && { tag: argument - range.offset, fields: decodeAll(content) };
}

/** The fields of `C<tag>[...]`. Anything else gives no fields. */
export function fieldsOf(data: Decoded, tag = 0): readonly Decoded[] {
  return typeof data === "object" && data.tag === tag ? data.fields : [];
}

/** Takes any datum that the chain may hold, however deep. */
export function decodeFields(cbor: string | undefined, tag = 0): readonly Decoded[] {
  return fieldsOf(cbor ? ifReadable(() => decode(readCbor(cbor), MAX_DEPTH)) : undefined, tag);
}

function isWhole(data: Decoded): data is Data {
  return typeof data === "object" ? data.fields.every(isWhole) : data !== undefined;
}

/** Returns the shorter encoding, because a longer datum could need more ADA than the output may hold. */
function shorterOf(cbor: string | undefined, fields: readonly Data[]): string | undefined {
  const plain = encodeData(constr(0, ...fields));
  return cbor !== undefined && plain.length < cbor.length ? plain : cbor;
}

/**
 * A game object's datum, to write back unchanged. Scripts cannot see how it was encoded, so whoever wrote it last may
 * have padded it to make the next player pay for the bytes.
 */
export function unpadded(cbor: string | undefined): string | undefined {
  return shorterOf(
    cbor,
    decodeFields(cbor).filter((field) => typeof field === "bigint" || typeof field === "string"),
  );
}

/** The same for a datum with nested fields. One that cannot be read whole stays as it is. */
export function reencoded(cbor: string | undefined): string | undefined {
  const fields = decodeFields(cbor);
  return fields.length > 0 && fields.every(isWhole) ? shorterOf(cbor, fields) : cbor;
}
