// The answers to commands that only look.
import type { Action } from "../game/action.js";
import type { Board, Ship } from "../game/board.js";
import { ASTERIA, distance, formatCell } from "../game/cell.js";
import { nearestRefuel } from "../game/navigation.js";
import { flightMs, range, type Terms } from "../game/rules.js";
import type { Round } from "../service/rounds.js";
import { placeName, titleOf } from "./actions.js";
import { lines, type Text, t } from "./text.js";
import { ada, count, duration, networkName, whenReached } from "./units.js";

/** An end further off than this is as good as none. */
const FAR_MS = 10 * 365 * 24 * 3_600_000;

function schedule({ startMs, endMs }: Terms, nowMs: number): Text {
  if (nowMs >= endMs) return t`The round is over.`;
  const end =
    endMs - nowMs > FAR_MS ? t`has no end in sight` : t`ends in ${duration(endMs - nowMs)}, ${{ atMs: endMs }}`;
  return nowMs < startMs
    ? t`The round starts in ${duration(startMs - nowMs)} and ${end}.`
    : t`The round is open and ${end}.`;
}

function potLine({ pot }: Board): Text {
  return pot ? t`The pot holds ${{ bold: ada(pot.lovelace) }}.` : t`The pot has been closed.`;
}

export function boardCaption({ manifest }: Round, board: Board): Text {
  const stocked = board.pellets.filter(({ fuel }) => fuel > 0).length;
  return t`Round ${{ user: manifest.name }}: ${count(board.ships.length, "ship")}, and ${count(stocked, "pellet")} with fuel. ${potLine(board)}`;
}

export function rulesCard({ manifest, terms }: Round, board: Board, nowMs: number): Text {
  const { rules } = terms;
  return lines(
    t`${{ bold: "The rules" }} of round ${{ user: manifest.name }}, on ${networkName(manifest.network)}`,
    t`Fly to Asteria at ${formatCell(ASTERIA)} and mine ${rules.minePercent}% of the pot. ${potLine(board)}`,
    "",
    t`• Joining costs ${ada(rules.entryFeeLovelace)}, which goes into the pot, and a small deposit, which you get back.`,
    t`• A ship starts at least ${count(rules.leastDistance, "step")} from Asteria, with ${rules.startingFuel} fuel in a tank of ${rules.tankFuel}.`,
    t`• Distance is steps across plus steps up or down. Each step burns ${rules.fuelPerStep} fuel.`,
    t`• Top speed is ${count(rules.speed.steps, "step")} per ${duration(rules.speed.ms)}. Time spent waiting counts toward the next flight.`,
    t`• Stop on a pellet to gather its fuel, and any prize in it.`,
    t`• Mining ends a ship's game. Every action costs a network fee.`,
    "",
    schedule(terms, nowMs),
    manifest.edition === "txpipe"
      ? t`This round runs on TxPipe's validators. Its admin can take the pot or add fuel at any time.`
      : t`Nobody, not even the moderator, can take the pot or the pellets before the end. You can always quit.`,
  );
}

export interface ShipStatus {
  readonly round: Round;
  readonly board: Board;
  readonly ship: Ship;
  readonly others: readonly Ship[];
  readonly underWay: Action | undefined;
  readonly tipMs: number;
  readonly nowMs: number;
}

function readiness({ round, ship, underWay, tipMs, nowMs }: ShipStatus): Text {
  if (underWay) return t`Waiting for a block: ${titleOf(underWay)}.`;
  if (tipMs >= round.terms.endMs) return t`The round is over. Quit to get your deposit back.`;
  return tipMs >= ship.readyAtMs ? t`Ready to act.` : t`Ready ${whenReached(ship.readyAtMs, nowMs)}.`;
}

export function shipCard(status: ShipStatus): Text {
  const { round, board, ship, others } = status;
  const { rules } = round.terms;
  const toGo = distance(ship.cell, ASTERIA);
  const shortBy = toGo - range(rules, ship.fuel);
  const refuel = nearestRefuel(rules, board, ship);
  const where = refuel?.steps
    ? `at ${formatCell(refuel.pellet.cell)}, ${count(refuel.steps, "step")} away,`
    : "under you";
  return lines(
    t`${{ bold: ship.name }} is at ${placeName(ship.cell)} with ${ship.fuel} of ${rules.tankFuel} fuel.`,
    readiness(status),
    toGo > 0 &&
      t`Asteria is ${count(toGo, "step")} away${shortBy > 0 ? `, ${shortBy} more than your fuel lasts` : `: within reach, in ${duration(flightMs(rules, toGo))} of flight`}.`,
    toGo > 0 &&
      (refuel ? t`The pellet ${where} holds ${refuel.pellet.fuel}.` : t`No pellet with fuel is within reach.`),
    others.length > 0 &&
      t`You fly ${count(others.length, "more ship")}. To command one, add ${{ code: `ship:${others[0]?.name}` }}.`,
  );
}
