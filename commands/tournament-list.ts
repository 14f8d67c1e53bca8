import { offerAnyone } from "../src/chat/answer.js";
import { PAGE_OPTION, pageSteps, ROWS_PER_PAGE } from "../src/chat/answers/paging.js";
import { type Command, GROUPS, ROUND_OPTION } from "../src/chat/command.js";
import { pageOf } from "../src/game/paging.js";
import { isRefusal } from "../src/game/refusal.js";
import { entriesOf } from "../src/game/tournament.js";
import { registrations } from "../src/words/lists.js";
import { STEPS } from "../src/words/steps.js";

export default {
  group: GROUPS.tournament,
  name: "list",
  description: "Who is waiting to be admitted",
  order: 26,
  audience: "private",
  options: [PAGE_OPTION, ROUND_OPTION],
  example: "2",
  run({ game, args, round: roundOf }) {
    const round = roundOf();
    if (isRefusal(round)) return round;
    if (!round.terms.tournament) return { refused: "no-tournament" };
    const board = game.rounds.board(round);
    const page = pageOf(board.registrations ?? [], args.integer("page") ?? 1, ROWS_PER_PAGE);
    const items = page.items.map((one) => ({ ...one, name: game.registrants.accountOf(one)?.name }));
    return {
      text: registrations(
        round,
        { ...page, items },
        entriesOf(round.terms, board).length,
        board.pot?.shipCount ?? board.ships.length,
      ),
      offers: [
        ...pageSteps(page, "tournament list"),
        game.clock.nowMs < round.terms.startMs ? STEPS.register : STEPS.status,
      ].map(offerAnyone),
    };
  },
} satisfies Command;
