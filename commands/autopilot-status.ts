import { offer } from "../src/chat/answer.js";
import { autopilotAnswer, shipMeant } from "../src/chat/answers/autopilot-status.js";
import { SHIP_OPTIONS, shipNamed } from "../src/chat/answers/ship-command-helpers.js";
import { type Command, GROUPS, inRound } from "../src/chat/command-definition.js";
import { isRefusal } from "../src/game/refusal.js";
import { AUTOPILOT } from "../src/words/autopilot-status.js";
import { BUTTONS } from "../src/words/buttons.js";

export default {
  group: GROUPS.autopilot,
  name: "status",
  description: "Its budget, its expiry and its flight",
  order: 12,
  options: SHIP_OPTIONS,
  run: inRound(({ game, player, args, round }) => {
    const ship = shipMeant(game, player, round, shipNamed(args.text("ship")));
    if (!isRefusal(ship)) return autopilotAnswer(game, player, round, ship);
    const couldJoin = ship.refused === "no-ship" && ship.joinBy === "create" && game.clock.nowMs < round.terms.endMs;
    if (!couldJoin) return ship;
    const offers = [BUTTONS.createFlown, BUTTONS.rules].map(offer);
    return game.autopilotAccess.unavailable(round) ?? { text: AUTOPILOT.intro, offers };
  }),
} satisfies Command;
