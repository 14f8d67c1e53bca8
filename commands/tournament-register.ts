import { propose } from "../src/chat/answers/ask-to-sign.js";
import { type Command, cellOptions, GROUPS, inRound, ROUND_OPTION } from "../src/chat/command-definition.js";

export default {
  group: GROUPS.tournament,
  name: "register",
  description: "Enter the tournament. Leave out the cell to have one picked",
  order: 24,
  options: [...cellOptions({ required: false, suggests: "start" }), ROUND_OPTION],
  example: "10 5",
  run: inRound(({ game, player, args, round }) => {
    const cell = args.cell() ?? game.routePlanner.pickStart(round, game.random);
    return propose(game, player, round, { type: "register", cell });
  }),
} satisfies Command;
