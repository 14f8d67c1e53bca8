import { type Command, GROUPS } from "../src/chat/command.js";
import { ownShip, SHIP_OPTIONS, statusAnswer } from "../src/chat/piloting.js";
import { propose } from "../src/chat/signing.js";
import { isRefusal } from "../src/game/refusal.js";
import { firstAction } from "../src/game/route.js";

export default {
  group: GROUPS.ship,
  name: "next",
  description: "Take the next step of the fastest route: fly, gather or mine",
  order: 16,
  audience: "private",
  options: SHIP_OPTIONS,
  run(context) {
    const own = ownShip(context);
    if (isRefusal(own)) return own;
    const { game, player } = context;
    const { round, ship } = own;
    const planned = game.navigator.route(round, ship);
    // The card says why there is no route. Giving up is never drafted unasked.
    if (planned.found !== "route") return statusAnswer(context, round, ship);
    return propose(game, player, round, firstAction(ship.name, planned.route));
  },
} satisfies Command;
