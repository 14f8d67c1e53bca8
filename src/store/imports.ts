import { z } from "zod";
import type { Queries } from "./database.js";

const importRow = z
  .object({ round_id: z.string(), channel_id: z.number(), created_ms: z.number() })
  .transform((row) => ({ roundId: row.round_id, channelId: row.channel_id, createdMs: row.created_ms }));

/** A round that was deployed elsewhere, and the channel in which a moderator brought it in. */
export type Import = Readonly<z.output<typeof importRow>>;

export class ImportTable {
  constructor(private readonly sql: Queries) {}

  add({ roundId, channelId, createdMs }: Import): void {
    this.sql.run("INSERT OR IGNORE INTO imports VALUES (?, ?, ?)", roundId, channelId, createdMs);
  }

  /** Oldest first. */
  ofRound(roundId: string): Import[] {
    return this.sql.all(importRow, "SELECT * FROM imports WHERE round_id = ? ORDER BY rowid", roundId);
  }
}
