// Takes a share of the pot with a ship that is at Asteria. That ends the ship's game.

import { MINE_TX } from "../chain/actions/mine.js";
import { judgeMine } from "../game/judge-actions.js";
import { MINE } from "../schemas/race-actions.js";
import { raceKind } from "./shared/race-kind.js";
import { withShip } from "./shared/race-request-defaults.js";

export default raceKind({
  schema: MINE,
  judge: judgeMine,
  tx: MINE_TX,
  hooks: (services) => ({
    fromRequest: ({ type, ship }, requester) =>
      withShip(services, requester, ship, ({ name }) => ({ type, ship: name })),
    contendsFor: ({ roundId }) => `${roundId} pot`,
  }),
});
