import { z } from "zod";
import type { Queries } from "./database.js";

const heightRow = z.object({ height: z.number() });

export class WebhookTable {
  constructor(private readonly sql: Queries) {}

  /** False if it has come before. */
  add(id: string, height: number, nowMs: number): boolean {
    return this.sql.run("INSERT OR IGNORE INTO webhooks VALUES (?, ?, ?)", id, height, nowMs) > 0;
  }

  /** The highest block that a webhook has announced since then, or 0. */
  announcedHeight(sinceMs: number): number {
    const sql = "SELECT coalesce(max(height), 0) AS height FROM webhooks WHERE received_ms >= ?";
    return this.sql.one(heightRow, sql, sinceMs).height;
  }

  prune(beforeMs: number): void {
    this.sql.run("DELETE FROM webhooks WHERE received_ms < ?", beforeMs);
  }
}
