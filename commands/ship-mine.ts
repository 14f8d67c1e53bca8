import { SHIP_OPTIONS, shipAction } from "../src/chat/answers/ship-command-helpers.js";
import { type Command, GROUPS } from "../src/chat/command-definition.js";

export default {
  group: GROUPS.ship,
  name: "mine",
  description: "At (0, 0), take your share of the pot",
  order: 3,
  options: SHIP_OPTIONS,
  run: shipAction(({ ship }) => ({ type: "mine", ship: ship.name })),
} satisfies Command;
