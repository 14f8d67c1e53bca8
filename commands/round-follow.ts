import { offer } from "../src/chat/answer.js";
import { type Command, GROUPS, inRound, ROUND_PHRASE } from "../src/chat/command-definition.js";
import { BUTTONS } from "../src/words/buttons.js";
import { ROUNDS } from "../src/words/rounds.js";

export default {
  group: GROUPS.round,
  name: "follow",
  description: "Show a round in this channel, also one from another server or platform",
  order: 54,
  syntax: "phrases",
  options: [{ ...ROUND_PHRASE, required: true }],
  example: "friday",
  run: inRound(({ game, player, round }) => {
    game.moderation.follow(player.channel, round);
    return { text: ROUNDS.following(round), offers: [offer(BUTTONS.announce)] };
  }),
} satisfies Command;
