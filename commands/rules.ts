import { offerAnyone } from "../src/chat/answer.js";
import { type Command, inRound, TAKES_A_ROUND } from "../src/chat/command-definition.js";
import { BUTTONS, joinButton } from "../src/words/buttons.js";
import { rulesCard } from "../src/words/rounds.js";

export default {
  name: "rules",
  description: "This round's rules and its pot",
  order: 21,
  ...TAKES_A_ROUND,
  run: inRound(({ game, round }) => {
    const { nowMs } = game.clock;
    const first = nowMs < round.terms.endMs ? joinButton(round.terms) : BUTTONS.leaderboard;
    return {
      text: rulesCard(round, game.rounds.board(round), game.autopilotAccess.unavailable(round), nowMs),
      offers: [first, BUTTONS.board, BUTTONS.status].map(offerAnyone),
    };
  }),
} satisfies Command;
