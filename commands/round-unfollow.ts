import { type Command, GROUPS, ROUND_PHRASE } from "../src/chat/command.js";
import { isRefusal } from "../src/game/refusal.js";
import { ROUNDS } from "../src/words/rounds.js";

export default {
  group: GROUPS.round,
  name: "unfollow",
  description: "Stop showing a round in this channel",
  order: 55,
  audience: "private",
  syntax: "phrases",
  options: [ROUND_PHRASE],
  run({ game, player, round: roundOf }) {
    const round = roundOf();
    return isRefusal(round)
      ? round
      : { text: ROUNDS.unfollowed(round, game.moderation.unfollow(player.channel, round)) };
  },
} satisfies Command;
