// Why the bot does not fly a ship, and what its pilot can do about it.

import { AUTOPILOT_RANGES, type StopReason } from "../game/autopilot-limits-and-legs.js";
import { formatCell } from "../game/cell.js";
import type { AutopilotRefusal } from "../game/refusal.js";
import type { CommandButton } from "../service/core/command-button.js";
import type { Account } from "../service/re-exported-types.js";
import { type Text, t } from "../text/formatted-text.js";
import { BUTTONS } from "./buttons.js";

type Why = AutopilotRefusal["why"];

export function whyRefused(why: Why, ship = "your ship"): string {
  const sentences: Readonly<Record<Why, string>> = {
    "no-delegate": "This bot has no autopilot, because its operator has not given it a key.",
    unsupported: "This round has no autopilot, because its validators cannot support it.",
    "switched-off": "A moderator has switched this bot's autopilot off for this round.",
    "not-on": `Autopilot is not on for ${ship}.`,
    "other-delegate": `The autopilot of ${ship} was given to another bot's key, so this bot cannot fly it.`,
    "not-owner": `The autopilot of ${ship} was turned on by a wallet that is not linked to you.`,
    expired: `The autopilot of ${ship} has expired.`,
    "expires-first": `The autopilot of ${ship} expires before the ship's next action could be done.`,
    "budget-low": `The autopilot budget of ${ship} is too low for the next network fee.`,
    "over-fee-cap": `The next network fee is above the cap that you set for ${ship}.`,
    "needs-signature": `The bot cannot send this transaction for ${ship} by itself: it needs your signature.`,
    "no-collateral": "Autopilot cannot fly just now, because the bot's operator has not funded its key.",
  };
  return sentences[why];
}

/** The one signature that would remove the cause, if there is one. */
export function remedies(why: StopReason["why"], ship: string | undefined): CommandButton[] {
  if (ship === undefined) return [];
  switch (why) {
    case "not-on":
    case "other-delegate":
      return [BUTTONS.engage(ship)];
    case "expired":
    case "expires-first":
      return [BUTTONS.extend(ship)];
    case "budget-low":
      return [BUTTONS.topUp(ship)];
    case "over-fee-cap":
      return [BUTTONS.raiseCap(ship, AUTOPILOT_RANGES.feeCapLovelace.most)];
    case "not-owner":
      return [BUTTONS.link];
    default:
      return [];
  }
}

function whyStopped({ why, pellet }: StopReason, ship: string): string {
  switch (why) {
    case "pellet-dry":
      return `${pellet ? `The pellet at ${formatCell(pellet.cell)}` : "A pellet on the route"} ${pellet?.fuel ? `is down to ${pellet.fuel} fuel, less than the flight counts on` : "has run dry"}.`;
    case "off-course":
      return "The ship is no longer where the flight expects it.";
    case "too-late":
      return "The round ends before the next action could be done.";
    case "not-landing":
      return "The next transaction was sent again and again, and never reached a block. That cost nothing.";
    case "taken-over":
      return "A program that is logged in with your wallet asked to sign for the ship, which calls off its flight.";
    case "client-order":
      return "A program that is logged in with your wallet called off the flight, or ordered another.";
    default:
      return whyRefused(why, ship);
  }
}

export function routeStopped({ name }: Account, ship: string, reason: StopReason): Text {
  return t`🛑 ${{ user: name }}: autopilot has stopped flying ${{ bold: ship }}. ${whyStopped(reason, ship)} What now?`;
}
