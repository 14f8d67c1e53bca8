// Takes back registrations that have not been admitted.

import { UNREGISTER_TX } from "../chain/actions/tournament.js";
import { judgeUnregister } from "../game/judge.js";
import { UNREGISTER } from "../schemas/race-actions.js";
import { raceKind } from "./shared/race-kind.js";
import { toAskerOnly } from "./shared/race-notices.js";

export default raceKind({
  schema: UNREGISTER,
  judge: judgeUnregister,
  tx: UNREGISTER_TX,
  outlastsRound: true,
  hooks: ({ store, rounds, registrants }) => ({
    fromRequest: ({ type }, { account, round }) => ({
      type,
      registrations: registrants.toTakeBack(account, rounds.board(round)),
    }),
    notices: (intent, { isUndone }) => toAskerOnly(store, intent, { type: "entered", isIn: isUndone }),
  }),
});
