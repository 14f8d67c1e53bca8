import { offerAnyone, offerMap } from "../src/chat/answer.js";
import { dated } from "../src/chat/answers/dated.js";
import { type Command, ROUND_PHRASE } from "../src/chat/command.js";
import { isRefusal } from "../src/game/refusal.js";
import { BUTTONS, joinButton } from "../src/words/buttons.js";
import { nothingToReplay, replayCaption } from "../src/words/replay.js";

export default {
  name: "replay",
  description: "Watch the round so far as an animation",
  order: 24,
  audience: "public",
  syntax: "phrases",
  options: [ROUND_PHRASE],
  async run({ game, round: roundOf }) {
    const round = roundOf();
    if (isRefusal(round)) return round;
    const replay = await game.pictures.replayOf(round);
    if (!replay) {
      const steps = [...(game.clock.nowMs < round.terms.endMs ? [joinButton(round.terms)] : []), BUTTONS.board];
      return { text: dated(game, round, nothingToReplay(round)), offers: steps.map(offerAnyone) };
    }
    return {
      text: dated(game, round, replayCaption(round, replay)),
      image: { gif: replay.gif, alt: replay.alt },
      offers: [...[BUTTONS.status, BUTTONS.leaderboard].map(offerAnyone), offerMap(game, round.id)],
    };
  },
} satisfies Command;
