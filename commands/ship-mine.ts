import { type Command, GROUPS } from "../src/chat/command.js";
import { pilot, SHIP_OPTIONS } from "../src/chat/piloting.js";

export default {
  group: GROUPS.ship,
  name: "mine",
  description: "At (0, 0), take your share of the pot",
  order: 3,
  audience: "private",
  options: SHIP_OPTIONS,
  run: (context) => pilot(context, (ship) => ({ type: "mine", ship: ship.name })),
} satisfies Command;
