import { readdirSync, readFileSync } from "node:fs";
import { Program } from "@helios-lang/compiler";
import { makeUplcProgramV3 } from "@helios-lang/uplc";
import { cst } from "@meshsdk/core";

const ONCHAIN = new URL("../onchain/", import.meta.url);

export const BLUEPRINT_URL = new URL("plutus.json", ONCHAIN);

function sourcesIn(folder: URL): Map<string, string> {
  const names = readdirSync(folder).filter((name) => name.endsWith(".hl"));
  return new Map(names.sort().map((name) => [name.slice(0, -3), readFileSync(new URL(name, folder), "utf8")]));
}

/** Each validator's source, by its title in the blueprint. */
export function validatorSources(): Map<string, string> {
  return sourcesIn(ONCHAIN);
}

/** Gives a blueprint's `compiledCode`. With `traced`, a refusal names the check that made it, at several times the size. */
export function compile(source: string, { traced = false } = {}): string {
  const moduleSources = [...sourcesIn(new URL("lib/", ONCHAIN)).values()];
  const { root } = new Program(source, { moduleSources }).compile(!traced);
  const flat = Uint8Array.from(makeUplcProgramV3(root).toFlat());
  return new cst.CborWriter().writeByteString(flat).encodeAsHex();
}
