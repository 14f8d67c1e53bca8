// Which folder may import which. docs/architecture.md has the same table, with what each folder holds.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";

/** Each source file, with the files and packages that it imports. Types count too. */
export type ImportGraph = ReadonlyMap<string, readonly string[]>;

const SERVICE_USERS = ["src/game", "src/schemas", "src/text", "src/service"];

/** A file goes by the first entry that holds it. "node:" allows Node's modules, so all that a browser loads lacks it. */
const MAY_IMPORT: Readonly<Record<string, readonly string[]>> = {
  "src/game": [],
  "src/art": [],
  "src/text": [],
  "src/files": ["node:"],
  "src/schemas": ["src/game"],
  "src/chain": ["src/game", "src/schemas", "node:"],
  "src/store": ["src/game", "src/schemas", "node:"],
  "src/render": ["src/game", "src/art", "node:"],
  // It knows no kind of transaction, no API key and no autopilot.
  "src/service/pipeline": [
    ...["src/service/core", "src/service/limits", "src/chain", "src/store", "src/text", "node:"],
    ...["src/game/board-types.ts", "src/game/refusal.ts", "src/game/transfer-limits.ts"],
    ...["src/schemas/action-schema.ts", "src/schemas/all-actions.ts"],
  ],
  "src/service": [...SERVICE_USERS, "src/chain", "src/store", "src/render", "node:"],
  "src/words": [...SERVICE_USERS, "node:"],
  "src/kinds": [...SERVICE_USERS, "src/words", "src/chain", "src/store", "node:"],
  "src/chat": [...SERVICE_USERS, "src/words", "src/web/signing-and-playground-protocol.ts", "node:"],
  commands: [...SERVICE_USERS, "src/words", "src/chat", "node:"],
  "src/http": [
    ...SERVICE_USERS,
    "src/words",
    "src/web/signing-and-playground-protocol.ts",
    "src/web/map-protocol.ts",
    "node:",
  ],
  "src/web": ["src/art"],
  "src/client/key-wallet": [
    "src/client/core",
    "src/game",
    "src/schemas",
    "src/chain",
    "src/files",
    "src/words/format-amounts-and-names.ts",
    "node:",
  ],
  "src/client": ["src/game", "src/schemas"],
  "src/devnet": ["src/game", "src/chain", "src/store", "node:", "scalus"],
  "src/cli": ["src", "commands", "node:", "scalus"],
};

export function readImports(root: string): ImportGraph {
  const files = ["src", "commands"].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".ts"))
      .map((name) => posix.join(folder, name.replaceAll("\\", "/"))),
  );
  const importsOf = (file: string): string[] =>
    [...readFileSync(join(root, file), "utf8").matchAll(/(?:\bfrom |\bimport\s?\(?\s*)"([^"]+)"[;)]/g)].map(
      ([, name = ""]) => (name.startsWith(".") ? posix.join(posix.dirname(file), name).replace(/\.js$/, ".ts") : name),
    );
  return new Map(files.map((file) => [file, importsOf(file)]));
}

const holds = (place: string, name: string): boolean =>
  name === place || name.startsWith(place.endsWith(":") ? place : `${place}/`);

/** One circle for each import that closes one, as the names along it. */
function circlesIn(graph: ImportGraph): string[] {
  const circles: string[] = [];
  const done = new Set<string>();
  function visit(name: string, path: readonly string[]): void {
    if (path.includes(name)) circles.push([...path.slice(path.indexOf(name)), name].join(" -> "));
    else if (!done.has(name)) {
      for (const next of new Set(graph.get(name))) visit(next, [...path, name]);
      done.add(name);
    }
  }
  for (const name of graph.keys()) visit(name, []);
  return circles;
}

function byFolder(graph: ImportGraph): ImportGraph {
  const folders = new Map<string, string[]>();
  for (const [file, imports] of graph) {
    const folder = posix.dirname(file);
    const others = imports.filter((name) => graph.has(name)).map((name) => posix.dirname(name));
    folders.set(folder, [...(folders.get(folder) ?? []), ...others.filter((other) => other !== folder)]);
  }
  return folders;
}

/** A line for each import that a folder may not have, and for each circle among files or among folders. */
export function findImportErrors(graph: ImportGraph): string[] {
  const forbidden = [...graph].flatMap(([file, imports]) => {
    const [own, allowed] = Object.entries(MAY_IMPORT).find(([place]) => holds(place, file)) ?? [];
    if (!own || !allowed) return [`${file} is in no folder that scripts/import-rules.ts lists`];
    return imports
      .filter((name) => graph.has(name) || name.startsWith("node:") || name === "scalus")
      .filter((name) => ![own, ...allowed].some((place) => holds(place, name)))
      .map((name) => `${file} may not import ${name}`);
  });
  return [
    ...forbidden,
    ...circlesIn(graph).map((circle) => `Files in a circle: ${circle}`),
    ...circlesIn(byFolder(graph)).map((circle) => `Folders in a circle: ${circle}`),
  ];
}
