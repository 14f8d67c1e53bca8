import { ASTERIA, type Cell, formatCell, MAX_COORDINATE, sameCell } from "./cell.js";
import { CellIndex } from "./cell-index.js";
import type { Placement } from "./field.js";
import { type Rules, range } from "./rules.js";

/** A cell with fuel, from which Asteria could be reached if every stop filled the tank. */
export interface Station {
  readonly cell: Cell;
  /** The fuel of each pellet here, fullest first, which is the order that they are gathered in. */
  readonly stocks: readonly number[];
  /** The fewest moves from here to Asteria. */
  readonly legs: number;
}

export function isOnTheMap({ x, y }: Cell): boolean {
  return Math.max(Math.abs(x), Math.abs(y)) <= MAX_COORDINATE;
}

/** The cells that can be part of a win, in order of their legs. */
export function stationsOf(rules: Rules, pellets: readonly Placement[]): Station[] {
  const piles = new Map<string, { cell: Cell; stocks: number[] }>();
  for (const { cell, fuel } of pellets.toSorted((a, b) => b.fuel - a.fuel)) {
    if (fuel < 1 || sameCell(cell, ASTERIA) || !isOnTheMap(cell)) continue;
    const pile = piles.get(formatCell(cell)) ?? { cell, stocks: [] };
    pile.stocks.push(fuel);
    piles.set(formatCell(cell), pile);
  }

  const unreached = new CellIndex([...piles.values()]);
  const reached: Station[] = [{ cell: ASTERIA, stocks: [], legs: 0 }];
  // Breadth first: the loop goes on over what it appends.
  for (const from of reached) {
    for (const { cell, stocks } of unreached.takeWithin(from.cell, range(rules, rules.tankFuel))) {
      reached.push({ cell, stocks, legs: from.legs + 1 });
    }
  }
  return reached.slice(1);
}
