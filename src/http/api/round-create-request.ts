// From an action as the API reads it to the service's order.
import type { z } from "zod";
import type { Cell } from "../../game/cell.js";
import { readBoardCsv } from "../../game/csv/board-csv.js";
import { isRefusal } from "../../game/refusal.js";
import type { anyAction, playerAction } from "../../schemas/schemas.js";
import type { ClientRefusal } from "../../service/clients/client-refusal.js";
import type { ModeratorOrder, PlayerOrder } from "../../service/programs/orders.js";
import type { Bound } from "../../service/transfers.js";

type RaceAction = z.output<typeof anyAction>;

// JSON has a negative zero, and the grid does not.
const cellAt = (x: number, y: number): Cell => ({ x: x + 0, y: y + 0 });

function startOf({ x, y }: Partial<Cell>): Cell | undefined {
  return x === undefined || y === undefined ? undefined : cellAt(x, y);
}

function boundOf({ slot, ms }: { slot?: number; ms?: number } = {}): Bound | undefined {
  if (slot !== undefined) return { slot };
  return ms === undefined ? undefined : { ms };
}

export function playerOrderOf(action: z.output<typeof playerAction>): PlayerOrder {
  switch (action.type) {
    case "create":
      return { type: action.type, cell: startOf(action), autopilot: action.autopilot };
    case "register":
      return { type: action.type, cell: startOf(action) };
    case "move":
      return { type: action.type, ship: action.ship, cell: cellAt(action.x, action.y) };
    case "autopilot-on": {
      const { type, ship, ...autopilot } = action;
      return { type: "engage", ship, autopilot };
    }
    case "autopilot-off":
      return { type: "disengage", ship: action.ship };
    case "transfer":
      return {
        type: action.type,
        outputs: action.outputs.map(({ address, lovelace, assets }) => ({
          address,
          lovelace,
          tokens: assets?.map(({ unit, quantity }) => ({ unit, amount: quantity })),
        })),
        from: boundOf(action.validityInterval?.start),
        until: boundOf(action.validityInterval?.end),
        message: action.message,
      };
    default:
      return action;
  }
}

function openingOf(action: Extract<RaceAction, { type: "round-create" }>): ModeratorOrder | ClientRefusal {
  const { type, startsAt, startsInMs, entry, autopilot, board: { csv, ...recipe } = {}, ...wish } = action;
  const file = csv === undefined ? undefined : readBoardCsv(Buffer.from(csv));
  if (isRefusal(file)) return { refused: "bad-board", fault: file };
  const after = startsInMs === undefined ? undefined : { afterMs: startsInMs };
  return {
    type: "open",
    wish: {
      ...wish,
      starts: startsAt === undefined ? after : { atMs: startsAt },
      isTournament: entry === "tournament",
      allowsAutopilot: autopilot,
      board: file ? { own: file.pellets } : recipe,
    },
  };
}

export function orderOf(action: RaceAction): PlayerOrder | ModeratorOrder | ClientRefusal {
  switch (action.type) {
    case "round-create":
      return openingOf(action);
    case "resume":
      return { type: "deploy" };
    case "admit":
    case "close":
      return action;
    default:
      return playerOrderOf(action);
  }
}
