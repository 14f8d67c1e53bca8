// What autopilot adds to a route's card.

import { createHash } from "node:crypto";
import { legsOf } from "../../game/autopilot-limits-and-legs.js";
import { ASTERIA, type Cell, sameCell } from "../../game/cell.js";
import { LOVELACE_PER_ADA } from "../../game/format-ada.js";
import { type Route, riskOfRoute } from "../../game/route-planner.js";
import type { CommandButton } from "../../service/core/command-button.js";
import type { Text } from "../../text/formatted-text.js";
import { RISKS } from "../../words/action-titles-and-details.js";
import { remedies } from "../../words/autopilot-refusals.js";
import { AUTOPILOT, autopilotSummary } from "../../words/autopilot-status.js";
import { BUTTONS } from "../../words/buttons.js";
import type { ShipContext } from "../command-definition.js";
import { allowedBudget, autopilotOf } from "./autopilot-status.js";

export interface RoutePreview {
  /** Whether autopilot would fly it. */
  readonly isFlown: boolean;
  /** Whether it is flying to that goal already. */
  readonly isUnderWay: boolean;
  readonly bill: { readonly signatures: number; readonly feeLovelace: bigint };
  /** Changes with any leg, and with the warning that a pilot has to see first. */
  readonly digest: string;
  readonly notes: readonly Text[];
  readonly buttons: readonly CommandButton[];
}

/** In whole ADA, with half as much again to spare for a detour or a prize's deposit. */
function budgetFor(feeLovelace: bigint): bigint {
  return allowedBudget(((3n * feeLovelace) / 2n / LOVELACE_PER_ADA + 1n) * LOVELACE_PER_ADA);
}

export function routePreview({ game, player, round, ship }: ShipContext, route: Route, goal: Cell): RoutePreview {
  const status = autopilotOf(game, player.account, round, ship.name);
  const isFlown = status !== undefined && !status.whyNotFlown;
  const mines = sameCell(goal, ASTERIA);
  const billOf = (flown: boolean) => game.routePlanner.costOf(round, route, mines, flown);
  const legs = legsOf(round.terms.rules, ship, route, goal);
  const conditions = game.routePlanner.conditions(round);
  const risk = riskOfRoute(conditions, ship, route);
  const digest = createHash("sha256")
    .update(JSON.stringify([legs, risk]))
    .digest("base64url");
  const flownTo = status?.activeRoute?.goal;
  const isUnderWay = flownTo !== undefined && sameCell(flownTo, goal);
  const plan = { isFlown, isUnderWay, bill: billOf(isFlown), digest };
  const warnings = risk ? [RISKS[risk]] : [];
  const { feeLovelace } = billOf(true);

  if (!status) {
    const isWorthIt = legs.length > 1 && !game.autopilotAccess.unavailable(round);
    return isWorthIt
      ? { ...plan, notes: [...warnings, AUTOPILOT.offer], buttons: [BUTTONS.engage(ship.name, budgetFor(feeLovelace))] }
      : { ...plan, notes: warnings, buttons: [] };
  }
  const { whyNotFlown, budgetLovelace, cockpit, activeRoute } = status;
  if (whyNotFlown)
    return { ...plan, notes: [...warnings, autopilotSummary(status)], buttons: remedies(whyNotFlown.why, ship.name) };
  if (isUnderWay) return { ...plan, notes: [autopilotSummary(status)], buttons: [BUTTONS.stop(ship.name)] };
  if (route.stops.length === 0) return { ...plan, notes: [], buttons: [] };

  const isShort = feeLovelace > budgetLovelace;
  const expiresFirst =
    cockpit.expiresMs < route.arrivalMs + conditions.pace.actionMs && cockpit.expiresMs < round.terms.endMs;
  const { fly, flyAnyway } = AUTOPILOT.labels;
  const flyButton = { ...BUTTONS.route(ship.name, goal), label: risk ? flyAnyway : fly, chosen: { route: digest } };
  // One signature does for both, since a new cockpit has a new expiry.
  const remedy = isShort ? BUTTONS.topUp(ship.name, budgetFor(feeLovelace)) : BUTTONS.extend(ship.name);
  return {
    ...plan,
    notes: [
      ...warnings,
      ...(isShort ? [AUTOPILOT.shortBudget(budgetLovelace)] : []),
      ...(expiresFirst ? [AUTOPILOT.earlyExpiry(cockpit.expiresMs)] : []),
      ...(activeRoute ? [AUTOPILOT.replacesRoute] : []),
    ],
    buttons: isShort || expiresFirst ? [flyButton, remedy] : [flyButton],
  };
}
