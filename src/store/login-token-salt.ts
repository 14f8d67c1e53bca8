import { randomBytes } from "node:crypto";
import { z } from "zod";
import type { Queries } from "./database.js";

export const TOKEN_SALT = "token_salt";

const saltRow = z.object({ value: z.string() });

/** Login tokens are not stored, so they can only be voided together, by changing what signs them. */
export class TokenSalt {
  constructor(private readonly sql: Queries) {}

  /** Empty until it is first renewed. Read afresh each time, so another process can renew it beside a running bot. */
  current(): string {
    return this.sql.first(saltRow, "SELECT value FROM settings WHERE name = ?", TOKEN_SALT)?.value ?? "";
  }

  /** Random, so that whoever has an older copy of the database cannot work it out. */
  renew(): void {
    this.sql.run("INSERT OR REPLACE INTO settings VALUES (?, ?)", TOKEN_SALT, randomBytes(32).toString("hex"));
  }
}
