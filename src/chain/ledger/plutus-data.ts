import type { Data as MeshData } from "@meshsdk/core";
import { type Item, ifReadable, MAJOR, readCbor } from "./cbor-reader.js";
import { list, tagged } from "./cbor-writer.js";
import { mesh } from "./load-mesh.js";

/** The part of Plutus data that the game uses. A string is bytes, in hex. */
export type Data = bigint | string | { readonly tag: number; readonly fields: readonly Data[] };

/** `constr(0, a, b)` is the `C0[a, b]` of the protocol's description. */
export function constr(tag: number, ...fields: readonly (Data | number)[]): Data {
  return { tag, fields: fields.map((field) => (typeof field === "number" ? BigInt(field) : field)) };
}

function inMeshForm(data: Data): MeshData {
  return typeof data === "object" ? { alternative: data.tag, fields: data.fields.map(inMeshForm) } : data;
}

/** Encodes as Plutus does, with fields in lists of indefinite length. A parameterised script's hash depends on that. */
export function encodeData(data: Data): string {
  return mesh().cst.toPlutusData(inMeshForm(data)).toCbor();
}

function withDefiniteLists(item: Item): string {
  if (item.major === MAJOR.list) return list(item.items.map(withDefiniteLists));
  return item.major === MAJOR.tag ? tagged(item.argument, withDefiniteLists(item.untagged(item.argument))) : item.cbor;
}

/** CIP-21 allows no list of indefinite length in a redeemer. It does in a datum, which is inside a byte string. */
export function encodeRedeemer(data: Data): string {
  return withDefiniteLists(readCbor(encodeData(data)));
}

/** Plutus gives these constructors a CBOR tag each. Any other is written with its number, under `ANY_CONSTRUCTOR`. */
const TAG_RANGES = [
  { first: 0, last: 6, offset: 121 },
  { first: 7, last: 127, offset: 1273 },
];
const ANY_CONSTRUCTOR = 102;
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

/**
 * A game object's datum, to write back with the same meaning. Scripts cannot see how it was encoded, so whoever wrote
 * it last may have padded it to make the next player pay for the bytes. One that cannot be read whole stays as it is.
 */
export function unpadded(cbor: string | undefined): string | undefined {
  const fields = decodeFields(cbor);
  if (cbor === undefined || fields.length === 0 || !fields.every(isWhole)) return cbor;
  const plain = encodeData(constr(0, ...fields));
  // Never a longer one, which could need more ADA than the output may hold.
  return plain.length < cbor.length ? plain : cbor;
}
