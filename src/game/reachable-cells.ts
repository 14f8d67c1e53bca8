import type { Board, Pellet, Ship } from "./board-types.js";
import { ASTERIA, type Cell, distance, formatCell, sameCell } from "./cell.js";
import type { Refuel } from "./refusal.js";
import { type Rules, range } from "./rules.js";

/** The fullest pellet on a cell, unless all there are dry. */
export function pelletAt(board: Board, cell: Cell): Pellet | undefined {
  return board.pellets
    .filter((pellet) => pellet.fuel > 0 && sameCell(pellet.cell, cell))
    .sort((a, b) => b.fuel - a.fuel)[0];
}

export function canReach(rules: Rules, ship: Ship, cell: Cell): boolean {
  return distance(ship.cell, cell) <= range(rules, ship.fuel);
}

/** The closest pellet with fuel that the ship can reach, which may be the one under it. */
export function nearestRefuel(rules: Rules, board: Board, ship: Ship): Refuel | undefined {
  return board.pellets
    .filter((pellet) => pellet.fuel > 0 && canReach(rules, ship, pellet.cell))
    .map((pellet) => ({ pellet, steps: distance(ship.cell, pellet.cell) }))
    .sort((a, b) => a.steps - b.steps || b.pellet.fuel - a.pellet.fuel)[0];
}

/** So many of the pellets with fuel that the ship can fly to: the nearest first, and only the fullest of each cell. */
export function pelletsInReach(rules: Rules, board: Board, ship: Ship, most: number): Pellet[] {
  const steps = ({ cell }: Pellet): number => distance(ship.cell, cell);
  const byCell = new Map<string, Pellet>();
  for (const pellet of board.pellets
    .filter((one) => one.fuel > 0 && steps(one) > 0 && canReach(rules, ship, one.cell))
    .sort((a, b) => steps(a) - steps(b) || b.fuel - a.fuel)) {
    if (byCell.size >= most) break;
    if (!byCell.has(formatCell(pellet.cell))) byCell.set(formatCell(pellet.cell), pellet);
  }
  return [...byCell.values()];
}

/** The most fuel that the ship can take where it stands. */
export function mostToGather(rules: Rules, board: Board, ship: Ship): number {
  return Math.max(0, Math.min(rules.tankFuel - ship.fuel, pelletAt(board, ship.cell)?.fuel ?? 0));
}

/** A legal starting cell as few steps as possible from the one that was asked for. */
export function nearestStart(rules: Rules, cell: Cell): Cell {
  const missing = Math.max(0, rules.leastDistance - distance(cell, ASTERIA));
  return { x: cell.x + (cell.x < 0 ? -missing : missing), y: cell.y };
}

/** The `index`th of the `4 * steps` cells that lie so many steps from Asteria, going round. */
export function cellOnRing(steps: number, index: number): Cell {
  let [x, y] = [steps - (index % steps), index % steps];
  // `0 - y` because `-y` would make a negative zero.
  for (let turn = Math.floor(index / steps); turn > 0; turn--) [x, y] = [0 - y, x];
  return { x, y };
}

/** Whether a ship with this much fuel, at this cell, could reach neither Asteria nor any fuel. */
export function isStranded(rules: Rules, board: Board, cell: Cell, fuel: number): boolean {
  const isInRange = (stop: Cell): boolean => distance(cell, stop) <= range(rules, fuel);
  return !isInRange(ASTERIA) && !board.pellets.some((pellet) => pellet.fuel > 0 && isInRange(pellet.cell));
}
