import { type Command, GROUPS } from "../src/chat/command.js";
import { pilot, SHIP_OPTIONS } from "../src/chat/piloting.js";

export default {
  group: GROUPS.ship,
  name: "quit",
  description: "Give up your ship and get its deposit back",
  order: 7,
  audience: "private",
  options: SHIP_OPTIONS,
  run: (context) => pilot(context, (ship) => ({ type: "quit", ship: ship.name })),
} satisfies Command;
