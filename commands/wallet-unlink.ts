import { type Command, GROUPS } from "../src/chat/command-definition.js";
import { WALLET } from "../src/words/wallet.js";

export default {
  group: GROUPS.wallet,
  name: "unlink",
  description: "Forget your linked wallet",
  order: 32,
  options: [],
  run: ({ game, player }) => ({
    text: game.wallets.unlink(player.account) ? WALLET.unlinked : WALLET.nothingToUnlink,
  }),
} satisfies Command;
