import { cockpitAnswer } from "../src/chat/answers/cockpit.js";
import { steer } from "../src/chat/answers/flying.js";
import { ownShip, SHIP_OPTIONS, statusAnswer } from "../src/chat/answers/piloting.js";
import { type Command, GROUPS } from "../src/chat/command.js";
import { isRefusal } from "../src/game/refusal.js";
import { firstAction } from "../src/game/route.js";
import { AUTOPILOT } from "../src/words/autopilot.js";

export default {
  group: GROUPS.ship,
  name: "next",
  description: "Take the next action of the fastest route: fly, gather or mine",
  order: 6,
  audience: "private",
  options: SHIP_OPTIONS,
  run(context) {
    const own = ownShip(context);
    if (isRefusal(own)) return own;
    const { game, player } = context;
    const { round, ship } = own;
    // Its button is under every post, and must not cut a flight short.
    if (game.autopilot.of(round, ship)) return cockpitAnswer(game, player, round, ship.name, AUTOPILOT.alreadyFlying);
    const planned = game.routePlanner.route(round, ship);
    // The card says why there is no route. Giving up is never drafted unasked.
    if (planned.found !== "route") return statusAnswer(context, round, ship);
    return steer(context, round, ship, firstAction(ship.name, planned.route));
  },
} satisfies Command;
