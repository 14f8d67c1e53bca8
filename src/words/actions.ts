// What a signature will do and cost, for the chat and for the signing page alike.

import type { Action } from "../game/action.js";
import { ASTERIA, type Cell, distance, formatCell, sameCell } from "../game/cell.js";
import type { Risk } from "../game/route.js";
import type { AnyReview, Review } from "../service/pipeline/drafts.js";
import type { Cost } from "../service/stored-types.js";
import { type Text, t } from "../text/text.js";
import { adventureDetails, adventureTitle } from "./adventure.js";
import { endsAutopilot, limitsDetails, replacing, returned, STOPS_ROUTE } from "./autopilot-limits.js";
import { unverifiedWarning } from "./rounds.js";
import { transferDetails, transferTitle } from "./transfers.js";
import { ada, count, duration, prizeList, roughAda } from "./units.js";

export function placeName(cell: Cell): string {
  return sameCell(cell, ASTERIA) ? `Asteria ${formatCell(cell)}` : formatCell(cell);
}

export function titleOf(action: Action): string {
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
    case "transfer":
      return transferTitle(action);
    case "register":
      return `Register to start at ${formatCell(action.cell)}`;
    case "unregister":
      return "Take back your registration";
    case "adventure":
      return adventureTitle(action);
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

/** A sentence or two on what follows from the action, after any warnings. */
export function detailsOf(review: AnyReview, nowMs: number): Text[] {
  if ("stride" in review) return adventureDetails(review);
  if ("transfer" in review) return transferDetails(review);
  const { cockpit, legal } = review;
  const isByHand = cockpit && legal.type !== "engage" && legal.type !== "disengage";
  const warning = unverifiedWarning(review.round);
  const risk = review.risk();
  return [
    ...(warning ? [warning] : []),
    ...(review.stopsFlight ? [STOPS_ROUTE] : []),
    ...(risk ? [RISKS[risk]] : []),
    ...(isByHand ? [endsAutopilot(cockpit)] : []),
    ...outcomeOf(review, nowMs),
  ];
}

function outcomeOf({ round, legal, cockpit, signingWindowMs }: Review, nowMs: number): Text[] {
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
      return [
        t`Your ship starts ${count(distance(legal.cell, ASTERIA), "step")} from Asteria with ${rules.startingFuel} fuel, once you are admitted. The round starts in ${duration(startMs - nowMs)}.`,
        t`Until you are admitted you can take back the entry fee and the deposit.`,
      ];
    case "unregister":
      return [t`You leave the tournament, and the entry fee and the deposit return to your wallet.`];
  }
}

export interface CostLine {
  readonly label: string;
  readonly amount: string;
  readonly note?: string;
}

const RETURNED_BY: Partial<Record<Action["type"], string>> = {
  deploy: "close the round",
  engage: "mine or turn autopilot off",
  adventure: "open the chest or leave",
};

/** Each payment, and then the total. Before a wallet is known, the fee and the deposit are not `exact`. */
export function costLines(cost: Cost, exact: boolean, type: Action["type"]): { lines: CostLine[]; total: CostLine } {
  const { feeLovelace, depositLovelace, entryFeeLovelace, minedLovelace, potLovelace, budgetLovelace, sentLovelace } =
    cost;
  const about = (lovelace: bigint): string => (exact ? ada(lovelace) : `about ${roughAda(lovelace)}`);
  const lines: (CostLine | false)[] = [
    sentLovelace > 0n && { label: "Payment", amount: ada(sentLovelace) },
    minedLovelace > 0n && { label: "Your share of the pot", amount: ada(minedLovelace) },
    potLovelace > 0n && { label: "Pot", amount: ada(potLovelace), note: "the players mine" },
    potLovelace < 0n && { label: "Left in the pot", amount: ada(-potLovelace) },
    budgetLovelace < 0n && { label: "Unused budget returned", amount: ada(-budgetLovelace) },
    depositLovelace < 0n && { label: "Deposit returned", amount: about(-depositLovelace) },
    entryFeeLovelace > 0n && { label: "Entry fee", amount: ada(entryFeeLovelace), note: "goes into the pot" },
    budgetLovelace > 0n && { label: "Into the fee budget", amount: ada(budgetLovelace), note: "comes back if unused" },
    depositLovelace > 0n && {
      label: "Deposit",
      amount: about(depositLovelace),
      note: `comes back when you ${RETURNED_BY[type] ?? "mine or quit"}`,
    },
    { label: "Network fee", amount: about(feeLovelace) },
  ];
  const paidLovelace =
    feeLovelace + depositLovelace + entryFeeLovelace + potLovelace + budgetLovelace + sentLovelace - minedLovelace;
  return {
    lines: lines.filter((line) => line !== false),
    total:
      paidLovelace < 0n
        ? { label: "You receive", amount: about(-paidLovelace) }
        : { label: "You pay", amount: about(paidLovelace) },
  };
}

export function costSentences(cost: Cost, type: Action["type"]): Text[] {
  const { lines, total } = costLines(cost, false, type);
  const heading = { bold: `${total.label} ${total.amount}` };
  if (lines.length === 1) return [t`${heading}, the network fee.`];
  return [
    t`${heading}`,
    ...lines.map(({ label, amount, note }) => t`• ${label}: ${amount}${note ? `, which ${note}` : ""}`),
  ];
}
