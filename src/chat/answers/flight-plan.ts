// What autopilot adds to a route's card.
import { createHash } from "node:crypto";
import { legsOf } from "../../game/autopilot.js";
import type { Ship } from "../../game/board.js";
import { ASTERIA, type Cell, sameCell } from "../../game/cell.js";
import { LOVELACE_PER_ADA } from "../../game/money.js";
import { type Route, riskOfRoute } from "../../game/route.js";
import type { Game } from "../../service/game.js";
import type { Player } from "../../service/people/players.js";
import type { Round } from "../../service/rounds.js";
import { RISKS } from "../../words/actions.js";
import { AUTOPILOT, autopilotSummary } from "../../words/autopilot.js";
import { remedies } from "../../words/hindrances.js";
import { STEPS, type Step } from "../../words/steps.js";
import type { Text } from "../../words/text.js";
import { allowedBudget, autopilotOf } from "./cockpit.js";

export interface FlightPlan {
  /** Whether autopilot would fly it. */
  readonly isFlown: boolean;
  /** Whether it is flying to that goal already. */
  readonly isUnderWay: boolean;
  readonly bill: { readonly signatures: number; readonly feeLovelace: bigint };
  /** Changes with any leg, and with the warning that a pilot has to see first. */
  readonly digest: string;
  readonly notes: readonly Text[];
  readonly steps: readonly Step[];
}

/** In whole ADA, with half as much again to spare for a detour or a prize's deposit. */
function budgetFor(feeLovelace: bigint): bigint {
  return allowedBudget(((3n * feeLovelace) / 2n / LOVELACE_PER_ADA + 1n) * LOVELACE_PER_ADA);
}

export function flightPlan(
  game: Game,
  { account }: Player,
  round: Round,
  ship: Ship,
  route: Route,
  goal: Cell,
): FlightPlan {
  const status = autopilotOf(game, account, round, ship.name);
  const isFlown = status !== undefined && !status.hindrance;
  const mines = sameCell(goal, ASTERIA);
  const billOf = (flown: boolean) => game.navigator.bill(round, ship, route, mines, flown);
  const legs = legsOf(round.terms.rules, ship, route, goal);
  const conditions = game.navigator.conditions(round);
  const risk = riskOfRoute(conditions, ship, route);
  const digest = createHash("sha256")
    .update(JSON.stringify([legs, risk]))
    .digest("base64url");
  const flownTo = status?.flight?.goal;
  const isUnderWay = flownTo !== undefined && sameCell(flownTo, goal);
  const plan = { isFlown, isUnderWay, bill: billOf(isFlown), digest };
  const warnings = risk ? [RISKS[risk]] : [];
  const { feeLovelace } = billOf(true);

  if (!status) {
    const isWorthIt = legs.length > 1 && !game.cockpits.unavailable(round);
    return isWorthIt
      ? { ...plan, notes: [...warnings, AUTOPILOT.offer], steps: [STEPS.engage(ship.name, budgetFor(feeLovelace))] }
      : { ...plan, notes: warnings, steps: [] };
  }
  const { hindrance, budgetLovelace, cockpit, flight } = status;
  if (hindrance)
    return { ...plan, notes: [...warnings, autopilotSummary(status)], steps: remedies(hindrance.why, ship.name) };
  if (isUnderWay) return { ...plan, notes: [autopilotSummary(status)], steps: [STEPS.stop(ship.name)] };
  if (route.stops.length === 0) return { ...plan, notes: [], steps: [] };

  const isShort = feeLovelace > budgetLovelace;
  const expiresFirst =
    cockpit.expiresMs < route.arrivalMs + conditions.pace.actionMs && cockpit.expiresMs < round.terms.endMs;
  const { fly, flyAnyway } = AUTOPILOT.labels;
  const order = { ...STEPS.route(ship.name, goal), label: risk ? flyAnyway : fly, chosen: { route: digest } };
  // One signature does for both, since a new cockpit has a new expiry.
  const remedy = isShort
    ? [STEPS.topUp(ship.name, budgetFor(feeLovelace))]
    : expiresFirst
      ? [STEPS.extend(ship.name)]
      : [];
  return {
    ...plan,
    notes: [
      ...warnings,
      ...(isShort ? [AUTOPILOT.shortBudget(budgetLovelace)] : []),
      ...(expiresFirst ? [AUTOPILOT.earlyExpiry(cockpit.expiresMs)] : []),
      ...(flight ? [AUTOPILOT.replacesFlight] : []),
    ],
    steps: [order, ...remedy],
  };
}
