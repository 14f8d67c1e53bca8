import { z } from "zod";
import { rowOf } from "./json-columns.js";
import type { Queries } from "./sqlite-open-and-query.js";

const roundRow = rowOf({ id: z.string(), manifestJson: z.string(), syncedHeight: z.number() });

export type StoredRound = z.output<typeof roundRow>;

export const milestoneSchema = z.enum(["opened", "countdown", "start", "last-call", "results", "closed"]);

/** A point in a round's life that its channels are told of. */
export type Milestone = z.output<typeof milestoneSchema>;

const ROUND_TABLES = ["milestones", "follows", "imports", "pilots", "autopilot_off", "engagements", "flights"];
const VIEW_TABLES = ["objects", "chain_txs"];

export class RoundTable {
  constructor(private readonly sql: Queries) {}

  put(id: string, manifestJson: string): void {
    const sql =
      "INSERT INTO rounds (id, manifest) VALUES (?, ?) ON CONFLICT DO UPDATE SET manifest = excluded.manifest";
    this.sql.run(sql, id, manifestJson);
  }

  /** Only for a round in which nobody has played through this bot, once its intents are gone. */
  remove(id: string): void {
    for (const table of [...ROUND_TABLES, ...VIEW_TABLES]) this.sql.run(`DELETE FROM ${table} WHERE round_id = ?`, id);
    this.sql.run("DELETE FROM rounds WHERE id = ?", id);
  }

  pass(id: string, milestone: Milestone): void {
    this.sql.run("INSERT INTO milestones VALUES (?, ?)", id, milestone);
  }

  hasPassed(id: string, milestone: Milestone): boolean {
    return this.sql.hasRow("SELECT name FROM milestones WHERE round_id = ? AND name = ?", id, milestone);
  }

  all(): StoredRound[] {
    return this.sql.all(roundRow, "SELECT id, manifest AS manifest_json, synced_height FROM rounds ORDER BY rowid");
  }

  /** Where reading the chain resumes after a restart. */
  setSyncedHeight(id: string, height: number): void {
    this.sql.run("UPDATE rounds SET synced_height = ? WHERE id = ?", height, id);
  }
}
