import { offerAnyone } from "../src/chat/answer.js";
import { PAGE_OPTION, pageButtons, ROWS_PER_PAGE } from "../src/chat/answers/paging.js";
import { type Command, ROUND_OPTION } from "../src/chat/command-definition.js";
import { pageOf } from "../src/game/paging.js";
import { isRefusal } from "../src/game/refusal.js";
import { BUTTONS } from "../src/words/buttons.js";
import { allTime, leaderboard } from "../src/words/paged-lists.js";

export default {
  name: "leaderboard",
  description: "Who leads this round, or all rounds",
  order: 22,
  audience: "public",
  options: [
    {
      name: "scope",
      kind: "text",
      choices: ["round", "all", "all-time"],
      description: "This round, or all of this community's",
    },
    { ...PAGE_OPTION, namedOnly: true },
    ROUND_OPTION,
  ],
  example: "all",
  run({ game, player, args, findRound }) {
    const round = findRound();
    const wanted = args.integer("page") ?? 1;
    if (args.text("scope")?.startsWith("all")) {
      const totals = game.leaderboards.allTime(player.channel, isRefusal(round) ? undefined : round);
      const page = pageOf(totals, wanted, ROWS_PER_PAGE);
      const buttons = [...pageButtons(page, "leaderboard all"), BUTTONS.status];
      return { text: allTime(page), offers: buttons.map(offerAnyone) };
    }
    if (isRefusal(round)) return round;
    const page = pageOf(game.leaderboards.standings(round), wanted, ROWS_PER_PAGE);
    const buttons = [...pageButtons(page, "leaderboard"), BUTTONS.allTime, BUTTONS.status];
    return { text: leaderboard(round, page), offers: buttons.map(offerAnyone) };
  },
} satisfies Command;
