// What a signature does to a ship's autopilot, for the chat and for the signing page alike.

import type { AutopilotLimits } from "../game/autopilot-limits-and-legs.js";
import type { Cockpit } from "../game/board-types.js";
import { type Text, t } from "../text/formatted-text.js";
import { ada, duration, prizeList } from "./format-amounts-and-names.js";

export function limitsDetails({ budgetLovelace, feeCapLovelace, expiresMs }: AutopilotLimits, nowMs: number): Text[] {
  return [
    t`With no more signatures, the bot can move, gather and mine with this one ship until ${{ atMs: expiresMs }}, ${expiresMs > nowMs ? `${duration(expiresMs - nowMs)} from now` : "which has passed by now"}.`,
    t`It can do nothing else. Winnings, prizes and deposits can go only to your wallet, and you can take everything back at any time.`,
    t`It pays the network fees from your budget of ${ada(budgetLovelace)}, at most ${ada(feeCapLovelace)} for each transaction.`,
    t`If the bot's key were stolen, the thief could waste your fuel and this budget, but never take anything.`,
  ];
}

export const STOPS_ROUTE = t`⚠️ ${{ bold: "The ship's flight has stopped for this top-up." }} Once it is confirmed, send the ship on from the chat.`;

/** What comes back out of a cockpit. */
export function returned({ prizes }: Cockpit): Text {
  return t`The pilot token, the unused budget and the cockpit's deposit return to your wallet${prizes.length > 0 ? t`, with the prizes: ${{ user: prizeList(prizes) }}` : ""}.`;
}

export function replacing({ prizes }: Cockpit): Text {
  return t`This replaces the ship's autopilot so far. What is left of the old budget counts toward the new one${prizes.length > 0 ? t`, and the prizes go to your wallet: ${{ user: prizeList(prizes) }}` : ""}.`;
}

export function endsAutopilot({ ship, prizes }: Cockpit): Text {
  return t`⚠️ ${{ bold: `Signing this ends autopilot for ${ship}.` }} The unused budget and the cockpit's deposit return to your wallet${prizes.length > 0 ? t`, with the prizes: ${{ user: prizeList(prizes) }}` : ""}.`;
}
