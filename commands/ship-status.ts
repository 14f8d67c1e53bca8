import { ownShip, SHIP_OPTIONS, statusAnswer } from "../src/chat/answers/piloting.js";
import { type Command, GROUPS } from "../src/chat/command.js";
import { isRefusal } from "../src/game/refusal.js";

export default {
  group: GROUPS.ship,
  name: "status",
  description: "Where your ship is, its fuel, and when it can act",
  order: 4,
  audience: "private",
  options: SHIP_OPTIONS,
  run(context) {
    const own = ownShip(context);
    return isRefusal(own) ? own : statusAnswer(context, own.round, own.ship);
  },
} satisfies Command;
