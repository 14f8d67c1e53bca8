import { pilot, SHIP_OPTIONS } from "../src/chat/answers/piloting.js";
import { type Command, cellOptions, GROUPS } from "../src/chat/command.js";

export default {
  group: GROUPS.ship,
  name: "move",
  description: "Fly to a cell",
  order: 1,
  synonyms: ["fly"],
  audience: "private",
  options: [...cellOptions({ required: true }), ...SHIP_OPTIONS],
  example: "5 -2",
  run: (context) =>
    pilot(context, (ship) => ({ type: "move", ship: ship.name, cell: context.args.cell() ?? ship.cell })),
} satisfies Command;
