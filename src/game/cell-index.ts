import { type Cell, distance } from "./cell.js";

/** An upright strip of the board. Strips overlap at most on their edges. */
interface Strip<T> {
  leftX: number;
  rightX: number;
  /** Ordered by y. */
  readonly items: T[];
}

/** Near the square root of the largest board, which balances the strips that a search crosses against their size. */
const STRIP_ITEMS = 100;

/** The first position whose item is not before what is sought. */
function bisect<T>(sorted: readonly T[], isBefore: (item: T) => boolean): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    const item = sorted[middle];
    if (item !== undefined && isBefore(item)) low = middle + 1;
    else high = middle;
  }
  return low;
}

function stripsOf<T extends { readonly cell: Cell }>(all: readonly T[]): Strip<T>[] {
  const sorted = all.toSorted((a, b) => a.cell.x - b.cell.x);
  return Array.from({ length: Math.ceil(sorted.length / STRIP_ITEMS) }, (_, at) => {
    const items = sorted.slice(at * STRIP_ITEMS, (at + 1) * STRIP_ITEMS).sort((a, b) => a.cell.y - b.cell.y);
    const xs = items.map(({ cell }) => cell.x);
    return { leftX: Math.min(...xs), rightX: Math.max(...xs), items };
  });
}

/** Finds what lies near a cell without looking at the whole board, whatever the scale. */
export class CellIndex<T extends { readonly cell: Cell }> {
  readonly #strips: Strip<T>[];
  /** How many strips and items all searches have looked at, for callers that limit their effort. */
  effort = 0;

  constructor(items: readonly T[]) {
    this.#strips = stripsOf(items);
  }

  add(item: T): void {
    const { x, y } = item.cell;
    const next = bisect(this.#strips, ({ rightX }) => rightX < x);
    const at = Math.min(next, this.#strips.length - 1);
    const strip = this.#strips[at];
    if (!strip || strip.items.length === 2 * STRIP_ITEMS - 1) {
      this.#strips.splice(at, 1, ...stripsOf([...(strip?.items ?? []), item]));
      return;
    }
    const place = bisect(strip.items, ({ cell }) => cell.y <= y);
    strip.items.splice(place, 0, item);
    strip.leftX = Math.min(strip.leftX, x);
    strip.rightX = Math.max(strip.rightX, x);
  }

  /** All that lies at most so many steps from the cell. */
  within(cell: Cell, steps: number): T[] {
    return this.#search(cell, steps, false);
  }

  /** Like `within`, but what it finds leaves the index. */
  takeWithin(cell: Cell, steps: number): T[] {
    return this.#search(cell, steps, true);
  }

  #search(centre: Cell, steps: number, take: boolean): T[] {
    const { x, y } = centre;
    const found: T[] = [];
    for (let next = bisect(this.#strips, ({ rightX }) => rightX < x - steps); ; next++) {
      const strip = this.#strips[next];
      if (!strip || strip.leftX > x + steps) return found;
      this.effort++;
      const { items } = strip;
      const spare = steps - Math.max(0, strip.leftX - x, x - strip.rightX);
      let at = bisect(items, ({ cell }) => cell.y < y - spare);
      for (let item = items[at]; item && item.cell.y <= y + spare; item = items[++at]) {
        this.effort++;
        if (distance(item.cell, centre) > steps) continue;
        found.push(item);
        if (take) items.splice(at--, 1);
      }
    }
  }
}
