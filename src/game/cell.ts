/** A square of the grid. Both coordinates are whole numbers. */
export interface Cell {
  readonly x: number;
  readonly y: number;
}

/** Where the pot lies. */
export const ASTERIA: Cell = { x: 0, y: 0 };

/** The bot sends no ship beyond this on either axis. The validators set no bound, so other clients' ships may be there. */
export const MAX_COORDINATE = 1_000_000;

export function isOnTheMap(cell: Cell): boolean {
  return Math.max(Math.abs(cell.x), Math.abs(cell.y)) <= MAX_COORDINATE;
}

/** Steps between two cells. Ships cannot cut corners, so this is the Manhattan distance. */
export function distance(from: Cell, to: Cell): number {
  return Math.abs(from.x - to.x) + Math.abs(from.y - to.y);
}

export function sameCell(a: Cell, b: Cell): boolean {
  return a.x === b.x && a.y === b.y;
}

/** The one way that a cell is written: `(5, -2)`. */
export function formatCell(cell: Cell): string {
  return `(${cell.x}, ${cell.y})`;
}
