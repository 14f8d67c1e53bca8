import { type Cell, sameCell } from "../game/cell.js";
import type { Scene, SceneShip } from "./scene-types.js";

/** One move of a route, and the fuel gathered where it ends. */
export interface NumberedLeg {
  /** From 1. */
  readonly number: number;
  readonly from: Cell;
  readonly to: Cell;
  readonly gatherFuel: number;
}

/** The reader's ship, if it is on the board. */
export function ownShip(scene: Scene): SceneShip | undefined {
  return scene.ships.find((ship) => ship.name === scene.ownShipName);
}

/** The cell that the reader chose to look at, if any. */
export function chosenCell({ framing }: Scene): Cell | undefined {
  return typeof framing === "string" ? undefined : framing.centre;
}

/** The route's moves, and the fuel that it gathers before the first. Stops in a row on one cell are one stop. */
export function routeOf(scene: Scene): { legs: NumberedLeg[]; startFuel: number } {
  const legs: NumberedLeg[] = [];
  let startFuel = 0;
  const start = ownShip(scene)?.cell;
  if (!start) return { legs, startFuel };
  for (const { cell, gatherFuel } of scene.route ?? []) {
    const last = legs.at(-1);
    const from = last?.to ?? start;
    if (!sameCell(from, cell)) legs.push({ number: legs.length + 1, from, to: cell, gatherFuel });
    else if (last) legs[legs.length - 1] = { ...last, gatherFuel: last.gatherFuel + gatherFuel };
    else startFuel += gatherFuel;
  }
  return { legs, startFuel };
}
