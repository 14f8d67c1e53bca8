import { z } from "zod";
import type { Queries } from "./database.js";

const countRow = z.object({ count: z.number() });

/** How many Blockfrost requests were made on the latest day. */
export class RequestTable {
  constructor(private readonly sql: Queries) {}

  load(day: number): number {
    return this.sql.first(countRow, "SELECT count FROM requests WHERE day = ?", day)?.count ?? 0;
  }

  save(day: number, requests: number): void {
    this.sql.run("REPLACE INTO requests VALUES (1, ?, ?)", day, requests);
  }
}
