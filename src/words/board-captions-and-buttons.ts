// The captions of /board and /replay, and the buttons that change the board's view.

import type { Board } from "../game/board-types.js";
import { type Cell, formatCell } from "../game/cell.js";
import type { CommandButton } from "../service/core/command-button.js";
import type { Round } from "../service/core/round-views.js";
import { isVerified } from "../service/moderating/round-imports.js";
import type { Replay } from "../service/pictures/replays.js";
import type { Zoom } from "../service/pictures/request-board-pictures.js";
import { lines, type Text, t } from "../text/formatted-text.js";
import { count, duration } from "./format-amounts-and-names.js";
import { badInput, type InputRefusal, type Usage } from "./help-and-input-errors.js";
import { potLine } from "./rounds.js";

/** What the reader is looking at. */
export interface View {
  /** Absent for the whole board. */
  readonly closeUp: { readonly centre: Cell; readonly ship: string | undefined; readonly zoom: Zoom } | undefined;
  readonly asText: boolean;
}

/** Each keeps the rest of the view as it is. A ship is named, so that everyone who presses sees the same. */
export function viewButtons({ closeUp, asText }: View): CommandButton[] {
  const button = (label: string, where: string, inText = asText): CommandButton => ({
    label,
    line: ["board", where, inText ? "text" : ""].filter((part) => part !== "").join(" "),
  });
  const mine = button("Around my ship", "me");
  const otherForm = (where: string): CommandButton => button(asText ? "As a picture" : "As text", where, !asText);
  if (!closeUp) return [button("Zoom in", "zoom:2"), mine, otherForm("")];

  const { centre, ship, zoom } = closeUp;
  const at = (level: number): string => `${ship ?? `${centre.x} ${centre.y}`} zoom:${level}`;
  return [
    ...(zoom.level < zoom.closest ? [button("Zoom in", at(zoom.level + 1))] : []),
    ...(zoom.level > 1 ? [button("Zoom out", at(zoom.level - 1))] : []),
    mine,
    button("Whole board", ""),
    otherForm(at(zoom.level)),
  ];
}

export function closeUpCaption({ centre, ship, zoom }: NonNullable<View["closeUp"]>): Text {
  return t`Around ${ship ? `${ship} at ` : ""}${formatCell(centre)}, ${count(zoom.reachCells, "cell")} each way: zoom ${zoom.level} of ${zoom.closest}.`;
}

export const noSuchShip: Text = t`That ship is not on the map. It may have mined, quit or flown beyond the edge.`;

export function badView(refusal: InputRefusal, usage: Usage): Text {
  // The word is tried as a coordinate last, which says little about what else would do.
  const isWord = refusal.refused === "not-a-number" && refusal.name !== "zoom";
  return isWord
    ? lines(
        t`I cannot find ${{ user: refusal.typed }} on the board.`,
        t`Centre it on ${{ code: "me" }}, a cell such as ${{ code: "5 -2" }}, a ship such as ${{ code: "SHIP3" }} or ${{ code: "Asteria" }}. You can add ${{ code: "zoom:3" }} and ${{ code: "text" }}.`,
      )
    : badInput(refusal, usage);
}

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

export function boardCaption({ manifest }: Round, board: Board): Text {
  const stocked = board.pellets.filter(({ fuel }) => fuel > 0).length;
  return t`Round ${{ user: manifest.name }}: ${count(board.ships.length, "ship")}, and ${count(stocked, "pellet")} with fuel. ${potLine(board)}${isVerified(manifest) ? "" : " Its scripts are unverified, and its admin can take the pot."}`;
}
