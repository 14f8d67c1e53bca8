import { offer } from "../src/chat/answer.js";
import { type Command, GROUPS } from "../src/chat/command.js";
import { joinOffers } from "../src/chat/dispatch/presses.js";
import { LABELS } from "../src/words/signing.js";
import { STEPS } from "../src/words/steps.js";
import { WALLET, walletCard } from "../src/words/wallet.js";

export default {
  group: GROUPS.wallet,
  name: "show",
  description: "Show your linked wallet",
  order: 31,
  audience: "private",
  options: [],
  async run({ game: { identities, holders, practice }, player: { account } }) {
    await holders.search(account);
    const [asker] = identities.waitingFor(account);
    return {
      text: walletCard({
        address: account.wallet?.address,
        sharedWith: identities.othersOf(account),
        isWaitingForYes: identities.requestBy(account) !== undefined,
        asker,
        practice: await practice?.report(account),
      }),
      offers: asker ? joinOffers(asker) : account.wallet ? [] : [offer(STEPS.link)],
      standIn: {
        text: WALLET.isPrivate,
        reveal: { label: LABELS.revealPrivate, press: { type: "command", line: "wallet show" } },
      },
    };
  },
} satisfies Command;
