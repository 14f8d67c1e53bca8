import { cockpitAnswer } from "../src/chat/answers/cockpit.js";
import { steer } from "../src/chat/answers/flying.js";
import { SHIP_OPTIONS, statusAnswer, withOwnShip } from "../src/chat/answers/piloting.js";
import { type Command, GROUPS } from "../src/chat/command.js";
import { firstAction } from "../src/game/route.js";
import { AUTOPILOT } from "../src/words/autopilot.js";

export default {
  group: GROUPS.ship,
  name: "next",
  description: "Take the next action of the fastest route: fly, gather or mine",
  order: 6,
  options: SHIP_OPTIONS,
  run: withOwnShip((context) => {
    const { game, player, round, ship } = context;
    // Its button is under every post, and must not cut a flight short.
    if (game.autopilot.of(round, ship)) return cockpitAnswer(game, player, round, ship.name, AUTOPILOT.alreadyFlying);
    const planned = game.routePlanner.route(round, ship);
    // The card says why there is no route. Giving up is never drafted unasked.
    if (planned.found !== "route") return statusAnswer(context);
    return steer(context, firstAction(ship.name, planned.route));
  }),
} satisfies Command;
