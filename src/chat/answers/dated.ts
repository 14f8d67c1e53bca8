import type { Round } from "../../service/core/rounds.js";
import type { Game } from "../../service/game.js";
import { lines, type Text } from "../../text/text.js";
import { outOfDate } from "../../words/notices.js";

/** A text about the board as the bot last saw it. During an outage it says how long ago that was. */
export function dated(game: Game, round: Round, text: Text): Text {
  const overdueMs = game.poller.overdueMs(round);
  return overdueMs === undefined ? text : lines(text, outOfDate(overdueMs));
}
