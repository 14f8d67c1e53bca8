import { type Command, GROUPS, ROUND_OPTION } from "../src/chat/command.js";
import { isRefusal } from "../src/game/refusal.js";
import { ROUNDS } from "../src/words/rounds.js";

export default {
  group: GROUPS.round,
  name: "announce",
  description: "Post the round's card, with a Join button",
  order: 51,
  audience: "private",
  syntax: "text",
  options: [
    {
      name: "text",
      kind: "text",
      required: false,
      format: { type: "words", mostCharacters: 400 },
      description: "Your own words, to go on the card",
    },
    ROUND_OPTION,
  ],
  example: "Doors open at eight!",
  run({ game, player, args, round: roundOf }) {
    const round = roundOf();
    const channels = isRefusal(round) ? round : game.moderation.announce(player, round, args.text("text"));
    return isRefusal(channels) ? channels : { text: ROUNDS.announced(channels) };
  },
} satisfies Command;
