import type { Placement } from "./board-types.js";
import { ASTERIA, type Cell, isOnTheMap, sameCell } from "./cell.js";
import { CellIndex } from "./cell-index.js";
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

/** The cells that can be part of a route to the goal. They are in order of x, which makes them quick to index. */
export function stationsOf(rules: Rules, pellets: readonly Placement[], goal: Cell = ASTERIA): Station[] {
  // Sorting is most of a plan's time, and flat copies sort several times faster.
  const sorted = pellets
    .filter(({ cell, fuel }) => fuel >= 1 && !sameCell(cell, goal) && isOnTheMap(cell))
    .map(({ cell, fuel }) => ({ x: cell.x, y: cell.y, fuel }))
    .sort((a, b) => a.x - b.x || a.y - b.y || b.fuel - a.fuel);
  const piles: { cell: Cell; stocks: number[]; legs: number }[] = [];
  for (const { x, y, fuel } of sorted) {
    const last = piles.at(-1);
    if (last?.cell.x === x && last.cell.y === y) last.stocks.push(fuel);
    else piles.push({ cell: { x, y }, stocks: [fuel], legs: 0 });
  }

  const unreached = new CellIndex(piles);
  const reached: Station[] = [{ cell: goal, stocks: [], legs: 0 }];
  // Breadth first: the loop goes on over what it appends.
  for (const from of reached) {
    for (const pile of unreached.takeWithin(from.cell, range(rules, rules.tankFuel))) {
      pile.legs = from.legs + 1;
      reached.push(pile);
    }
  }
  return piles.filter(({ legs }) => legs > 0);
}
