// Looks at a data folder's databases without changing them.

import { createHmac } from "node:crypto";
import { existsSync } from "node:fs";
import { type Database, formatOf, readDatabase } from "./sqlite-open-and-query.js";

export const STORE_FILE = "asteria.db";
export const CHAIN_FILE = "practice-chain.db";

export function hasTable(db: Database, name: string): boolean {
  return db.prepare("SELECT 1 FROM sqlite_schema WHERE type = 'table' AND name = ?").get(name) !== undefined;
}

/** Nothing for a database that no bot has started on, or that is some other program's. */
export function settingIn(db: Database, name: "network" | "secret" | "token_salt"): string | undefined {
  if (formatOf(db) === 0 || !hasTable(db, "settings")) return undefined;
  const value = db.prepare("SELECT value FROM settings WHERE name = ?").pluck().get(name);
  return typeof value === "string" ? value : undefined;
}

/** Names a data folder's bot to whoever reaches one of its ports, and tells nothing of the secret. */
export function botIdOf(secret: string): string {
  return createHmac("sha256", secret).update("the id of this bot").digest("hex").slice(0, 16);
}

/** Reads every page, and throws at the first that is wrong. */
export function refuseDamage(db: Database): void {
  const verdict = String(db.pragma("integrity_check(1)", { simple: true }));
  if (verdict !== "ok") throw new Error(`it is damaged (${verdict.split("\n").at(-1)})`);
}

export function networkStoredIn(path: string): string | undefined {
  return existsSync(path) ? readDatabase(path, (db) => settingIn(db, "network")) : undefined;
}

export function refuseOtherNetwork(path: string, network: string): void {
  const own = networkStoredIn(path);
  if (own !== undefined && own !== network) {
    throw new Error(`${path} holds games on ${own}, but the settings say ${network}. Give each its own DATA_DIR.`);
  }
}
