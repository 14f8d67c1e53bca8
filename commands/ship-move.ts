import { SHIP_OPTIONS, shipAction } from "../src/chat/answers/ship-command-helpers.js";
import { type Command, cellOptions, GROUPS } from "../src/chat/command-definition.js";

export default {
  group: GROUPS.ship,
  name: "move",
  description: "Fly to a cell",
  order: 1,
  synonyms: ["fly"],
  options: [...cellOptions({ required: true }), ...SHIP_OPTIONS],
  example: "5 -2",
  run: shipAction(({ args, ship }) => ({ type: "move", ship: ship.name, cell: args.cell() ?? ship.cell })),
} satisfies Command;
