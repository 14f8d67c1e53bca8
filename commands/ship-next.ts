import { autopilotAnswer } from "../src/chat/answers/autopilot-status.js";
import { flyOrAskToSign } from "../src/chat/answers/fly-or-ask-to-sign.js";
import { SHIP_OPTIONS, shipStatusAnswer, withOwnShip } from "../src/chat/answers/ship-command-helpers.js";
import { type Command, GROUPS } from "../src/chat/command-definition.js";
import { firstAction } from "../src/game/route-planner.js";
import { AUTOPILOT } from "../src/words/autopilot-status.js";

export default {
  group: GROUPS.ship,
  name: "next",
  description: "Take the next action of the fastest route: fly, gather or mine",
  order: 6,
  options: SHIP_OPTIONS,
  run: withOwnShip((context) => {
    const { game, player, round, ship } = context;
    // This command's button is under every post, so it must not interrupt an active route.
    if (game.autopilot.of(round, ship)) return autopilotAnswer(game, player, round, ship.name, AUTOPILOT.alreadyFlying);
    const planned = game.routePlanner.route(round, ship);
    // The status card says why there is no route. The bot never drafts a quit by itself.
    if (planned.found !== "route") return shipStatusAnswer(context);
    return flyOrAskToSign(context, firstAction(ship.name, planned.route));
  }),
} satisfies Command;
