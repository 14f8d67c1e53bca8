// What a test under way must remember besides the bot's database. How far it has come is read from the chain.

import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { lovelaceSchema } from "../../game/rules-schema.js";
import { messageOf } from "../settings/logger.js";

const savedSchema = z.object({
  address: z.string(),
  roundId: z.string(),
  blockMs: z.number(),
  /** The wallet's balance before the first transaction. */
  beforeLovelace: lovelaceSchema,
  /** Why it failed. From then on it only takes back what is locked. */
  failure: z.string().optional(),
});

export type SavedTest = Readonly<z.output<typeof savedSchema>>;

const pathIn = (folder: string): string => join(folder, "test-under-way.json");

export const hasTest = (folder: string): boolean => existsSync(pathIn(folder));

export function loadTest(folder: string): SavedTest | undefined {
  const path = pathIn(folder);
  try {
    return hasTest(folder) ? savedSchema.parse(JSON.parse(readFileSync(path, "utf8"))) : undefined;
  } catch (error) {
    const cause = error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error);
    throw new Error(`${path} cannot be read, so the test that it describes cannot go on.\n${cause}`);
  }
}

/** A crash leaves either the old file or the new one. */
export function saveTest(folder: string, test: SavedTest): void {
  const draft = `${pathIn(folder)}.new`;
  writeFileSync(draft, JSON.stringify(savedSchema.encode(test)), { flush: true });
  renameSync(draft, pathIn(folder));
}

export function forgetTest(folder: string): void {
  rmSync(pathIn(folder), { force: true });
}
