// What an operator has taken back must not return with a backup.

import { z } from "zod";
import { hasTable, settingIn } from "./data-file-checks.js";
import { TOKEN_SALT, TokenSalt } from "./login-token-salt.js";
import { type Database, Queries, readDatabase } from "./sqlite-open-and-query.js";

const revokedRow = z.object({
  name: z.string(),
  key_hash: z.string(),
  per_minute: z.number(),
  created_ms: z.number(),
  revoked_ms: z.number(),
});

export interface Revocations {
  readonly keys: readonly z.output<typeof revokedRow>[];
  readonly tokenSalt: string | undefined;
}

/** A database of format 1 has none. */
const hasKeys = (db: Database): boolean => hasTable(db, "api_keys");

/** Nothing if the database is missing or damaged, which is often why it is being replaced. */
export function revocationsIn(path: string): Revocations | undefined {
  try {
    return readDatabase(path, (db) => {
      if (settingIn(db, "network") === undefined) return undefined;
      const rows = hasKeys(db) ? db.prepare("SELECT * FROM api_keys WHERE revoked_ms IS NOT NULL").all() : [];
      return { keys: revokedRow.array().parse(rows), tokenSalt: settingIn(db, TOKEN_SALT) };
    });
  } catch {
    return undefined;
  }
}

export function liveKeysIn(db: Database): number {
  return hasKeys(db) ? Number(db.prepare("SELECT count(*) FROM api_keys WHERE revoked_ms IS NULL").pluck().get()) : 0;
}

/** The format stays as it is, so that the release which made the backup can still open it. */
export function carryOver({ keys, tokenSalt }: Revocations, db: Database): void {
  // Nothing tells which of two salts is the later one, and a new one voids the tokens of both.
  if (tokenSalt !== undefined && tokenSalt !== settingIn(db, TOKEN_SALT)) new TokenSalt(new Queries(db)).renew();
  if (!hasKeys(db)) return;
  // Also a key that this backup lacks, since a later backup may be tried next.
  const revoke = db.prepare(
    `INSERT INTO api_keys (name, key_hash, per_minute, created_ms, revoked_ms)
     VALUES (:name, :key_hash, :per_minute, :created_ms, :revoked_ms)
     ON CONFLICT (key_hash) DO UPDATE SET revoked_ms = coalesce(revoked_ms, excluded.revoked_ms)`,
  );
  db.transaction(() => {
    for (const key of keys) revoke.run(key);
  })();
}
