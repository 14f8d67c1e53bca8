import { offerToSign } from "../src/chat/answers/ask-to-sign.js";
import { type Command, GROUPS } from "../src/chat/command-definition.js";

export default {
  group: GROUPS.wallet,
  name: "link",
  description: "Link a wallet with a free signature",
  order: 30,
  options: [],
  run: ({ game, player: { account } }) =>
    offerToSign(game, { kind: "proof", id: game.wallets.requestProof(account).id }),
} satisfies Command;
