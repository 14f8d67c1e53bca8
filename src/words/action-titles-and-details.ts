// What each action in a round is called, what follows from it, and the command for it, for the chat and for the signing page alike.

import type { AutopilotLimits } from "../game/autopilot-limits-and-legs.js";
import { AUTOPILOT_RANGES } from "../game/autopilot-limits-and-legs.js";
import type { Cockpit } from "../game/board-types.js";
import { ASTERIA, type Cell, distance, formatCell, sameCell } from "../game/cell.js";
import type { Legal } from "../game/judge-actions.js";
import type { Risk } from "../game/route-planner.js";
import type { ModeratorAction } from "../schemas/moderator-actions.js";
import type { RaceAction } from "../schemas/race-actions.js";
import type { CommandButton } from "../service/core/command-button.js";
import type { Round } from "../service/core/round-views.js";
import type { ActionTitle } from "../service/pipeline/kind-interface.js";
import { type Text, t } from "../text/formatted-text.js";
import { endsAutopilot, limitsDetails, replacing, returned, STOPS_ROUTE } from "./autopilot-signing-details.js";
import { ada, count, duration, prizeList, typedAda } from "./format-amounts-and-names.js";

export function placeName(cell: Cell): string {
  return sameCell(cell, ASTERIA) ? `Asteria ${formatCell(cell)}` : formatCell(cell);
}

export function titleOf(action: RaceAction | ModeratorAction): string {
  switch (action.type) {
    case "create":
      return `Create a ship at ${formatCell(action.cell)}${action.autopilot ? ", with autopilot" : ""}`;
    case "move":
      return `Move ${action.ship} to ${placeName(action.cell)}`;
    case "gather":
      return `Gather ${action.amount} fuel with ${action.ship}`;
    case "mine":
      return `Mine Asteria with ${action.ship}`;
    case "quit":
      return `Quit with ${action.ship}`;
    case "engage":
      return `${action.topUp ? "Top up" : "Turn on"} autopilot for ${action.ship}`;
    case "disengage":
      return `Turn off autopilot for ${action.ship}`;
    case "register":
      return `Register to start at ${formatCell(action.cell)}`;
    case "unregister":
      return "Take back your registration";
    case "deploy":
      return "Open a round";
    case "admit":
      return "Admit players";
    case "close":
      return "Close a round";
  }
}

export const RISKS: Readonly<Record<Risk, Text>> = {
  stranded: t`⚠️ ${{ bold: "Careful: that strands the ship." }} From there no fuel would get it to Asteria.`,
  "too-late": t`⚠️ ${{ bold: "Careful: that is too late." }} From there no route reaches Asteria before the round ends.`,
};

/** A legal action of a race, as things stand. */
interface RaceReview {
  readonly round: Round;
  readonly action: RaceAction;
  readonly legal: Legal;
  /** The ship's, if it has one. Signing takes it back, and so turns autopilot off. */
  readonly cockpit: Cockpit | undefined;
  readonly risk: Risk | undefined;
  /** About the round's validators. */
  readonly warning: Text | undefined;
  /** A new or moved ship cannot act until the time allowed for signing and landing has passed. */
  readonly signingWindowMs: number;
}

/** A sentence or two on what follows from the action, after any warnings. */
export function detailsOf(review: RaceReview, nowMs: number): Text[] {
  const { action, cockpit, legal, risk, warning } = review;
  const isByHand = cockpit && legal.type !== "engage" && legal.type !== "disengage";

  return [
    ...(warning ? [warning] : []),
    ...(action.type === "engage" && action.topUp?.stopsFlight ? [STOPS_ROUTE] : []),
    ...(risk ? [RISKS[risk]] : []),
    ...(isByHand ? [endsAutopilot(cockpit)] : []),
    ...outcomeOf(review, nowMs),
  ];
}

function outcomeOf({ round, legal, cockpit, signingWindowMs }: RaceReview, nowMs: number): Text[] {
  const { rules, startMs } = round.terms;
  switch (legal.type) {
    case "create":
      return [
        t`It starts ${count(distance(legal.cell, ASTERIA), "step")} from Asteria with ${rules.startingFuel} fuel. ${legal.autopilot ? "Its pilot token, the key to the ship, goes into a cockpit that stays yours." : "Your wallet gets its pilot token, which is the key to the ship."}`,
        ...(startMs > nowMs ? [t`It can fly once the round starts, in ${duration(startMs - nowMs)}.`] : []),
        ...(legal.autopilot ? limitsDetails(legal.autopilot, nowMs) : []),
      ];
    case "engage":
      return [
        cockpit ? replacing(cockpit) : t`The ship's pilot token goes into a cockpit that stays yours.`,
        ...limitsDetails(legal.autopilot, nowMs),
      ];
    case "disengage":
      return [t`The bot can then no longer fly the ship.`, ...(cockpit ? [returned(cockpit)] : [])];
    case "move": {
      const fuelLeft = legal.ship.fuel - legal.burntFuel;
      return [
        t`${count(legal.steps, "step")} from ${formatCell(legal.ship.cell)}. That burns ${legal.burntFuel} fuel and leaves ${fuelLeft}.`,
        legal.landsAtMs > nowMs + signingWindowMs
          ? t`The ship lands in ${duration(legal.landsAtMs - nowMs)}.`
          : t`Time spent waiting counts toward the flight, so the ship lands within ${duration(signingWindowMs)} of signing.`,
      ];
    }
    case "gather": {
      const { ship, pellet, amount } = legal;
      return [
        t`The tank goes from ${ship.fuel} to ${ship.fuel + amount}. The pellet at ${formatCell(pellet.cell)} keeps ${pellet.fuel - amount}.`,
        ...(pellet.prizes.length > 0 ? [t`Its prize goes to your wallet: ${{ user: prizeList(pellet.prizes) }}.`] : []),
      ];
    }
    case "mine":
      return [
        t`You take ${rules.minePercent}% of the ${ada(legal.pot.lovelace)} pot, or of what is left if another ship mines first. That ends this ship's game.`,
      ];
    case "quit":
      return [t`The ship and its ${legal.ship.fuel} fuel are gone for good. The entry fee stays in the pot.`];
    case "register":
      if (legal.payoutAddress !== undefined) {
        return [
          t`⚠️ ${{ bold: "Check who gets the ship." }} You pay, and its pilot token goes to ${{ code: legal.payoutAddress }}. Only that address's wallet can fly it, or take back the entry fee and the deposit.`,
          t`The ship starts ${count(distance(legal.cell, ASTERIA), "step")} from Asteria with ${rules.startingFuel} fuel, once it is admitted. The round starts in ${duration(startMs - nowMs)}.`,
        ];
      }
      return [
        t`Your ship starts ${count(distance(legal.cell, ASTERIA), "step")} from Asteria with ${rules.startingFuel} fuel, once you are admitted. The round starts in ${duration(startMs - nowMs)}.`,
        t`Until you are admitted you can take back the entry fee and the deposit.`,
      ];
    case "unregister":
      return [t`You leave the tournament, and the entry fee and the deposit return to your wallet.`];
  }
}

export function fullTitle({ text, toWhom = [] }: ActionTitle): Text {
  return t`${text}${toWhom}`;
}

export const TRY_AGAIN = "Try again";

/** The command that asks for an action. */
export function lineFor(action: RaceAction | ModeratorAction): string {
  switch (action.type) {
    case "create":
      return `ship create ${action.cell.x} ${action.cell.y}`;
    case "move":
      return `ship move ${action.cell.x} ${action.cell.y} ship:${action.ship}`;
    case "gather":
      return `ship gather ${action.amount} ship:${action.ship}`;
    case "mine":
    case "quit":
      return `ship ${action.type} ship:${action.ship}`;
    case "engage":
      return `autopilot on ship:${action.ship}`;
    case "disengage":
      return `autopilot off ship:${action.ship}`;
    case "register":
      return `tournament register ${action.cell.x} ${action.cell.y}`;
    case "unregister":
      return "tournament unregister";
    case "deploy":
      return "round resume";
    case "admit":
    case "close":
      return `round ${action.type}`;
  }
}

function limitsOptions({ budgetLovelace, feeCapLovelace, expiresMs }: AutopilotLimits, nowMs: number): string {
  const { least, most } = AUTOPILOT_RANGES.lastsMs;
  const lastsSeconds = Math.ceil(Math.min(most, Math.max(least, expiresMs - nowMs)) / 1000);
  return `budget:${typedAda(budgetLovelace)} cap:${typedAda(feeCapLovelace)} lasts:${lastsSeconds}s`;
}

/** Asks for the same action again, on the same terms. */
export function retryOf(action: RaceAction | ModeratorAction, nowMs: number): CommandButton {
  const label = TRY_AGAIN;

  if (!("autopilot" in action) || !action.autopilot) return { label, line: lineFor(action) };
  const which = action.type === "create" ? `x:${action.cell.x} y:${action.cell.y}` : `ship:${action.ship}`;
  return { label, line: `autopilot on ${limitsOptions(action.autopilot, nowMs)} ${which}` };
}
