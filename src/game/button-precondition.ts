// What a button assumes about a ship, and whether that still holds.
import type { Board, Ship } from "./board-types.js";
import { type Cell, sameCell } from "./cell.js";
import { pelletAt } from "./reachable-cells.js";

export interface Precondition {
  readonly ship: string;
  /** How the ship stood when the button was shown. */
  readonly stood?: { readonly cell: Cell; readonly fuel: number } | undefined;
  /** The pellet that its action leads to or gathers from, and the fuel that it expects there. */
  readonly pellet?: { readonly cell: Cell; readonly fuel: number } | undefined;
  /** Where its route ends, if not at Asteria. */
  readonly goal?: Cell | undefined;
}

export type Change =
  | { readonly changed: "gone"; readonly name: string }
  | { readonly changed: "moved"; readonly ship: Ship; readonly from: Cell }
  | { readonly changed: "fuel"; readonly ship: Ship; readonly hadFuel: number }
  | { readonly changed: "pellet"; readonly cell: Cell; readonly fuel: number };

/** Nothing if the precondition still holds. */
export function changeSince({ ship: name, stood, pellet }: Precondition, board: Board): Change | undefined {
  const ship = board.ships.find((one) => one.name === name);
  if (!ship) return { changed: "gone", name };
  if (stood && !sameCell(stood.cell, ship.cell)) return { changed: "moved", ship, from: stood.cell };
  if (stood && stood.fuel !== ship.fuel) return { changed: "fuel", ship, hadFuel: stood.fuel };
  if (!pellet) return undefined;
  const fuel = pelletAt(board, pellet.cell)?.fuel ?? 0;
  return fuel < pellet.fuel ? { changed: "pellet", cell: pellet.cell, fuel } : undefined;
}
