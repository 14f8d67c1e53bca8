// Part of `npm run lint`: fails if the source has an import circle, or an import against the order of its folders.
import { fileURLToPath } from "node:url";
import { findImportErrors, readImports } from "./import-rules.js";

const graph = readImports(fileURLToPath(new URL("..", import.meta.url)));
const errors = findImportErrors(graph);
console.log(errors.length > 0 ? errors.join("\n") : `The imports of ${graph.size} files run one way.`);
process.exitCode = errors.length > 0 ? 1 : 0;
