import { offerAnyone, offerMap, withAgeWarning } from "../src/chat/answer.js";
import { type Command, inRound, TAKES_A_ROUND } from "../src/chat/command-definition.js";
import { nothingToReplay, replayCaption } from "../src/words/board-captions-and-buttons.js";
import { BUTTONS, joinButton } from "../src/words/buttons.js";

export default {
  name: "replay",
  description: "Watch the round so far as an animation",
  order: 24,
  audience: "public",
  ...TAKES_A_ROUND,
  run: inRound(async ({ game, round }) => {
    const replay = await game.pictures.replayOf(round);
    if (!replay) {
      const buttons = [...(game.clock.nowMs < round.terms.endMs ? [joinButton(round.terms)] : []), BUTTONS.board];
      return { text: withAgeWarning(game, round, nothingToReplay(round)), offers: buttons.map(offerAnyone) };
    }
    return {
      text: withAgeWarning(game, round, replayCaption(round, replay)),
      image: { gif: replay.gif, alt: replay.alt },
      offers: [...[BUTTONS.status, BUTTONS.leaderboard].map(offerAnyone), offerMap(game, round.id)],
    };
  }),
} satisfies Command;
