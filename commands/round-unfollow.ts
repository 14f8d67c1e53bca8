import { type Command, GROUPS, inRound, TAKES_A_ROUND } from "../src/chat/command-definition.js";
import { ROUNDS } from "../src/words/rounds.js";

export default {
  group: GROUPS.round,
  name: "unfollow",
  description: "Stop showing a round in this channel",
  order: 55,
  ...TAKES_A_ROUND,
  run: inRound(({ game, player, round }) => ({
    text: ROUNDS.unfollowed(round, game.moderation.unfollow(player.channel, round)),
  })),
} satisfies Command;
