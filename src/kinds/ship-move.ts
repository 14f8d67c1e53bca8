// Moves a ship to a cell, and burns the fuel for that.

import { MOVE_TX } from "../chain/actions/move.js";
import { judgeMove } from "../game/judge-actions.js";
import { riskOfMove } from "../game/route-planner.js";
import { MOVE } from "../schemas/race-actions.js";
import { raceKind } from "./shared/race-kind.js";
import { cellAt, withShip } from "./shared/race-request-defaults.js";

export default raceKind({
  schema: MOVE,
  judge: judgeMove,
  tx: MOVE_TX,
  risk: (conditions, { ship, cell }) => riskOfMove(conditions, ship, cell),
  hooks: (services) => ({
    fromRequest: ({ type, ship, x, y }, requester) =>
      withShip(services, requester, ship, ({ name }) => ({ type, ship: name, cell: cellAt(x, y) })),
  }),
});
