import { readStart } from "../../files/user-files.js";
import type { Placement } from "../../game/board-types.js";
import { MAX_BOARD_BYTES, readBoardCsv } from "../../game/csv/board-csv.js";
import { isRefusal } from "../../game/refusal.js";
import { plain } from "../../text/formatted-text.js";
import { boardWarnings, explainBoard } from "../../words/board-file-reports.js";

/** The pellets of a CSV file. It throws an error that can be shown as it is. */
export async function readBoardFile(path: string, warn: (warning: string) => void): Promise<Placement[]> {
  const board = readBoardCsv(await readStart(path, MAX_BOARD_BYTES));
  if (isRefusal(board)) throw new Error(`${path} cannot be used as a board.\n${plain(explainBoard(board))}`);
  for (const warning of boardWarnings(board)) warn(plain(warning));
  return board.pellets;
}
