import { numberColumn } from "./json-columns.js";
import type { Queries } from "./sqlite-open-and-query.js";

export class WebhookTable {
  constructor(private readonly sql: Queries) {}

  /** False if it has come before. */
  add(id: string, height: number, nowMs: number): boolean {
    return this.sql.run("INSERT OR IGNORE INTO webhooks VALUES (?, ?, ?)", id, height, nowMs) > 0;
  }

  /** The highest block that a webhook has announced since then, or 0. */
  announcedHeight(sinceMs: number): number {
    const sql = "SELECT coalesce(max(height), 0) FROM webhooks WHERE received_ms >= ?";
    return this.sql.one(numberColumn, sql, sinceMs);
  }

  prune(beforeMs: number): void {
    this.sql.run("DELETE FROM webhooks WHERE received_ms < ?", beforeMs);
  }
}
