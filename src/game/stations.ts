import { ASTERIA, type Cell, formatCell, isOnTheMap, sameCell } from "./cell.js";
import { CellIndex } from "./cell-index.js";
import type { Placement } from "./field.js";
import { type Rules, range } from "./rules.js";

/** A cell with fuel, from which the goal could be reached if every stop filled the tank. */
export interface Station {
  readonly cell: Cell;
  /** The fuel of each pellet here, fullest first, which is the order that they are gathered in. */
  readonly stocks: readonly number[];
  /** The fewest moves from here to the goal. */
  readonly legs: number;
}

/** The stocks after a gather, which takes from the fullest pellet. */
export function afterGather([fullest = 0, ...others]: readonly number[], amount: number): number[] {
  return [fullest - amount, ...others].sort((a, b) => b - a);
}

/** The cells that can be part of a route to the goal, in order of their legs. */
export function stationsOf(rules: Rules, pellets: readonly Placement[], goal: Cell = ASTERIA): Station[] {
  const piles = new Map<string, { cell: Cell; stocks: number[] }>();
  for (const { cell, fuel } of pellets.toSorted((a, b) => b.fuel - a.fuel)) {
    if (fuel < 1 || sameCell(cell, goal) || !isOnTheMap(cell)) continue;
    const key = formatCell(cell);
    const pile = piles.get(key) ?? { cell, stocks: [] };
    pile.stocks.push(fuel);
    piles.set(key, pile);
  }

  const unreached = new CellIndex([...piles.values()]);
  const reached: Station[] = [{ cell: goal, stocks: [], legs: 0 }];
  // Breadth first: the loop goes on over what it appends.
  for (const from of reached) {
    for (const { cell, stocks } of unreached.takeWithin(from.cell, range(rules, rules.tankFuel))) {
      reached.push({ cell, stocks, legs: from.legs + 1 });
    }
  }
  return reached.slice(1);
}
