import { applyParamsToScript, cst } from "@meshsdk/core";
import { type Data, encodeData } from "./data.js";

/** A Plutus V3 script. */
export interface Script {
  readonly hash: string;
  /** As in a blueprint: the flat program, wrapped once as CBOR bytes, in hex. The ledger hashes and prices these bytes. */
  readonly code: string;
}

/** Takes the program however many times it is wrapped, since libraries and services differ in that. */
export function scriptFrom(anyCode: string): Script {
  const code = cst.normalizePlutusScript(anyCode, "SingleCBOR");
  return { code, hash: new cst.PlutusV3Script(cst.HexBlob(code)).hash() };
}

export function applyParameters(code: string, parameters: readonly (Data | number)[]): Script {
  const encoded = parameters.map((data) => encodeData(typeof data === "number" ? BigInt(data) : data));
  return scriptFrom(applyParamsToScript(code, encoded, "CBOR"));
}

/** The form that Mesh's builder takes. */
export function doubleWrapped(script: Script): string {
  return new cst.PlutusV3Script(cst.HexBlob(script.code)).toCbor();
}

export function scriptBytes(script: Script): number {
  return script.code.length / 2;
}
