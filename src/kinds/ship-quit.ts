// Burns a ship, and returns its deposit.

import { QUIT_TX } from "../chain/actions/quit.js";
import { judgeQuit } from "../game/judge-actions.js";
import { QUIT } from "../schemas/race-actions.js";
import { raceKind } from "./shared/race-kind.js";
import { withShip } from "./shared/race-request-defaults.js";

export default raceKind({
  schema: QUIT,
  judge: judgeQuit,
  tx: QUIT_TX,
  outlastsRound: true,
  hooks: (services) => ({
    fromRequest: ({ type, ship }, requester) =>
      withShip(services, requester, ship, ({ name }) => ({ type, ship: name })),
  }),
});
