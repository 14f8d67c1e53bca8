import type { Placement } from "./board-types.js";
import { CellIndex } from "./cell-index.js";
import type { Random } from "./random.js";
import { cellOnRing } from "./reachable-cells.js";

export const MAX_PELLETS = 10_000;

/** Low enough that the fuel of a whole board adds up exactly. */
export const MAX_PELLET_FUEL = 100_000_000_000;

export interface Scatter {
  readonly count: number;
  readonly nearestSteps: number;
  readonly furthestSteps: number;
  readonly leastFuel: number;
  readonly mostFuel: number;
  /** No two pellets lie closer than this. */
  readonly apartSteps: number;
}

const TRIES_PER_PELLET = 50;

/** Adds pellets around the given ones. It adds fewer than asked if the space runs out. */
export function scatterPellets(given: readonly Placement[], scatter: Scatter, random: Random): Placement[] {
  const between = (least: number, most: number): number => least + Math.floor(random() * (most - least + 1));
  const pellets = [...given];
  const index = new CellIndex(given);
  for (let tries = scatter.count * TRIES_PER_PELLET; tries > 0; tries--) {
    if (pellets.length === given.length + scatter.count) break;
    const steps = between(scatter.nearestSteps, scatter.furthestSteps);
    const cell = cellOnRing(steps, between(0, 4 * steps - 1));
    if (index.within(cell, scatter.apartSteps - 1).length > 0) continue;
    const pellet = { cell, fuel: between(scatter.leastFuel, scatter.mostFuel), prizes: [] };
    pellets.push(pellet);
    index.add(pellet);
  }
  return pellets;
}
