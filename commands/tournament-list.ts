import { offerAnyone } from "../src/chat/answer.js";
import { PAGE_OPTION, pageButtons, ROWS_PER_PAGE } from "../src/chat/answers/paging.js";
import { type Command, GROUPS, inRound, ROUND_OPTION } from "../src/chat/command-definition.js";
import { pageOf } from "../src/game/paging.js";
import { entriesOf } from "../src/game/tournament-admission-rules.js";
import { BUTTONS } from "../src/words/buttons.js";
import { registrations } from "../src/words/paged-lists.js";

export default {
  group: GROUPS.tournament,
  name: "list",
  description: "Who is waiting to be admitted",
  order: 26,
  options: [PAGE_OPTION, ROUND_OPTION],
  example: "2",
  run: inRound(({ game, args, round }) => {
    if (!round.terms.tournament) return { refused: "no-tournament" };
    const board = game.rounds.board(round);
    const page = pageOf(board.registrations ?? [], args.integer("page") ?? 1, ROWS_PER_PAGE);
    const items = page.items.map((one) => ({ ...one, name: game.registrants.accountOf(one)?.name }));
    const admitted = board.pot?.shipCount ?? board.ships.length;
    const last = game.clock.nowMs < round.terms.startMs ? BUTTONS.register : BUTTONS.status;
    return {
      text: registrations(round, { ...page, items }, entriesOf(round.terms, board).length, admitted),
      offers: [...pageButtons(page, "tournament list"), last].map(offerAnyone),
    };
  }),
} satisfies Command;
