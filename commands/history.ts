import { offer, privateStandIn } from "../src/chat/answer.js";
import { PAGE_OPTION, pageButtons } from "../src/chat/answers/paging.js";
import type { Command } from "../src/chat/command-definition.js";
import { history, LISTS } from "../src/words/paged-lists.js";
import { explorerUrl } from "../src/words/signing.js";

const ROWS_PER_PAGE = 5;

export default {
  name: "history",
  description: "Your transactions, with their states and costs",
  order: 23,
  options: [PAGE_OPTION],
  example: "2",
  run({ game, player, args }) {
    const page = game.leaderboards.history(player.account, args.integer("page") ?? 1, ROWS_PER_PAGE);
    const links = page.items.flatMap(({ txHash, failure }, index) => {
      const url = txHash && !failure ? explorerUrl(game.network.name, txHash) : undefined;
      return url ? { label: LISTS.explore(page.offset + index + 1), url } : [];
    });
    return {
      text: history(page, (action) => game.kinds.of(action).title(action)),
      offers: [...links, ...pageButtons(page, "history").map(offer)],
      standIn: privateStandIn(LISTS.isPrivate, `history ${page.page}`),
    };
  },
} satisfies Command;
