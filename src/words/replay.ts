import type { Round } from "../service/core/rounds.js";
import type { Replay } from "../service/pictures/replays.js";
import { lines, type Text, t } from "../text/text.js";
import { count, duration } from "./units.js";

export function nothingToReplay({ manifest }: Round): Text {
  return t`No ship has joined ${{ user: manifest.name }}, so there is nothing to replay.`;
}

export function replayCaption({ manifest }: Round, { tally, freshInMs }: Replay): Text {
  const wins = tally.wins.length === 0 ? "no win" : count(tally.wins.length, "win");
  return lines(
    t`Replay of ${{ user: manifest.name }}: ${count(tally.ships, "ship")}, ${count(tally.moves, "move")} and ${wins}.`,
    freshInMs !== undefined && t`It lacks the latest changes. A new one can be drawn in ${duration(freshInMs)}.`,
  );
}
