import { join } from "node:path";
import Sqlite from "better-sqlite3";

/**
 * Keeps a second bot out of a data folder, and gives the function that lets go. The lock is SQLite's, so the system
 * drops it however the process ends.
 */
export function lockFolder(folder: string): () => void {
  const db = new Sqlite(join(folder, "running.lock"), { timeout: 0 });
  try {
    db.pragma("journal_mode = MEMORY");
    db.exec("BEGIN EXCLUSIVE");
  } catch {
    db.close();
    throw new Error(`Another asteria-bot is running on ${folder}. Stop it, or set DATA_DIR to another folder.`);
  }
  return () => db.close();
}
