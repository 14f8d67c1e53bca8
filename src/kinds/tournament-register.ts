// Pays to enter a tournament. The ship comes when the registration is admitted.

import { REGISTER_TX } from "../chain/actions/tournament-register-and-admit.js";
import { judgeRegister } from "../game/judge-actions.js";
import { isRefusal } from "../game/refusal.js";
import { riskOfStart } from "../game/route-planner.js";
import { faultOf } from "../game/tournament-admission-rules.js";
import { REGISTER } from "../schemas/race-actions.js";
import { readAddress } from "../service/core/parse-wallet-report.js";
import { raceKind } from "./shared/race-kind.js";
import { toAskerOnly } from "./shared/race-notices.js";
import { startCellOf } from "./shared/race-request-defaults.js";

export default raceKind({
  schema: REGISTER,
  judge: judgeRegister,
  tx: REGISTER_TX,
  risk: (conditions, { cell }) => riskOfStart(conditions, cell),
  hooks: (services) => ({
    fromRequest(request, { round }) {
      const payout =
        request.payoutAddress === undefined ? undefined : readAddress(services.network, request.payoutAddress);
      if (isRefusal(payout)) return payout;
      return { type: "register", cell: startCellOf(services, round, request), payoutAddress: payout?.bech32 };
    },
    precheck(account, { terms }, board, { payoutAddress }) {
      const earlier = services.registrants.alike(account, payoutAddress, board);
      return earlier.some((one) => !faultOf(terms, one)) ? { refused: "already-registered" } : undefined;
    },
    notices: (intent, { isUndone }) => toAskerOnly(services.store, intent, { type: "entered", isIn: !isUndone }),
  }),
});
