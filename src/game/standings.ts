import type { Ship } from "./board-types.js";
import { ASTERIA, distance } from "./cell.js";

export interface Win {
  readonly ship: string;
  readonly minedLovelace: bigint;
}

export type Standing = Win | { readonly ship: string; readonly steps: number; readonly fuel: number };

const numberOf = ({ name }: Ship): number => Number(name.replace(/\D/g, ""));

/**
 * A round's ranking: those who mined, in the order in which they did, and then the ships by distance from Asteria. Of
 * two that are equally far, the one that got there first leads, and then the one that joined first.
 */
export function standingsOf(wins: readonly Win[], ships: readonly Ship[]): Standing[] {
  const steps = (ship: Ship): number => distance(ship.cell, ASTERIA);
  const flying = ships.toSorted(
    (a, b) => steps(a) - steps(b) || a.readyAtMs - b.readyAtMs || numberOf(a) - numberOf(b),
  );
  return [...wins, ...flying.map((ship) => ({ ship: ship.name, steps: steps(ship), fuel: ship.fuel }))];
}
