import { type Command, GROUPS, ROUND_OPTION } from "../src/chat/command.js";
import { propose } from "../src/chat/signing.js";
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
    // One key's at a time, since one wallet has to sign for them all, and few enough to fit a transaction.
    const own = game.registrants.of(player.account, game.rounds.board(round));
    const registrations = own.filter(({ payout }) => payout?.key === own[0]?.payout?.key).slice(0, 5);
    return propose(game, player, round, { type: "unregister", registrations: registrations.map(({ id }) => id) });
  },
} satisfies Command;
