import type { z } from "zod";
import { readBoardCsv } from "../../game/csv/board-csv.js";
import { isRefusal } from "../../game/refusal.js";
import type { roundCreateRequest } from "../../schemas/moderator-actions.js";
import type { ModeratorRequest } from "../../service/clients/client-builds.js";
import type { ClientRefusal } from "../../service/clients/client-refusal.js";

/** The API's `round-create`, as the options that the chat's command gives too. */
export function readRoundCreate(request: z.output<typeof roundCreateRequest>): ModeratorRequest | ClientRefusal {
  const { type, startsAt, startsInMs, entry, autopilot, board: { csv, ...recipe } = {}, ...others } = request;
  const file = csv === undefined ? undefined : readBoardCsv(Buffer.from(csv));
  if (isRefusal(file)) return { refused: "bad-board", fault: file };
  const after = startsInMs === undefined ? undefined : { afterMs: startsInMs };
  return {
    type,
    options: {
      ...others,
      starts: startsAt === undefined ? after : { atMs: startsAt },
      isTournament: entry === "tournament",
      allowsAutopilot: autopilot,
      board: file ? { own: file.pellets } : recipe,
    },
  };
}
