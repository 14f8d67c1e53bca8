// Takes fuel, and any prize, from the pellet under a ship.

import { GATHER_TX } from "../chain/actions/gather.js";
import { formatCell } from "../game/cell.js";
import { judgeGather } from "../game/judge-actions.js";
import { mostToGather } from "../game/reachable-cells.js";
import { GATHER } from "../schemas/race-actions.js";
import { raceKind } from "./shared/race-kind.js";
import { withShip } from "./shared/race-request-defaults.js";

export default raceKind({
  schema: GATHER,
  judge: judgeGather,
  tx: GATHER_TX,
  hooks: (services) => ({
    fromRequest({ type, ship: name, amount }, requester) {
      const [{ rules }, board] = [requester.round.terms, services.rounds.board(requester.round)];
      return withShip(services, requester, name, (ship) => ({
        type,
        ship: ship.name,
        amount: amount ?? mostToGather(rules, board, ship),
      }));
    },
    contendsFor({ roundId = "", action }) {
      const { rounds } = services;
      const ship = rounds.board(rounds.get(roundId)).ships.find(({ name }) => name === action.ship);
      return ship && `${roundId} ${formatCell(ship.cell)}`;
    },
  }),
});
