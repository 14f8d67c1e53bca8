import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { findImportErrors, readImports } from "../../scripts/import-rules.js";
import { scratchFolder } from "../support/folders.js";

function errorsIn(files: Record<string, string>) {
  const root = scratchFolder();
  mkdirSync(join(root, "commands"));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  return findImportErrors(readImports(root));
}

test.each([
  ["a type", 'import type { A } from "./a.js";'],
  ["a list of several lines", 'import {\n  a,\n  b,\n} from "./a.js";'],
  ["a re-export", 'export * from "./a.js";'],
  ["a dynamic import", 'await import("./a.js");'],
  ["a bare import", 'import "./a.js";'],
])("a circle of files is found when it is closed by %s", (_how, text) => {
  expect(errorsIn({ "src/game/a.ts": 'import { b } from "./b.js";', "src/game/b.ts": text })).toEqual([
    "Files in a circle: src/game/a.ts -> src/game/b.ts -> src/game/a.ts",
  ]);
});

test("a circle of folders is found although no files are in a circle", () => {
  const files = {
    "src/chat/one/a.ts": 'import { b } from "../two/b.js";',
    "src/chat/one/c.ts": "",
    "src/chat/two/b.ts": 'import { c } from "../one/c.js";',
  };
  expect(errorsIn(files)).toEqual(["Folders in a circle: src/chat/one -> src/chat/two -> src/chat/one"]);
});

test.each([
  ["src/game/a.ts", "../store/b.js", "src/store/b.ts"],
  ["src/service/pipeline/a.ts", "../autopilot/b.js", "src/service/autopilot/b.ts"],
  ["src/service/pipeline/a.ts", "../../schemas/transfer-action.js", "src/schemas/transfer-action.ts"],
])("%s may not import %s", (file, specifier, target) => {
  expect(errorsIn({ [file]: `import { b } from "${specifier}";`, [target]: "" })).toEqual([
    `${file} may not import ${target}`,
  ]);
});

test("what a browser loads may not import Node's modules, and the store may", () => {
  const text = 'import { join } from "node:path";';
  expect(errorsIn({ "src/client/a.ts": text, "src/store/a.ts": text })).toEqual([
    "src/client/a.ts may not import node:path",
  ]);
});
