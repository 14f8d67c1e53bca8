import { z } from "zod";
import type { Queries } from "./database.js";

const roundRow = z
  .object({ id: z.string(), manifest: z.string(), synced_height: z.number() })
  .transform((row) => ({ id: row.id, manifestJson: row.manifest, syncedHeight: row.synced_height }));

export type StoredRound = z.output<typeof roundRow>;

export const milestoneSchema = z.enum(["opened", "countdown", "start", "last-call", "results", "closed"]);

/** A point in a round's life that its channels are told of. */
export type Milestone = z.output<typeof milestoneSchema>;

const milestoneRow = z.object({ name: milestoneSchema });

export class RoundTable {
  constructor(private readonly sql: Queries) {}

  put(id: string, manifestJson: string): void {
    const sql =
      "INSERT INTO rounds (id, manifest) VALUES (?, ?) ON CONFLICT DO UPDATE SET manifest = excluded.manifest";
    this.sql.run(sql, id, manifestJson);
  }

  /** Only for a round in which nobody has played through this bot, once its intents are gone. */
  remove(id: string): void {
    for (const table of [
      "milestones",
      "follows",
      "imports",
      "pilots",
      "autopilot_off",
      "engagements",
      "flights",
      "objects",
      "chain_txs",
    ])
      this.sql.run(`DELETE FROM ${table} WHERE round_id = ?`, id);
    this.sql.run("DELETE FROM rounds WHERE id = ?", id);
  }

  pass(id: string, milestone: Milestone): void {
    this.sql.run("INSERT INTO milestones VALUES (?, ?)", id, milestone);
  }

  hasPassed(id: string, milestone: Milestone): boolean {
    return !!this.sql.first(milestoneRow, "SELECT name FROM milestones WHERE round_id = ? AND name = ?", id, milestone);
  }

  all(): StoredRound[] {
    return this.sql.all(roundRow, "SELECT * FROM rounds ORDER BY rowid");
  }

  /** Where the follower takes up after a restart. */
  setSyncedHeight(id: string, height: number): void {
    this.sql.run("UPDATE rounds SET synced_height = ? WHERE id = ?", height, id);
  }
}
