import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import Sqlite from "better-sqlite3";

export const LOCK_FILE = "running.lock";

/** Long enough to outlast a look by `isFolderLocked`. */
const PATIENCE_MS = 250;

const isBusy = (error: unknown): boolean => error instanceof Sqlite.SqliteError && error.code === "SQLITE_BUSY";

function unwritable(folder: string, error: unknown): Error {
  const cause = error instanceof Error ? error.message : String(error);
  return new Error(`Cannot write to ${folder} (${cause}). Give this user the folder, or set DATA_DIR to another.`);
}

/** A new data folder is its owner's alone, since it ties chat accounts to wallets. */
export function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw unwritable(folder, error);
  }
}

/**
 * Keeps a second bot out of a data folder, and gives the function that lets go. The lock is SQLite's, so the system
 * drops it however the process ends.
 */
export function lockFolder(folder: string, advice = "Stop it, or set DATA_DIR to another folder."): () => void {
  let db: Sqlite.Database | undefined;
  try {
    db = new Sqlite(join(folder, LOCK_FILE), { timeout: PATIENCE_MS });
    db.pragma("journal_mode = MEMORY");
    db.exec("BEGIN EXCLUSIVE");
    return () => db?.close();
  } catch (error) {
    db?.close();
    throw isBusy(error)
      ? new Error(`Another asteria-bot is running on ${folder}. ${advice}`)
      : unwritable(folder, error);
  }
}

/** Whether a bot is running on the folder. It writes nothing. */
export function isFolderLocked(folder: string): boolean {
  const path = join(folder, LOCK_FILE);
  if (!existsSync(path)) return false;
  let db: Sqlite.Database | undefined;
  try {
    db = new Sqlite(path, { readonly: true, timeout: 0 });
    db.pragma("user_version");
    return false;
  } catch (error) {
    return isBusy(error);
  } finally {
    db?.close();
  }
}
