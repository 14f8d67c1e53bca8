// Pays to enter a tournament. The ship comes when the registration is admitted.

import { REGISTER_TX } from "../chain/actions/tournament.js";
import { judgeRegister } from "../game/judge.js";
import { riskOfStart } from "../game/route.js";
import { faultOf } from "../game/tournament.js";
import { REGISTER } from "../schemas/race-actions.js";
import { raceKind } from "./shared/race-kind.js";
import { toAskerOnly } from "./shared/race-notices.js";
import { startCellOf } from "./shared/race-request.js";

export default raceKind({
  schema: REGISTER,
  judge: judgeRegister,
  tx: REGISTER_TX,
  risk: (conditions, { cell }) => riskOfStart(conditions, cell),
  hooks: (services) => ({
    fromRequest: (request, { round }) => ({ type: "register", cell: startCellOf(services, round, request) }),
    precheck(account, { terms }, board) {
      const isRegistered = services.registrants
        .of(account, board)
        .some((registration) => !faultOf(terms, registration));
      return isRegistered ? { refused: "already-registered" } : undefined;
    },
    notices: (intent, { isUndone }) => toAskerOnly(services.store, intent, { type: "entered", isIn: !isUndone }),
  }),
});
