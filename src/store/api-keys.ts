import { createHash, randomBytes } from "node:crypto";
import { z } from "zod";
import { rowOf } from "./json-columns.js";
import type { Queries } from "./sqlite-open-and-query.js";

/** Tells a key from other secrets, to people and to the log's scrubber. */
export const API_KEY_PREFIX = "ast_";

const keyRow = rowOf({
  id: z.number(),
  name: z.string(),
  perMinute: z.number(),
  createdMs: z.number(),
  revokedMs: z.number().optional(),
});

/** A client's right to use the API. */
export type ApiKey = Readonly<z.output<typeof keyRow>>;

// A key is random and long, so a quick hash hides it as well as a slow one.
const hashOf = (secret: string): string => createHash("sha256").update(secret).digest("hex");

/** Nothing is kept in memory, so another process can make or revoke a key beside a running bot. */
export class ApiKeyTable {
  constructor(private readonly sql: Queries) {}

  /** The secret is given this once, and only its hash is stored. */
  add(name: string, perMinute: number, nowMs: number): { key: ApiKey; secret: string } {
    const secret = API_KEY_PREFIX + randomBytes(24).toString("hex");
    const sql = "INSERT INTO api_keys (name, key_hash, per_minute, created_ms) VALUES (?, ?, ?, ?) RETURNING *";
    return { key: this.sql.one(keyRow, sql, name, hashOf(secret), perMinute, nowMs), secret };
  }

  /** A revoked one too. */
  withSecret(secret: string): ApiKey | undefined {
    return this.sql.first(keyRow, "SELECT * FROM api_keys WHERE key_hash = ?", hashOf(secret));
  }

  /** Oldest first. */
  all(): ApiKey[] {
    return this.sql.all(keyRow, "SELECT * FROM api_keys ORDER BY id");
  }

  revoke(id: number, nowMs: number): void {
    this.sql.run("UPDATE api_keys SET revoked_ms = ? WHERE id = ? AND revoked_ms IS NULL", nowMs, id);
  }
}
