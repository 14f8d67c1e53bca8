import type { Cell } from "./cell.js";

interface Column<T> {
  readonly x: number;
  /** Ordered by y. */
  readonly items: T[];
}

/** The first position whose item is not before what is sought. */
function bisect<T>(sorted: readonly T[], isBefore: (item: T) => boolean): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    const item = sorted[middle];
    if (item !== undefined && isBefore(item)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Finds what lies near a cell without looking at the whole board, whatever the scale. */
export class CellIndex<T extends { readonly cell: Cell }> {
  readonly #columns: Column<T>[] = [];
  /** How many columns all searches have crossed, for callers that limit their effort. */
  columnsSearched = 0;

  constructor(items: readonly T[] = []) {
    for (const item of items.toSorted((a, b) => a.cell.x - b.cell.x || a.cell.y - b.cell.y)) this.add(item);
  }

  add(item: T): void {
    const { x, y } = item.cell;
    const at = bisect(this.#columns, (column) => column.x < x);
    const column = this.#columns[at];
    if (column?.x === x) {
      const place = bisect(column.items, ({ cell }) => cell.y <= y);
      column.items.splice(place, 0, item);
    } else {
      this.#columns.splice(at, 0, { x, items: [item] });
    }
  }

  /** All that lies at most so many steps from the cell. */
  within(cell: Cell, steps: number): T[] {
    return this.#search(cell, steps, false);
  }

  /** Like `within`, but what it finds leaves the index. */
  takeWithin(cell: Cell, steps: number): T[] {
    return this.#search(cell, steps, true);
  }

  #search({ x, y }: Cell, steps: number, take: boolean): T[] {
    const found: T[] = [];
    for (let at = bisect(this.#columns, (column) => column.x < x - steps); ; at++) {
      const column = this.#columns[at];
      if (!column || column.x > x + steps) return found;
      this.columnsSearched++;
      const { items } = column;
      const spare = steps - Math.abs(column.x - x);
      const first = bisect(items, ({ cell }) => cell.y < y - spare);
      let end = first;
      for (let item = items[end]; item && item.cell.y <= y + spare; item = items[++end]) found.push(item);
      if (!take || end === first) continue;
      items.splice(first, end - first);
      if (items.length === 0) this.#columns.splice(at--, 1);
    }
  }
}
