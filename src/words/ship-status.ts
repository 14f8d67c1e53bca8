// The card that shows a ship's status.

import type { Board, Ship } from "../game/board-types.js";
import { ASTERIA, distance, formatCell } from "../game/cell.js";
import { nearestRefuel } from "../game/reachable-cells.js";
import type { Planned } from "../game/route-planner.js";
import { range } from "../game/rules.js";
import type { RaceAction } from "../schemas/race-actions.js";
import type { Round } from "../service/core/round-views.js";
import { lines, type Text, t } from "../text/formatted-text.js";
import { placeName, titleOf } from "./action-titles-and-details.js";
import { type AutopilotStatus, autopilotSummary } from "./autopilot-status.js";
import { count, whenReached } from "./format-amounts-and-names.js";
import { routeSummary } from "./routes.js";

export interface ShipStatus {
  readonly round: Round;
  readonly board: Board;
  readonly ship: Ship;
  readonly others: readonly Ship[];
  readonly underWay: RaceAction | undefined;
  readonly planned: Planned;
  readonly autopilot: AutopilotStatus | undefined;
  /** Whether the person has other rounds, from which this one must be told apart. */
  readonly namesRound: boolean;
  readonly tipMs: number;
  readonly nowMs: number;
}

function readiness({ round, ship, underWay, tipMs, nowMs }: ShipStatus): Text {
  if (underWay) return t`Waiting for a block: ${titleOf(underWay)}.`;
  if (tipMs >= round.terms.endMs) return t`The round is over. Quit to get your deposit back.`;
  return tipMs >= ship.readyAtMs ? t`Ready to act.` : t`Ready ${whenReached(ship.readyAtMs, nowMs)}.`;
}

export function shipCard(status: ShipStatus): Text {
  const { round, board, ship, others, planned, nowMs } = status;
  const { rules } = round.terms;
  const toGo = distance(ship.cell, ASTERIA);
  const isRacing = toGo > 0 && nowMs < round.terms.endMs;
  const shortBy = toGo - range(rules, ship.fuel);
  const refuel = nearestRefuel(rules, board, ship);
  const where = refuel?.steps
    ? `at ${formatCell(refuel.pellet.cell)}, ${count(refuel.steps, "step")} away,`
    : "under you";
  return lines(
    status.namesRound && t`Round ${{ user: round.manifest.name }}`,
    t`${{ bold: ship.name }} is at ${placeName(ship.cell)} with ${ship.fuel} of ${rules.tankFuel} fuel.`,
    readiness(status),
    status.autopilot && autopilotSummary(status.autopilot),
    isRacing &&
      t`Asteria is ${count(toGo, "step")} away${shortBy > 0 ? `, ${shortBy} more than your fuel lasts` : ": within reach"}.`,
    isRacing && routeSummary(planned, round.terms, nowMs),
    isRacing &&
      (refuel ? t`The pellet ${where} holds ${refuel.pellet.fuel}.` : t`No pellet with fuel is within reach.`),
    others.length > 0 &&
      t`You fly ${count(others.length, "more ship")}. To command one, press its button or add ${{ code: `ship:${others[0]?.name}` }}.`,
  );
}
