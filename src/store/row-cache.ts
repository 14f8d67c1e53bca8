import type { Queries } from "./sqlite-open-and-query.js";

/** Some rows of a table, kept parsed in memory for a caller who asks far more often than they change. */
export class RowCache<Row extends { readonly id: number }> {
  /** In the order in which they were last written. Nothing until they are asked for, and after a rollback. */
  #rows: Map<number, Row> | undefined;
  readonly #written = new Set<number>();
  #list: readonly Row[] | undefined;

  /** `readOne` gives the row with an id only if `readAll` would hold it. */
  constructor(
    sql: Queries,
    table: string,
    private readonly readAll: () => readonly Row[],
    private readonly readOne: (id: number) => Row | undefined,
  ) {
    sql.onChange(table, (id) => {
      if (id === undefined) this.#rows = undefined;
      else if (this.#rows) {
        this.#written.delete(id);
        this.#written.add(id);
      }
    });
  }

  /** The very same list for as long as none of its rows changes. */
  all(): readonly Row[] {
    if (!this.#rows) {
      this.#rows = new Map(this.readAll().map((row) => [row.id, row]));
      this.#written.clear();
      this.#list = undefined;
    }
    for (const id of this.#written) {
      const row = this.readOne(id);
      if (this.#rows.delete(id) || row) this.#list = undefined;
      if (row) this.#rows.set(id, row);
    }
    this.#written.clear();
    this.#list ??= [...this.#rows.values()];
    return this.#list;
  }
}
