// Why the bot does not fly a ship, and what its pilot can do about it.
import { AUTOPILOT_RANGES, type AutopilotRefusal, type StopReason } from "../game/autopilot.js";
import { formatCell } from "../game/cell.js";
import type { Account } from "../service/stored-types.js";
import { type Text, t } from "../text/text.js";
import { BUTTONS, type CommandButton } from "./buttons.js";

type Why = AutopilotRefusal["why"];

export function whyRefused(why: Why, ship = "your ship"): string {
  switch (why) {
    case "no-delegate":
      return "This bot has no autopilot, because its operator has not given it a key.";
    case "unsupported":
      return "This round has no autopilot, because its validators cannot support it.";
    case "switched-off":
      return "A moderator has switched this bot's autopilot off for this round.";
    case "not-on":
      return `Autopilot is not on for ${ship}.`;
    case "other-delegate":
      return `The autopilot of ${ship} was given to another bot's key, so this bot cannot fly it.`;
    case "not-owner":
      return `The autopilot of ${ship} was turned on by a wallet that is not linked to you.`;
    case "expired":
      return `The autopilot of ${ship} has expired.`;
    case "expires-first":
      return `The autopilot of ${ship} expires before the ship's next action could be done.`;
    case "budget-low":
      return `The autopilot budget of ${ship} is too low for the next network fee.`;
    case "over-fee-cap":
      return `The next network fee is above the cap that you set for ${ship}.`;
    case "needs-signature":
      return `The bot cannot send this transaction for ${ship} by itself: it needs your signature.`;
    case "no-collateral":
      return "Autopilot cannot fly just now, because the bot's operator has not funded its key.";
  }
}

/** The one signature that would lift the hindrance, if there is one. */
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
    default:
      return whyRefused(why, ship);
  }
}

export function routeStopped({ name }: Account, ship: string, halt: StopReason): Text {
  return t`🛑 ${{ user: name }}: autopilot has stopped flying ${{ bold: ship }}. ${whyStopped(halt, ship)} What now?`;
}
