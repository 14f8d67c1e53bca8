// A ship's autopilot, and what the bot is flying with it.

import { AUTOPILOT_RANGES, type Leg } from "../game/autopilot-limits-and-legs.js";
import type { Cockpit } from "../game/board-types.js";
import { ASTERIA, type Cell, formatCell, sameCell } from "../game/cell.js";
import type { AutopilotRefusal } from "../game/refusal.js";
import type { Risk } from "../game/route-planner.js";
import type { RaceAction } from "../schemas/race-actions.js";
import type { Account } from "../service/re-exported-types.js";
import { lines, type Text, t } from "../text/formatted-text.js";
import { RISKS, titleOf } from "./action-titles-and-details.js";
import { whyRefused } from "./autopilot-refusals.js";
import { ada, count, duration, prizeList, whenReached } from "./format-amounts-and-names.js";

export interface AutopilotStatus {
  readonly cockpit: Cockpit;
  readonly budgetLovelace: bigint;
  readonly whyNotFlown: AutopilotRefusal | undefined;
  /** A single command has no goal. */
  readonly activeRoute: { readonly goal: Cell | undefined; readonly legsLeft: readonly Leg[] } | undefined;
  readonly underWay: RaceAction | undefined;
  /** When the ship can act, if the chain has not got there yet. */
  readonly waitsUntilMs: number | undefined;
  readonly isOver: boolean;
  readonly nowMs: number;
}

const course = (goal: Cell): string => (sameCell(goal, ASTERIA) ? "to Asteria, to mine" : `to ${formatCell(goal)}`);

/** The active route, and its next leg. */
export function activeRouteLines(status: AutopilotStatus): Text | undefined {
  const { cockpit, activeRoute, underWay, waitsUntilMs, nowMs } = status;
  const [leg] = activeRoute?.legsLeft ?? [];
  if (!activeRoute || !leg) return undefined;
  const when =
    waitsUntilMs === undefined ? "as soon as it can" : `when the ship is ready, ${whenReached(waitsUntilMs, nowMs)}`;
  return lines(
    activeRoute.goal &&
      t`Autopilot is flying ${cockpit.ship} ${course(activeRoute.goal)}: ${count(activeRoute.legsLeft.length, "action")} to go.`,
    underWay
      ? t`Sent: ${titleOf(underWay)}. The confirmation follows with the next block.`
      : t`Next: ${titleOf(leg.action)}. The bot sends it ${when}.`,
  );
}

function standing({ cockpit: { ship }, whyNotFlown, isOver }: AutopilotStatus): Text {
  if (isOver) return t`🤖 The round is over, and the cockpit of ${ship} still holds what is yours.`;
  return whyNotFlown ? t`⚠️ ${whyRefused(whyNotFlown.why, ship)}` : t`🤖 Autopilot is on for ${{ bold: ship }}.`;
}

/** For the ship's own card, which tells of a transaction that is under way. */
export function autopilotSummary(status: AutopilotStatus): Text {
  const { budgetLovelace, activeRoute, underWay } = status;
  const rest = underWay ? activeRoute?.goal && t`It is flying ${course(activeRoute.goal)}.` : activeRouteLines(status);
  return lines(t`${standing(status)} Its budget has ${ada(budgetLovelace)} left.`, rest);
}

export function autopilotCard(status: AutopilotStatus): Text {
  const { cockpit, budgetLovelace, whyNotFlown, underWay, isOver, nowMs } = status;
  const { expiresMs, feeCapLovelace, prizes } = cockpit;
  const idle = underWay
    ? t`Waiting for a block: ${titleOf(underWay)}.`
    : !whyNotFlown && !isOver && t`No flight is under way. Each move, gather or mining takes one tap.`;
  return lines(
    standing(status),
    t`• Budget: ${ada(budgetLovelace)} left, at most ${ada(feeCapLovelace)} a transaction`,
    !isOver &&
      budgetLovelace < AUTOPILOT_RANGES.feeCapLovelace.least &&
      t`⚠️ That is hardly enough for another transaction. Top up to fly on.`,
    expiresMs > nowMs
      ? t`• Expires in ${duration(expiresMs - nowMs)}: ${{ atMs: expiresMs }}`
      : t`• Expired ${{ atMs: expiresMs }}`,
    prizes.length > 0 && t`• Prizes: ${{ user: prizeList(prizes) }}, kept until you mine or turn autopilot off`,
    activeRouteLines(status) ?? idle,
  );
}

export function switched({ name }: Account, ship: string, isOn: boolean, isUndone: boolean): Text {
  const who = t`${{ user: name }} (${ship})`;
  if (isUndone)
    return t`↩️ The network undid the block that turned autopilot ${isOn ? "on" : "off"} for ${who}. Most transactions are confirmed again shortly.`;
  return isOn
    ? t`🤖 Autopilot is on for ${who}. An action, or a whole route, now takes one tap and no signature.`
    : t`🕹️ Autopilot is off for ${who}. All that its cockpit held is back in the wallet.`;
}

export function toppedUp({ name }: Account, ship: string): Text {
  return t`🤖 Autopilot is topped up for ${{ user: name }} (${ship}). The ship waits until it is sent on.`;
}

export const AUTOPILOT = {
  intro: t`With ${{ bold: "autopilot" }} you sign once. The bot then moves, gathers and mines at a tap, or flies a whole route, and pays the network fees from a budget that you set. It can take nothing: all that the ship wins goes to your wallet.`,
  offer: t`With autopilot, one signature would do for all of it.`,
  alreadyFlying: t`The bot is flying this ship already, so there is nothing to press.`,
  calledOff: (ship: string): Text => t`The flight of ${ship} is called off. Autopilot stays on.`,
  stillLands: (action: RaceAction): Text => t`"${titleOf(action)}" was sent already, and still lands.`,
  noActiveRoute: (ship: string): Text => t`${ship} has no flight to call off.`,
  calledOffToSign: t`The ship's flight is called off, so that you can sign.`,
  replacesRoute: t`This takes the place of the ship's flight so far.`,
  orByHand: t`You can sign by hand instead. That ends autopilot, and returns the unused budget.`,
  prizeKept: t`The prize stays in the cockpit until you mine or turn autopilot off.`,
  paid: (feeLovelace: bigint): Text => t`The budget pays its fee of ${ada(feeLovelace)}.`,
  keepsTrying: t`The bot cannot reach the Cardano network just now, and keeps trying.`,
  routeChanged: t`⚠️ The route has changed since you saw it, so nothing was flown. Here is the new one.`,
  shortBudget: (lovelace: bigint): Text =>
    t`⚠️ The budget has ${ada(lovelace)} left, which will not cover that. Top up first, or the flight stops on the way.`,
  earlyExpiry: (expiresMs: number): Text =>
    t`⚠️ Autopilot expires ${{ atMs: expiresMs }}, before the last action. Extend it first, or the flight stops on the way.`,
  areYouSure: (action: RaceAction, risk: Risk): Text =>
    lines(
      t`${{ bold: titleOf(action) }}`,
      RISKS[risk],
      t`Nothing was sent. With autopilot, the button below sends it at once.`,
    ),
  labels: {
    fly: "Fly this route",
    flyAnyway: "Fly this route anyway",
    flyOn: "Fly on",
    moveAnyway: "Fly there anyway",
    newRoute: "New route",
    plan: "Plan a route",
  },
} as const;
