import type { Ship } from "../../game/board-types.js";
import { ASTERIA, sameCell } from "../../game/cell.js";
import { pelletAt } from "../../game/reachable-cells.js";
import type { Round } from "../../service/core/round-views.js";
import type { Game } from "../../service/game-service-interfaces.js";
import type { Notice, Reminder } from "../../service/re-exported-types.js";
import { lines } from "../../text/formatted-text.js";
import { reminderText, stopButton } from "../../words/reminders.js";
import { noRoute } from "../../words/routes.js";
import { type Answer, offer } from "../answer.js";
import { nextButtons } from "../answers/next-action-buttons.js";

type ReminderNotice = Extract<Notice, { type: "reminder" }>;

/** A notice can wait long. Meanwhile the pilot may have acted, or a rollback may have undone the event. */
function stillHolds(game: Game, round: Round, ship: Ship, reminder: Reminder): boolean {
  if (game.clock.tipMs >= round.terms.endMs) return false;
  if (reminder.kind === "pellet")
    return sameCell(ship.cell, reminder.cell) && !pelletAt(game.rounds.board(round), ship.cell);
  if (reminder.kind === "mined") return !game.rounds.board(round).ships.some(({ name }) => name === reminder.by);
  return (
    reminder.kind !== "ready" ||
    (ship.readyAtMs === reminder.readyAtMs && !game.players.underWay(undefined, round, ship.name))
  );
}

/** Nothing if it is no longer true, or no longer wanted. */
export function reminderAnswer(game: Game, round: Round, notice: ReminderNotice): Answer | undefined {
  const { reminder } = notice;
  const board = game.rounds.board(round);
  const ship = board.ships.find(({ name }) => name === notice.ship);
  const isWanted = !game.reminders.switchedOff(game.wallets.account(notice.accountId)).includes(reminder.kind);
  if (!ship || !isWanted || !stillHolds(game, round, ship, reminder)) return undefined;
  const planned = game.routePlanner.route(round, ship);
  const isOut = planned.found === "no-route" || planned.found === "too-late";
  const nameOf = (other: string) => game.players.pilotName(round, other);
  return {
    text: lines(
      reminderText(reminder, { round, board, ship, nowMs: game.clock.nowMs, nameOf }),
      isOut && noRoute(planned, round.terms, ASTERIA),
    ),
    offers: [...nextButtons(game, round, ship), stopButton(reminder.kind)].map(offer),
  };
}
