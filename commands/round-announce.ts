import { type Command, GROUPS, inRound, ROUND_OPTION } from "../src/chat/command-definition.js";
import { isRefusal } from "../src/game/refusal.js";
import { ROUNDS } from "../src/words/rounds.js";

export default {
  group: GROUPS.round,
  name: "announce",
  description: "Post the round's card, with a Join button",
  order: 51,
  syntax: "text",
  options: [
    {
      name: "text",
      kind: "text",
      format: { type: "words", mostCharacters: 400 },
      description: "Your own words, to go on the card",
    },
    ROUND_OPTION,
  ],
  example: "Doors open at eight!",
  run: inRound(({ game, player, args, round }) => {
    const channels = game.moderation.announce(player, round, args.text("text"));
    return isRefusal(channels) ? channels : { text: ROUNDS.announced(channels) };
  }),
} satisfies Command;
