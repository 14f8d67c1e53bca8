// Takes back a cockpit: the pilot token, the unused budget and any prizes.

import { AUTOPILOT_OFF_TX } from "../chain/actions/cockpit-tx-parts.js";
import { judgeAutopilotOff } from "../game/judge-actions.js";
import { AUTOPILOT_OFF } from "../schemas/race-actions.js";
import { raceKind } from "./shared/race-kind.js";
import { toAskerOnly } from "./shared/race-notices.js";
import { withShip } from "./shared/race-request-defaults.js";

export default raceKind({
  schema: AUTOPILOT_OFF,
  judge: judgeAutopilotOff,
  tx: AUTOPILOT_OFF_TX,
  hooks: (services) => ({
    fromRequest(request, requester) {
      const actionFor = (ship: string) => ({ type: "disengage" as const, ship });
      // A cockpit can outlast its ship.
      const ship = request.ship ?? services.autopilotAccess.of(requester.account, requester.round)[0]?.ship;
      return ship === undefined
        ? withShip(services, requester, undefined, ({ name }) => actionFor(name))
        : actionFor(ship);
    },
    notices: (intent, { isUndone }) =>
      toAskerOnly(services.store, intent, { type: "autopilot", ship: intent.action.ship, isOn: false, isUndone }),
  }),
});
