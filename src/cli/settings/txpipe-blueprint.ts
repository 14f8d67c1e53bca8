import { readFileSync } from "node:fs";
import { type Blueprint, codeOf, parseBlueprint } from "../../chain/blueprint.js";
import { decodeText } from "../../files/user-files.js";

/** Reads the file that ASTERIA_BLUEPRINT names. */
export function readTxPipeBlueprint(path: string): Blueprint {
  try {
    const blueprint = parseBlueprint(decodeText(readFileSync(path)));
    for (const name of ["asteria", "spacetime", "pellet", "deploy"]) codeOf(blueprint, name);
    return blueprint;
  } catch (error) {
    const cause =
      error instanceof Error && error.name !== "ZodError" ? error.message : "It lists no compiled validators.";
    throw new Error(`ASTERIA_BLUEPRINT must be the path of a CIP-57 blueprint in TxPipe's edition. ${cause}`);
  }
}
