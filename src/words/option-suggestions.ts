// The labels of values that are offered while an option is being typed.
import type { Pellet, Ship } from "../game/board-types.js";
import { ASTERIA, type Cell, distance, formatCell } from "../game/cell.js";
import { type Rules, range, type Terms } from "../game/rules.js";
import { placeName } from "./action-titles-and-details.js";
import { count, duration } from "./format-amounts-and-names.js";

export const NOTES = {
  nextLeg: "next leg of the best route",
  quickestStart: "the quickest start",
  pellet: ({ fuel, prizes }: Pellet): string => `pellet with ${fuel} fuel${prizes.length > 0 ? " and a prize" : ""}`,
} as const;

export function destinationLabel(rules: Rules, ship: Ship | undefined, cell: Cell, notes: readonly string[]): string {
  const steps = ship ? distance(ship.cell, cell) : 0;
  const way = ship && (steps === 0 ? "where you are" : `${count(steps, "step")} away`);
  const reach = ship && steps > range(rules, ship.fuel) && "too far for your fuel";
  const details = [...notes, way, reach].filter(Boolean).join(", ");
  return details === "" ? placeName(cell) : `${placeName(cell)}: ${details}`;
}

export function startLabel({ leastDistance }: Rules, cell: Cell, notes: readonly string[]): string {
  const steps = distance(cell, ASTERIA);
  const tooClose = steps < leastDistance ? [`too close: start at least ${leastDistance} away`] : [];
  return `${formatCell(cell)}: ${[...notes, `${count(steps, "step")} from Asteria`, ...tooClose].join(", ")}`;
}

export function shipLabel({ name, cell, fuel }: Ship): string {
  return `${name} at ${placeName(cell)} with ${fuel} fuel`;
}

function phaseOf({ startMs, endMs }: Terms, nowMs: number): string {
  if (nowMs < startMs) return `starts in ${duration(startMs - nowMs)}`;
  if (nowMs >= endMs) return "over";
  return Number.isFinite(endMs) ? `ends in ${duration(endMs - nowMs)}` : "running";
}

/** With no terms, the round is still being opened. */
export function roundLabel(name: string, id: string, terms: Terms | undefined, nowMs: number): string {
  return `${name} (${id}): ${terms ? phaseOf(terms, nowMs) : "being opened"}`;
}
