import { SHIP_OPTIONS, shipAction } from "../src/chat/answers/ship-command-helpers.js";
import { type Command, GROUPS } from "../src/chat/command-definition.js";

export default {
  group: GROUPS.ship,
  name: "quit",
  description: "Give up your ship and get its deposit back",
  order: 7,
  options: SHIP_OPTIONS,
  run: shipAction(({ ship }) => ({ type: "quit", ship: ship.name })),
} satisfies Command;
