import { pilot, SHIP_OPTIONS } from "../src/chat/answers/piloting.js";
import { type Command, GROUPS } from "../src/chat/command.js";

export default {
  group: GROUPS.ship,
  name: "quit",
  description: "Give up your ship and get its deposit back",
  order: 7,
  audience: "private",
  options: SHIP_OPTIONS,
  run: (context) => pilot(context, (ship) => ({ type: "quit", ship: ship.name })),
} satisfies Command;
