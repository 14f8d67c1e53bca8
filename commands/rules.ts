import { offerAnyone } from "../src/chat/answer.js";
import { type Command, ROUND_PHRASE } from "../src/chat/command.js";
import { isRefusal } from "../src/game/refusal.js";
import { BUTTONS, joinButton } from "../src/words/buttons.js";
import { rulesCard } from "../src/words/rounds.js";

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
      text: rulesCard(round, game.rounds.board(round), game.autopilotAccess.unavailable(round), game.clock.nowMs),
      offers: [
        game.clock.nowMs < round.terms.endMs ? joinButton(round.terms) : BUTTONS.leaderboard,
        BUTTONS.board,
        BUTTONS.status,
      ].map(offerAnyone),
    };
  },
} satisfies Command;
