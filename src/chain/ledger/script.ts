import { apply_params_to_script } from "@lucid-evolution/uplc";
import { bytesFromHex, MAJOR, readCbor } from "./cbor-reader.js";
import { bytes, list } from "./cbor-writer.js";
import { LANGUAGE, scriptHashOf } from "./crypto.js";
import { type Data, encodeData } from "./plutus-data.js";

/** A Plutus V3 script. */
export interface Script {
  readonly hash: string;
  /** As in a blueprint: the flat program, wrapped once as CBOR bytes, in hex. The ledger hashes and prices these bytes. */
  readonly code: string;
}

/** A program starts with its version, 1.0.0 or 1.1.0. */
const PROGRAM = /^010[01]00/;

function wrappedOnce(anyCode: string): string {
  let program = bytesFromHex(anyCode);
  while ((program[0] ?? 0) >> 5 === MAJOR.bytes) program = readCbor(program).bytes();
  const hex = program.toString("hex");
  if (!PROGRAM.test(hex)) throw new Error("This is not a Plutus program of a known version.");
  return bytes(hex);
}

/** Takes the program however many times it is wrapped, since libraries and services differ in that. */
export function scriptFrom(anyCode: string): Script {
  const code = wrappedOnce(anyCode);
  return { code, hash: scriptHashOf(LANGUAGE.plutusV3, code) };
}

export function applyParameters(code: string, parameters: readonly (Data | number)[]): Script {
  const encoded = list(parameters.map((data) => encodeData(typeof data === "number" ? BigInt(data) : data)));
  const [parameterBytes, codeBytes] = [bytesFromHex(encoded), bytesFromHex(wrappedOnce(code))];
  try {
    return scriptFrom(Buffer.from(apply_params_to_script(parameterBytes, codeBytes)).toString("hex"));
  } catch (error) {
    // The library throws strings.
    throw new Error(`A validator's code cannot be read: ${String(error)}`);
  }
}

export function scriptBytes(script: Script): number {
  return script.code.length / 2;
}
