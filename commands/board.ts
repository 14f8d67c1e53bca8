import { offerAnyone } from "../src/chat/answer.js";
import { type Command, ROUND_OPTION } from "../src/chat/command.js";
import { dated } from "../src/chat/dated.js";
import { isRefusal } from "../src/game/refusal.js";
import { boardCaption } from "../src/words/cards.js";
import { STEPS } from "../src/words/steps.js";

export default {
  name: "board",
  description: "Show the whole board",
  order: 20,
  audience: "public",
  options: [ROUND_OPTION],
  async run({ game, round: roundOf }) {
    const round = roundOf();
    if (isRefusal(round)) return round;
    return {
      text: dated(game, round, boardCaption(round, game.rounds.board(round))),
      image: await game.pictures.ofBoard(round),
      offers: [offerAnyone(STEPS.status)],
    };
  },
} satisfies Command;
