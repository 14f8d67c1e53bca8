import { SHIP_OPTIONS, shipStatusAnswer, withOwnShip } from "../src/chat/answers/ship-command-helpers.js";
import { type Command, GROUPS } from "../src/chat/command-definition.js";

export default {
  group: GROUPS.ship,
  name: "status",
  description: "Where your ship is, its fuel, and when it can act",
  order: 4,
  options: SHIP_OPTIONS,
  run: withOwnShip(shipStatusAnswer),
} satisfies Command;
