// Puts a ship's pilot token into a cockpit, or replaces the cockpit that holds it.

import { AUTOPILOT_ON_TX } from "../chain/actions/cockpit-tx-parts.js";
import { cockpitOf } from "../game/autopilot-limits-and-legs.js";
import { judgeAutopilotOn } from "../game/judge-actions.js";
import { AUTOPILOT_ON } from "../schemas/race-actions.js";
import { DEPOSIT_RETURNS } from "../words/costs.js";
import { raceKind } from "./shared/race-kind.js";
import { toAskerOnly } from "./shared/race-notices.js";
import { withShip } from "./shared/race-request-defaults.js";

export default raceKind({
  schema: AUTOPILOT_ON,
  judge: judgeAutopilotOn,
  tx: AUTOPILOT_ON_TX,
  hooks: (services) => ({
    depositReturns: DEPOSIT_RETURNS.cockpit,
    fromRequest(request, requester) {
      const autopilot = services.autopilotAccess.limitsFor(requester.round, request);
      return withShip(services, requester, request.ship, ({ name }) => ({
        type: "engage" as const,
        ship: name,
        autopilot,
      }));
    },
    /** Marks a top-up as one, while the old cockpit and its route still exist. */
    annotate(action, round) {
      const { store, rounds, delegateHash } = services;
      const cockpit = cockpitOf(rounds.board(round), action.ship);
      if (!cockpit || cockpit.delegate !== delegateHash) return action;
      const activeRoute = store.autopilot.activeRoute(round.id, action.ship);
      const stopped = activeRoute?.isDone ? undefined : activeRoute;
      return { ...action, topUp: { stopsFlight: stopped !== undefined, goal: stopped?.goal } };
    },
    notices(intent, { isUndone }) {
      const { ship, topUp } = intent.action;
      return toAskerOnly(services.store, intent, { type: "autopilot", ship, isOn: true, isUndone, topUp });
    },
  }),
});
