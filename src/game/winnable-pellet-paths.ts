// What makes a generated board winnable. Both functions take it that every pellet can fill a tank.
import type { Placement } from "./board-types.js";
import { ASTERIA, type Cell, distance } from "./cell.js";
import { CellIndex } from "./cell-index.js";
import type { Random } from "./random.js";
import { cellOnRing } from "./reachable-cells.js";
import { stationsOf } from "./route-fuel-stops.js";
import { type Rules, range } from "./rules.js";

const MOST_STARTS = 2000;

/** The cells of the starting ring in order, or an even sample of a long ring. `turn`, in [0, 1), picks the first. */
function startingCells({ leastDistance }: Rules, turn: number): Cell[] {
  const cells = 4 * leastDistance;
  const length = Math.min(cells, MOST_STARTS);
  const first = Math.floor(turn * cells);
  return Array.from({ length }, (_, at) =>
    cellOnRing(leastDistance, (first + Math.floor((at * cells) / length)) % cells),
  );
}

/** The share of the starting ring from which Asteria can be reached. */
export function servedShare(rules: Rules, pellets: readonly Placement[]): number {
  const firstSteps = range(rules, rules.startingFuel);
  if (rules.leastDistance <= firstSteps) return 1;
  const starts = startingCells(rules, 0);
  const unserved = new CellIndex(starts.map((cell) => ({ cell })));
  const served = stationsOf(rules, pellets).flatMap(({ cell }) => unserved.takeWithin(cell, firstSteps));
  return served.length / starts.length;
}

/** The cell so many steps along the straight line to Asteria. */
function inward(from: Cell, steps: number): Cell {
  const whole = distance(from, ASTERIA);
  const across = Math.round((Math.abs(from.x) * steps) / whole);
  return { x: from.x - Math.sign(from.x) * across, y: from.y - Math.sign(from.y) * (steps - across) };
}

/** The fewest pellets with which a board can be won. Infinite if a full tank does not last one step. */
export function leastPellets(rules: Rules): number {
  const beyondSteps = rules.leastDistance - range(rules, rules.startingFuel);
  return beyondSteps <= 0 ? 0 : Math.ceil(beyondSteps / range(rules, rules.tankFuel));
}

/**
 * Cells for at most `count` pellets, in chains from the starting ring to Asteria. It goes round the ring and gives each
 * cell that needs one a chain, which ends where it can join an earlier one.
 */
export function layFuelPaths(rules: Rules, count: number, random: Random): Cell[] {
  if (leastPellets(rules) > count) return [];
  const cells: Cell[] = [];
  const laid = new CellIndex([{ cell: ASTERIA }]);
  for (const start of startingCells(rules, random())) {
    const path: Cell[] = [];
    let [at, steps] = [start, range(rules, rules.startingFuel)];
    while (laid.within(at, steps).length === 0 && cells.length + path.length <= count) {
      at = inward(at, steps);
      path.push(at);
      steps = range(rules, rules.tankFuel);
    }
    if (cells.length + path.length > count) break;
    for (const cell of path) laid.add({ cell });
    cells.push(...path);
  }
  return cells;
}
