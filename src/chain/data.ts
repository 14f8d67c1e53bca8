import { cst } from "@meshsdk/core";

/** The part of Plutus data that the game uses. A string is bytes, in hex. */
export type Data = bigint | string | { readonly tag: number; readonly fields: readonly Data[] };

/** `constr(0, a, b)` is the `C0[a, b]` of the protocol's description. */
export function constr(tag: number, ...fields: readonly (Data | number)[]): Data {
  return { tag, fields: fields.map((field) => (typeof field === "number" ? BigInt(field) : field)) };
}

function toPlutus(data: Data): cst.PlutusData {
  if (typeof data === "bigint") return cst.PlutusData.newInteger(data);
  if (typeof data === "string") return cst.PlutusData.newBytes(Buffer.from(data, "hex"));
  const fields = new cst.PlutusList();
  for (const field of data.fields) fields.add(toPlutus(field));
  return cst.PlutusData.newConstrPlutusData(new cst.ConstrPlutusData(BigInt(data.tag), fields));
}

export function encodeData(data: Data): string {
  return toPlutus(data).toCbor();
}

/** Deep enough for an address inside a datum. */
const MAX_DEPTH = 6;

/** A field that is a list, a map, or nested too deep is `undefined`. */
export type Decoded = bigint | string | undefined | { readonly tag: number; readonly fields: readonly Decoded[] };

function fromPlutus(data: cst.PlutusData, depth: number): Decoded {
  const [record, bytes] = [data.asConstrPlutusData(), data.asBoundedBytes()];
  if (bytes) return Buffer.from(bytes).toString("hex");
  if (!record || depth === 0) return data.asInteger();
  const list = record.getData();
  const fields = Array.from({ length: list.getLength() }, (_, index) => fromPlutus(list.get(index), depth - 1));
  return { tag: Number(record.getAlternative()), fields };
}

/** The fields of `C<tag>[...]`. Anything else gives no fields. */
export function fieldsOf(data: Decoded, tag = 0): readonly Decoded[] {
  return typeof data === "object" && data.tag === tag ? data.fields : [];
}

export function decodeFields(cbor: string | undefined, tag = 0): readonly Decoded[] {
  try {
    return fieldsOf(fromPlutus(cst.PlutusData.fromCbor(cst.HexBlob(cbor ?? "")), MAX_DEPTH), tag);
  } catch {
    return [];
  }
}

/**
 * A game object's datum, to write back unchanged. Scripts cannot see how it was encoded, so whoever wrote it last may
 * have padded it to make the next player pay for the bytes.
 */
export function unpadded(cbor: string | undefined): string | undefined {
  const fields = decodeFields(cbor).filter((field) => typeof field === "bigint" || typeof field === "string");
  const plain = encodeData(constr(0, ...fields));
  // Never longer than it was, since a pellet's ADA may not grow.
  return cbor !== undefined && plain.length < cbor.length ? plain : cbor;
}
