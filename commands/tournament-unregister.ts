import { propose } from "../src/chat/answers/signing.js";
import { type Command, GROUPS, ROUND_OPTION } from "../src/chat/command.js";
import { isRefusal } from "../src/game/refusal.js";

export default {
  group: GROUPS.tournament,
  name: "unregister",
  description: "Take back your registration and all its ADA, at any time before you are admitted",
  order: 25,
  audience: "private",
  options: [ROUND_OPTION],
  run({ game, player, round: roundOf }) {
    const round = roundOf();
    if (isRefusal(round)) return round;
    const registrations = game.registrants.toTakeBack(player.account, game.rounds.board(round));
    return propose(game, player, round, { type: "unregister", registrations });
  },
} satisfies Command;
