// Routes, and what has changed under a button that followed one.

import type { Ship } from "../game/board-types.js";
import type { Change } from "../game/button-precondition.js";
import { ASTERIA, type Cell, formatCell, sameCell } from "../game/cell.js";
import type { Planned, Route, TimedStop } from "../game/route-planner.js";
import type { Terms } from "../game/rules.js";
import type { RaceAction } from "../schemas/race-actions.js";
import { lines, type Text, t } from "../text/formatted-text.js";
import { placeName, titleOf } from "./action-titles-and-details.js";
import { ada, count, duration, goalName, roughAda } from "./format-amounts-and-names.js";

/** With the rest of the card, this many fit a Telegram caption. */
const STOPS_LISTED = 7;
/** Less than this to spare is worth a warning. */
const TIGHT_MS = 120_000;

/** More than this is as good as no end. */
const FAR_MS = 365 * 24 * 3_600_000;

/** Why there is no route to show. Only what the search has proved is said to be impossible. */
export function noRoute(planned: Exclude<Planned, { found: "route" }>, terms: Terms, goal: Cell): Text {
  switch (planned.found) {
    case "no-route":
      return t`No route reaches ${goalName(goal)}: the fuel in the tank and in the pellets is not enough.`;
    case "too-late":
      return t`No route reaches ${goalName(goal)} before the round ends. Any would land at least ${duration(planned.soonestMs - terms.endMs)} too late.`;
    case "gave-up":
      return t`The search for a route to ${goalName(goal)} gave up, because there are too many small pellets to try in every order. There may still be one.`;
  }
}

/** One line on a ship's chance of Asteria. */
export function routeSummary(planned: Planned, terms: Terms, nowMs: number): Text {
  if (planned.found !== "route") return noRoute(planned, terms, ASTERIA);
  const { gathers, arrivalMs } = planned.route;
  return t`The best route lands there in ${duration(arrivalMs - nowMs)}${gathers > 0 ? `, with ${count(gathers, "stop")} for fuel` : ""}.`;
}

function stopLine({ cell, steps, gatherFuel }: TimedStop, at: number): Text {
  const number = `${at + 1}.`;
  if (steps === 0) return t`${number} Gather ${gatherFuel} fuel at ${formatCell(cell)}.`;
  const then = gatherFuel > 0 ? `, and gather ${gatherFuel} fuel` : "";
  return t`${number} Fly ${count(steps, "step")} to ${placeName(cell)}${then}.`;
}

function stopLines({ stops }: Route): Text[] {
  const all = stops.map(stopLine);
  if (all.length <= STOPS_LISTED) return all;
  const shown = STOPS_LISTED - 2;
  return [...all.slice(0, shown), t`… ${count(all.length - shown - 1, "more stop")} …`, ...all.slice(-1)];
}

export interface RouteStatus {
  readonly terms: Terms;
  readonly ship: Ship;
  readonly goal: Cell;
  readonly route: Route;
  readonly isFastest: boolean;
  readonly bill: { readonly signatures: number; readonly feeLovelace: bigint };
  /** Whether autopilot would fly it, with no signature. */
  readonly isFlown: boolean;
  readonly underWay: RaceAction | undefined;
  readonly nowMs: number;
}

export function routeCard({ terms, ship, goal, route, isFastest, bill, isFlown, underWay, nowMs }: RouteStatus): Text {
  const mines = sameCell(goal, ASTERIA);
  if (route.stops.length === 0) {
    return t`${{ bold: ship.name }} is at ${placeName(goal)} already.${mines ? " All that is left is to mine." : ""}`;
  }
  const spareMs = terms.endMs - route.arrivalMs;
  return lines(
    t`${{ bold: `Route for ${ship.name}` }} from ${formatCell(ship.cell)}, with ${ship.fuel} fuel`,
    ...stopLines(route),
    mines && t`Then mine.`,
    "",
    t`It lands in ${duration(route.arrivalMs - nowMs)}, at ${{ atMs: route.arrivalMs }}${spareMs < FAR_MS ? `, ${duration(spareMs)} before the round ends` : ""}.${spareMs < TIGHT_MS ? " That is tight." : ""}`,
    isFlown
      ? t`Autopilot flies it in ${count(bill.signatures, "transaction")} with no signature, for about ${roughAda(bill.feeLovelace)} from the budget.`
      : t`${count(bill.signatures, "signature")}, and about ${roughAda(bill.feeLovelace)} in network fees.`,
    route.gathers > 0 &&
      t`That holds if ${isFlown ? "" : "you sign each transaction promptly and "}nobody takes the fuel first.`,
    !isFlown &&
      !mines &&
      route.stops.length > 1 &&
      t`Press Plan again here after each leg, since Next action heads for Asteria.`,
    !isFastest && t`There are too many small pellets to try in every order, so a faster route may exist.`,
    underWay && t`It starts from before "${titleOf(underWay)}", which is waiting for a block.`,
  );
}

function whatChanged(change: Change, minedLovelace: bigint | undefined): Text {
  switch (change.changed) {
    case "gone":
      return minedLovelace === undefined
        ? t`${change.name} has left the round.`
        : t`${change.name} has mined Asteria and won ${ada(minedLovelace)}.`;
    case "moved":
      return t`${change.ship.name} has moved from ${formatCell(change.from)} to ${placeName(change.ship.cell)}.`;
    case "fuel": {
      const { name, fuel } = change.ship;
      return t`${name} ${fuel > change.hadFuel ? "has gathered, and now has" : "now has"} ${fuel} fuel instead of ${change.hadFuel}.`;
    }
    case "pellet":
      return t`The pellet at ${formatCell(change.cell)} ${change.fuel === 0 ? "has been emptied" : `is down to ${change.fuel} fuel`}.`;
  }
}

/** `minedLovelace` is what the ship won, if it is gone because it mined. */
export function staleButton(change: Change, minedLovelace: bigint | undefined): Text {
  return t`That button is out of date. ${whatChanged(change, minedLovelace)} Here is what you can do now.`;
}
