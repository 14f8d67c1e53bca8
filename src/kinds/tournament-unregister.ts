// Takes back registrations that have not been admitted.

import { UNREGISTER_TX } from "../chain/actions/tournament-register-and-admit.js";
import { judgeUnregister } from "../game/judge-actions.js";
import { UNREGISTER } from "../schemas/race-actions.js";
import { raceKind } from "./shared/race-kind.js";
import { toAskerOnly } from "./shared/race-notices.js";

export default raceKind({
  schema: UNREGISTER,
  judge: judgeUnregister,
  tx: UNREGISTER_TX,
  outlastsRound: true,
  hooks: ({ store, rounds, registrants }) => ({
    // Any registration may be named, since only the key of its payout address can sign for it.
    fromRequest: ({ type, outputRef }, { account, round, namedKeys }) => ({
      type,
      registrations: outputRef ? [outputRef] : registrants.toTakeBack(account, rounds.board(round), namedKeys),
    }),
    notices: (intent, { isUndone }) => toAskerOnly(store, intent, { type: "entered", isIn: isUndone }),
  }),
});
