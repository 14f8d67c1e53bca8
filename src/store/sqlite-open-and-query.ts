import { existsSync } from "node:fs";
import Sqlite from "better-sqlite3";

export type Database = Sqlite.Database;

/**
 * Opens a database and applies the migrations that it lacks. Migration `n` leads to format `n + 1`, so once released, a
 * migration is never edited: a change is a new one at the end.
 */
export function openDatabase(path: string, migrations: readonly string[]): Database {
  let db: Database | undefined;
  try {
    db = new Sqlite(path);
    const format = formatOf(db);
    if (format > migrations.length) {
      throw new Error(`it has format ${format} and this release reads up to ${migrations.length}. Upgrade asteria-bot`);
    }
    db.pragma("journal_mode = WAL");
    db.pragma("synchronous = FULL");
    db.pragma("foreign_keys = ON");
    // In KiB. The usual 16 MB would only hold again what the system has cached.
    db.pragma("cache_size = -2000");
    migrate(db, migrations, format);
    return db;
  } catch (error) {
    db?.close();
    throw new Error(`Cannot open ${path}: ${error instanceof Error ? error.message : String(error)}.`);
  }
}

/**
 * Opens a database only to read it, beside a running bot or not, and leaves its folder as it was. A read-only connection
 * would leave behind the side files that it makes, and any other would fold a crashed bot's into the database.
 */
export function openToRead(path: string): Database {
  const db = new Sqlite(path, { fileMustExist: true, readonly: existsSync(`${path}-wal`) });
  db.pragma("query_only = ON");
  return db;
}

/** The same, for the length of one piece of work. */
export function readDatabase<T>(path: string, work: (db: Database) => T): T {
  let db: Database | undefined;
  try {
    db = openToRead(path);
    return work(db);
  } catch (error) {
    throw new Error(`Cannot read ${path}: ${error instanceof Error ? error.message : String(error)}.`);
  } finally {
    db?.close();
  }
}

export function formatOf(db: Database): number {
  return Number(db.pragma("user_version", { simple: true }));
}

function migrate(db: Database, migrations: readonly string[], format: number): void {
  for (const [index, sql] of migrations.entries()) {
    if (index < format) continue;
    db.transaction(() => {
      db.exec(sql);
      db.pragma(`user_version = ${index + 1}`);
    })();
  }
}

/** Runs SQL with positional parameters, preparing each statement once. */
export class Queries {
  readonly #statements = new Map<string, Sqlite.Statement>();
  readonly #transaction: (work: () => void) => void;
  readonly #listeners: ((rowId?: number) => void)[] = [];

  constructor(private readonly db: Database) {
    this.#transaction = db.transaction((work: () => void) => work());
  }

  /**
   * For whoever keeps a table's rows in memory. It is told of each row that this connection writes, by SQLite itself so
   * that no writer can be overlooked, and with no row whenever work is undone. It must run no query.
   */
  onChange(table: string, listener: (rowId?: number) => void): void {
    const name = `${table}_changed_${this.#listeners.push(listener)}`;
    this.db.function(name, (rowId: unknown) => void listener(Number(rowId)));
    for (const [event, row] of Object.entries({ INSERT: "new", UPDATE: "new", DELETE: "old" })) {
      this.db.exec(
        `CREATE TEMP TRIGGER ${name}_${event} AFTER ${event} ON ${table} BEGIN SELECT ${name}(${row}.rowid); END`,
      );
    }
  }

  /** Gives the number of rows changed. */
  run(sql: string, ...parameters: unknown[]): number {
    return this.#prepared(sql).run(...parameters).changes;
  }

  /** `row` checks each row, and gives it its type. */
  all<T>(row: { parse(row: unknown): T }, sql: string, ...parameters: unknown[]): T[] {
    return this.#prepared(sql)
      .all(...parameters)
      .map((found) => row.parse(found));
  }

  first<T>(row: { parse(row: unknown): T }, sql: string, ...parameters: unknown[]): T | undefined {
    const found = this.#prepared(sql).get(...parameters);
    return found === undefined ? undefined : row.parse(found);
  }

  hasRow(sql: string, ...parameters: unknown[]): boolean {
    return this.#prepared(sql).get(...parameters) !== undefined;
  }

  /** For a statement that always gives a row, such as a count or an insert with `RETURNING`. */
  one<T>(row: { parse(row: unknown): T }, sql: string, ...parameters: unknown[]): T {
    return row.parse(this.#prepared(sql).get(...parameters));
  }

  /** All of the work is stored, or none. Calls may nest. */
  atomically<T>(work: () => T): T {
    let result: { readonly value: T } | undefined;
    try {
      this.#transaction(() => {
        result = { value: work() };
      });
    } catch (error) {
      for (const listener of this.#listeners) listener();
      throw error;
    }
    if (!result) throw new Error("SQLite did not run the work.");
    return result.value;
  }

  close(): void {
    this.db.close();
  }

  #prepared(sql: string): Sqlite.Statement {
    const statement = this.#statements.get(sql) ?? this.db.prepare(sql);
    this.#statements.set(sql, statement);
    return statement;
  }
}
