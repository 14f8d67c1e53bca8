import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { z } from "zod";
import { PACKAGE_ROOT } from "../../files/package-files.js";
import { decodeText } from "../../files/user-files.js";
import { SHAPES } from "../../game/generate-board.js";
import { MAX_PELLETS } from "../../game/pellet-placement.js";
import type { Preset } from "../../game/round-options.js";
import { lovelaceSchema, rulesSchema } from "../../game/rules-schema.js";

/** What a preset's file holds beside the rules. */
const roundSchema = z.object({
  description: z.string().min(1),
  lastsMs: z.int().min(1),
  potLovelace: lovelaceSchema,
  board: z.object({ shape: z.enum(SHAPES), pellets: z.int().min(1).max(MAX_PELLETS) }),
});

function readPreset(path: string): Preset {
  try {
    const json: unknown = JSON.parse(decodeText(readFileSync(path)));
    return { name: basename(path, ".json").toLowerCase(), rules: rulesSchema.parse(json), ...roundSchema.parse(json) };
  } catch (error) {
    const cause = error instanceof z.ZodError ? z.prettifyError(error) : error instanceof Error ? error.message : error;
    throw new Error(`The preset ${path} cannot be used.\n${cause}`);
  }
}

/** Every preset by its name, which is its file's in lower case. Throws, naming the file, if one is faulty. */
export function loadPresets(folder = join(PACKAGE_ROOT, "data/presets")): ReadonlyMap<string, Preset> {
  // Editors and macOS leave hidden files beside the ones they touch.
  const files = readdirSync(folder).filter((file) => file.endsWith(".json") && !file.startsWith("."));
  const presets = files.sort().map((file) => readPreset(join(folder, file)));
  return new Map(presets.map((preset) => [preset.name, preset]));
}
