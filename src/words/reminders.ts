import type { Board, Ship } from "../game/board-types.js";
import { ASTERIA, formatCell, sameCell } from "../game/cell.js";
import { pelletAt } from "../game/reachable-cells.js";
import type { CommandButton } from "../service/core/command-button.js";
import type { Round } from "../service/core/round-views.js";
import { MININGS_TOLD } from "../service/people/reminders.js";
import { REMINDER_KINDS, type Reminder, type ReminderKind } from "../service/re-exported-types.js";
import { lines, type Text, t } from "../text/formatted-text.js";
import { placeName } from "./action-titles-and-details.js";
import { ada, duration } from "./format-amounts-and-names.js";
import { whoFlies } from "./notices.js";
import { potLine, roundName } from "./rounds.js";

const KINDS: Readonly<Record<ReminderKind, { readonly label: string; readonly when: string }>> = {
  ready: { label: "Ship ready", when: "your ship can move again" },
  pellet: { label: "Pellet empty", when: "another ship empties the pellet that you are on or flying to" },
  mined: { label: "Mining", when: `another ship mines, for a round's first ${MININGS_TOLD}` },
  ending: { label: "Last call", when: "a round in which you have a ship is about to end" },
};

export function remindersCard(off: readonly ReminderKind[], platform: string): Text {
  return lines(
    t`${{ bold: "Your reminders" }} come as private messages, once each.`,
    ...REMINDER_KINDS.map((kind) => t`${off.includes(kind) ? "🔕 Off" : "🔔 On"}: when ${KINDS[kind].when}.`),
    platform === "telegram" &&
      t`\nTelegram lets the bot write to you only once you have opened a private chat with it.`,
    platform === "discord" && t`\nThey need direct messages from this server to be allowed.`,
  );
}

export function switchButtons(off: readonly ReminderKind[]): CommandButton[] {
  const isAllOff = off.length === REMINDER_KINDS.length;
  return [
    ...REMINDER_KINDS.map((kind) => {
      const to = off.includes(kind) ? "on" : "off";
      return { label: `${KINDS[kind].label} ${to}`, line: `reminders ${kind} ${to}` };
    }),
    isAllOff ? { label: "All on", line: "reminders all on" } : { label: "All off", line: "reminders all off" },
  ];
}

export const stopButton = (kind: ReminderKind): CommandButton => ({
  label: "Stop these",
  line: `reminders ${kind} off`,
});

export interface ReminderContext {
  readonly round: Round;
  readonly board: Board;
  readonly ship: Ship;
  readonly nowMs: number;
  nameOf(ship: string): string | undefined;
}

export function reminderText(reminder: Reminder, { round, board, ship, nowMs, nameOf }: ReminderContext): Text {
  const yours = t`${{ bold: ship.name }} in ${roundName(round)}`;
  switch (reminder.kind) {
    case "ready":
      return sameCell(ship.cell, ASTERIA)
        ? t`🔔 ${yours} has landed on Asteria, and can mine. ${potLine(board)}`
        : ship.fuel < round.terms.rules.fuelPerStep
          ? t`🔔 ${yours} has landed at ${placeName(ship.cell)}, ${pelletAt(board, ship.cell) ? "and can gather fuel there" : "and has no fuel to go on"}.`
          : t`🔔 ${yours} can move. It is at ${placeName(ship.cell)} with ${ship.fuel} fuel.`;
    case "pellet":
      return t`🔔 ${whoFlies(reminder.by, nameOf(reminder.by))} emptied the pellet at ${formatCell(reminder.cell)}, so ${yours} cannot refuel there. It has ${ship.fuel} fuel.`;
    case "mined":
      return t`🔔 ${whoFlies(reminder.by, nameOf(reminder.by))} mined ${ada(reminder.minedLovelace)}. ${potLine(board)} ${yours} is at ${placeName(ship.cell)}.`;
    case "ending":
      return t`🔔 ${roundName(round)} ends in ${duration(round.terms.endMs - nowMs)}, and nothing moves or mines after that. ${{ bold: ship.name }} is at ${placeName(ship.cell)}.`;
  }
}
