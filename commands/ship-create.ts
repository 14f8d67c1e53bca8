import { propose } from "../src/chat/answers/ask-to-sign.js";
import { type Command, cellOptions, GROUPS, inRound, ROUND_OPTION } from "../src/chat/command-definition.js";

export default {
  group: GROUPS.ship,
  name: "create",
  description: "Join the round with a new ship. Leave out the cell to have one picked",
  order: 0,
  synonyms: ["join", "play"],
  options: [
    ...cellOptions({ required: false, suggests: "start" }),
    {
      name: "autopilot",
      kind: "text",
      namedOnly: true,
      choices: ["on", "off"],
      aliases: { autopilot: "on", with: "" },
      description: "Turn autopilot on with the same signature",
    },
    ROUND_OPTION,
  ],
  example: "10 5",
  run: inRound(({ game, player, args, round }) => {
    const cell = args.cell() ?? game.routePlanner.pickStart(round, game.random);
    const autopilot = args.text("autopilot") === "on" ? game.autopilotAccess.limitsFor(round, {}) : undefined;
    return propose(game, player, round, { type: "create", cell, autopilot });
  }),
} satisfies Command;
