import { offerAnyone } from "../src/chat/answer.js";
import { type Command, ROUND_PHRASE } from "../src/chat/command.js";
import { isRefusal } from "../src/game/refusal.js";
import { rulesCard } from "../src/words/rounds.js";
import { joinStep, STEPS } from "../src/words/steps.js";

export default {
  name: "rules",
  description: "This round's rules and its pot",
  order: 21,
  audience: "private",
  syntax: "phrases",
  options: [ROUND_PHRASE],
  run({ game, round: roundOf }) {
    const round = roundOf();
    if (isRefusal(round)) return round;
    return {
      text: rulesCard(round, game.rounds.board(round), game.cockpits.unavailable(round), game.clock.nowMs),
      offers: [
        game.clock.nowMs < round.terms.endMs ? joinStep(round.terms) : STEPS.leaderboard,
        STEPS.board,
        STEPS.status,
      ].map(offerAnyone),
    };
  },
} satisfies Command;
