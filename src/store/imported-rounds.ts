import { z } from "zod";
import { rowOf, textColumn } from "./json-columns.js";
import type { Queries } from "./sqlite-open-and-query.js";

const importRow = rowOf({ roundId: z.string(), channelId: z.number(), createdMs: z.number() });

/** A round that was deployed elsewhere, and the channel in which a moderator brought it in. */
export type Import = Readonly<z.output<typeof importRow>>;

export class ImportTable {
  constructor(private readonly sql: Queries) {}

  add({ roundId, channelId, createdMs }: Import): void {
    this.sql.run("INSERT OR IGNORE INTO imports VALUES (?, ?, ?)", roundId, channelId, createdMs);
  }

  /** The ids of the rounds that a community brought in, the latest first. */
  ofCommunity(platform: string, communityId: string): string[] {
    return this.sql.all(
      textColumn,
      `SELECT round_id FROM imports JOIN channels ON channels.id = imports.channel_id
       WHERE platform = ? AND community_id = ? GROUP BY round_id ORDER BY max(imports.rowid) DESC`,
      ...[platform, communityId],
    );
  }

  /** Whether anybody has signed, or may be about to sign, a transaction of the round through this bot. */
  isPlayed(roundId: string): boolean {
    return this.sql.hasRow(
      `SELECT round_id FROM intents WHERE round_id = ? AND account_id NOT NULL
       AND state IN ('built', 'pending', 'confirmed', 'settled') LIMIT 1`,
      roundId,
    );
  }

  /** Oldest first. */
  ofRound(roundId: string): Import[] {
    return this.sql.all(importRow, "SELECT * FROM imports WHERE round_id = ? ORDER BY rowid", roundId);
  }
}
