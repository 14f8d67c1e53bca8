import { offer, privateStandIn } from "../src/chat/answer.js";
import { type Command, GROUPS } from "../src/chat/command-definition.js";
import { joinOffers } from "../src/chat/dispatch/button-presses.js";
import { BUTTONS } from "../src/words/buttons.js";
import { WALLET, walletCard } from "../src/words/wallet.js";

export default {
  group: GROUPS.wallet,
  name: "show",
  description: "Show your linked wallet",
  order: 31,
  options: [],
  async run({ game: { wallets, pilotTokens, practice }, player: { account } }) {
    await pilotTokens.search(account);
    const [asker] = wallets.waitingFor(account);
    return {
      text: walletCard({
        address: account.wallet?.address,
        sharedWith: wallets.othersOf(account),
        isWaitingForYes: wallets.requestBy(account) !== undefined,
        asker,
        practice: await practice?.report(account),
      }),
      offers: asker ? joinOffers(asker) : account.wallet ? [] : [offer(BUTTONS.link)],
      standIn: privateStandIn(WALLET.isPrivate, "wallet show"),
    };
  },
} satisfies Command;
