import type { Game } from "../../service/game.js";
import type { Round } from "../../service/rounds.js";
import { outOfDate } from "../../words/notices.js";
import { lines, type Text } from "../../words/text.js";

/** A text about the board as the bot last saw it. During an outage it says how long ago that was. */
export function dated(game: Game, round: Round, text: Text): Text {
  const overdueMs = game.watch.overdueMs(round);
  return overdueMs === undefined ? text : lines(text, outOfDate(overdueMs));
}
