import { type Cell, sameCell } from "../game/cell.js";
import type { Scene } from "./scene.js";

/** One move of a route, and the fuel gathered where it ends. */
export interface NumberedLeg {
  /** From 1. */
  readonly number: number;
  readonly from: Cell;
  readonly to: Cell;
  readonly gatherFuel: number;
}

/** Where the reader's ship is, if it is on the board. */
export function ownCell(scene: Scene): Cell | undefined {
  return scene.ships.find((ship) => ship.name === scene.ownShipName)?.cell;
}

/** The cell that the reader chose to look at, if any. */
export function chosenCell({ framing }: Scene): Cell | undefined {
  return typeof framing === "string" ? undefined : framing.centre;
}

/** The moves of the scene's route. Stops in a row on one cell are one stop. */
export function numberedLegsOf(scene: Scene): NumberedLeg[] {
  return walk(scene).legs;
}

/** The fuel that the route gathers before its first move. */
export function fuelAtStart(scene: Scene): number {
  return walk(scene).startFuel;
}

function walk(scene: Scene): { legs: NumberedLeg[]; startFuel: number } {
  const legs: NumberedLeg[] = [];
  let startFuel = 0;
  const start = ownCell(scene);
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
