import { offerAnyone } from "../src/chat/answer.js";
import type { Command } from "../src/chat/command.js";
import { isRefusal } from "../src/game/refusal.js";
import { rulesCard } from "../src/words/cards.js";
import { STEPS } from "../src/words/steps.js";

export default {
  name: "rules",
  description: "This round's rules and its pot",
  order: 21,
  audience: "private",
  options: [],
  run({ game, player }) {
    const round = game.players.roundOf(player);
    if (isRefusal(round)) return round;
    return {
      text: rulesCard(round, game.rounds.board(round), game.clock.nowMs),
      offers: [STEPS.create, STEPS.board].map(offerAnyone),
    };
  },
} satisfies Command;
