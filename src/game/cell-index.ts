import { type Cell, distance } from "./cell.js";

/** An upright strip of the board. Strips overlap at most on their edges. */
interface Strip<T> {
  leftX: number;
  rightX: number;
  /** Ordered by y. */
  readonly items: T[];
}

/** Grows with the square root of the board, so that a search crosses as many strips on a wide board as on a small one. */
const stripItemsFor = (items: number): number => Math.max(100, Math.ceil(3.5 * Math.sqrt(items)));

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

/** `bisect` by y. It is the innermost loop of every search, where a callback costs more than the comparison. */
function firstFrom(items: readonly { readonly cell: Cell }[], y: number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((items[middle]?.cell.y ?? y) < y) low = middle + 1;
    else high = middle;
  }
  return low;
}

function stripsOf<T extends { readonly cell: Cell }>(all: readonly T[], stripItems: number): Strip<T>[] {
  const sorted = all.toSorted((a, b) => a.cell.x - b.cell.x);
  return Array.from({ length: Math.ceil(sorted.length / stripItems) }, (_, at) => {
    const items = sorted.slice(at * stripItems, (at + 1) * stripItems);
    const [leftX, rightX] = [items[0]?.cell.x ?? 0, items.at(-1)?.cell.x ?? 0];
    return { leftX, rightX, items: items.sort((a, b) => a.cell.y - b.cell.y) };
  });
}

/** Finds what lies near a cell without looking at the whole board, whatever the scale. */
export class CellIndex<T extends { readonly cell: Cell }> {
  readonly #strips: Strip<T>[];
  readonly #stripItems: number;
  /** How many strips and items all searches have looked at, for callers that limit their effort. */
  effort = 0;

  constructor(items: readonly T[]) {
    this.#stripItems = stripItemsFor(items.length);
    this.#strips = stripsOf(items, this.#stripItems);
  }

  add(item: T): void {
    const { x, y } = item.cell;
    const next = bisect(this.#strips, ({ rightX }) => rightX < x);
    const at = Math.min(next, this.#strips.length - 1);
    const strip = this.#strips[at];
    if (!strip || strip.items.length === 2 * this.#stripItems - 1) {
      this.#strips.splice(at, 1, ...stripsOf([...(strip?.items ?? []), item], this.#stripItems));
      return;
    }
    const place = firstFrom(strip.items, y + 1);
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
      if (items.length === 0) continue;
      const spare = steps - Math.max(0, strip.leftX - x, x - strip.rightX);
      let at = firstFrom(items, y - spare);
      let kept = at;
      for (let item = items[at]; item && item.cell.y <= y + spare; item = items[++at]) {
        this.effort++;
        const isWithin = distance(item.cell, centre) <= steps;
        if (isWithin) found.push(item);
        if (!(isWithin && take)) items[kept++] = item;
      }
      if (kept < at) items.splice(kept, at - kept);
    }
  }
}
