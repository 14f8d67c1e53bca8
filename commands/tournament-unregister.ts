import { propose } from "../src/chat/answers/ask-to-sign.js";
import { type Command, GROUPS, inRound, ROUND_OPTION } from "../src/chat/command-definition.js";

export default {
  group: GROUPS.tournament,
  name: "unregister",
  description: "Take back your registration and all its ADA, at any time before you are admitted",
  order: 25,
  options: [ROUND_OPTION],
  run: inRound(({ game, player, round }) => {
    const registrations = game.registrants.toTakeBack(player.account, game.rounds.board(round));
    return propose(game, player, round, { type: "unregister", registrations });
  }),
} satisfies Command;
