// Recompiles onchain/plutus.json. With --check it writes nothing, and fails if the file is out of date.
import { readFileSync, writeFileSync } from "node:fs";
import { buildBlueprint } from "./blueprint.js";
import { BLUEPRINT_URL } from "./helios.js";

const compiled = `${JSON.stringify(buildBlueprint(), null, 2)}\n`;

if (!process.argv.includes("--check")) {
  writeFileSync(BLUEPRINT_URL, compiled);
  console.log("Wrote onchain/plutus.json.");
} else if (readFileSync(BLUEPRINT_URL, "utf8") === compiled) {
  console.log("onchain/plutus.json matches the validators.");
} else {
  console.error("onchain/plutus.json differs from what the validators compile to. Run `npm run onchain:build`.");
  process.exitCode = 1;
}
