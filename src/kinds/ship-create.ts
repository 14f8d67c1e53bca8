// Joins a race with a new ship, and can turn autopilot on with the same signature.

import { CREATE_TX } from "../chain/actions/create-ship.js";
import { judgeCreate } from "../game/judge-actions.js";
import { riskOfStart } from "../game/route-planner.js";
import { CREATE } from "../schemas/race-actions.js";
import { BUTTONS } from "../words/buttons.js";
import { ANOTHER_SHIP } from "../words/signing.js";
import { raceKind } from "./shared/race-kind.js";
import { toAskerOnly } from "./shared/race-notices.js";
import { startCellOf } from "./shared/race-request-defaults.js";

export default raceKind({
  schema: CREATE,
  judge: judgeCreate,
  tx: CREATE_TX,
  risk: (conditions, { cell }) => riskOfStart(conditions, cell),
  hooks: (services) => ({
    fromRequest: (request, { round }) => ({
      type: "create",
      cell: startCellOf(services, round, request),
      autopilot: request.autopilot && services.autopilotAccess.limitsFor(round, request.autopilot),
    }),
    contendsFor: ({ roundId }) => `${roundId} pot`,
    chatNotes: (account, round) => (services.players.shipsOf(account, round).length > 0 ? [ANOTHER_SHIP] : []),
    buttons: ({ cell, autopilot }, round) =>
      autopilot || services.autopilotAccess.unavailable(round)
        ? []
        : [{ ...BUTTONS.withAutopilot(cell), roundId: round.id }],
    notices: (intent, { isUndone, events: [created] }) =>
      intent.action.autopilot && created
        ? toAskerOnly(services.store, intent, { type: "autopilot", ship: created.ship, isOn: true, isUndone })
        : [],
  }),
});
