import { z } from "zod";
import type { Queries } from "./database.js";

const roundRow = z
  .object({ id: z.string(), manifest: z.string(), synced_height: z.number() })
  .transform((row) => ({ id: row.id, manifestJson: row.manifest, syncedHeight: row.synced_height }));

export type StoredRound = z.output<typeof roundRow>;

export class RoundTable {
  constructor(private readonly sql: Queries) {}

  add(id: string, manifestJson: string): void {
    this.sql.run("INSERT INTO rounds (id, manifest) VALUES (?, ?)", id, manifestJson);
  }

  all(): StoredRound[] {
    return this.sql.all(roundRow, "SELECT * FROM rounds ORDER BY rowid");
  }

  /** Where the follower takes up after a restart. */
  setSyncedHeight(id: string, height: number): void {
    this.sql.run("UPDATE rounds SET synced_height = ? WHERE id = ?", height, id);
  }
}
