import { randomBytes } from "node:crypto";
import { textColumn } from "./json-columns.js";
import type { Queries } from "./sqlite-open-and-query.js";

export const TOKEN_SALT = "token_salt";

/** Login tokens are not stored, so they can only be voided together, by changing what signs them. */
export class TokenSalt {
  constructor(private readonly sql: Queries) {}

  /** Empty until it is first renewed. Read afresh each time, so another process can renew it beside a running bot. */
  current(): string {
    return this.sql.first(textColumn, "SELECT value FROM settings WHERE name = ?", TOKEN_SALT) ?? "";
  }

  /** Random, so that whoever has an older copy of the database cannot work it out. */
  renew(): void {
    this.sql.run("INSERT OR REPLACE INTO settings VALUES (?, ?)", TOKEN_SALT, randomBytes(32).toString("hex"));
  }
}
