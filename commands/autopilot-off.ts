import { propose } from "../src/chat/answers/ask-to-sign.js";
import { SHIP_OPTIONS, withAutopilotShip } from "../src/chat/answers/ship-command-helpers.js";
import { type Command, GROUPS } from "../src/chat/command-definition.js";

export default {
  group: GROUPS.autopilot,
  name: "off",
  description: "Take back the pilot token, the budget and any prizes, at any time",
  order: 14,
  synonyms: ["reclaim"],
  options: SHIP_OPTIONS,
  run: withAutopilotShip(({ game, player, round, ship }) => propose(game, player, round, { type: "disengage", ship })),
} satisfies Command;
