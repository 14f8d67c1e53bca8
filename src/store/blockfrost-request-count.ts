import { numberColumn } from "./json-columns.js";
import type { Queries } from "./sqlite-open-and-query.js";

/** How many Blockfrost requests were made on the latest day. */
export class RequestTable {
  constructor(private readonly sql: Queries) {}

  load(day: number): number {
    return this.sql.first(numberColumn, "SELECT count FROM requests WHERE day = ?", day) ?? 0;
  }

  save(day: number, requests: number): void {
    this.sql.run("REPLACE INTO requests VALUES (1, ?, ?)", day, requests);
  }
}
