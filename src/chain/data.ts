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

/** The fields of a flat `C0[...]`, which every datum of the game is. Anything else gives no fields. */
export function decodeFields(cbor: string | undefined): (bigint | string | undefined)[] {
  try {
    const record = cst.PlutusData.fromCbor(cst.HexBlob(cbor ?? "")).asConstrPlutusData();
    if (record?.getAlternative() !== 0n) return [];
    const fields = record.getData();
    return Array.from({ length: fields.getLength() }, (_, index) => {
      const bytes = fields.get(index).asBoundedBytes();
      return bytes ? Buffer.from(bytes).toString("hex") : fields.get(index).asInteger();
    });
  } catch {
    return [];
  }
}
