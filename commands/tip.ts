import { proposeAction } from "../src/chat/answers/ask-to-sign.js";
import type { Command } from "../src/chat/command-definition.js";
import { LOVELACE_PER_ADA } from "../src/game/format-ada.js";
import { isRefusal } from "../src/game/refusal.js";
import { oneLine } from "../src/service/people/find-player-and-round.js";

/** So that a button's line, which repeats the message, fits a command. */
const MOST_MESSAGE_CHARACTERS = 200;

export default {
  name: "tip",
  description: "Send ADA to someone who has linked a wallet",
  order: 33,
  synonyms: ["send", "pay", "give"],
  syntax: "payment",
  options: [
    { name: "person", kind: "text", isPerson: true, required: true, description: "Who gets it" },
    {
      name: "amount",
      kind: "text",
      required: true,
      // The ledger sets the minimum, which depends on the address.
      format: { type: "ada", least: 0n, most: 1_000_000n * LOVELACE_PER_ADA },
      description: "In ADA. Cardano takes no payment below about 1",
    },
    {
      name: "message",
      kind: "text",
      format: { type: "words", mostCharacters: MOST_MESSAGE_CHARACTERS },
      description: "Goes on the chain, where it is public for ever",
    },
  ],
  example: "@bob 5 Well flown!",
  run({ game, player, args, chosen: { personId } }) {
    if (personId === undefined) throw new Error("The dispatcher names the person.");
    const tipped = game.wallets.account(personId);
    const message = oneLine(args.text("message") ?? "");
    const transfer = game.transfers.tip(player.account, tipped, args.lovelace("amount") ?? 0n, message);
    return isRefusal(transfer) ? transfer : proposeAction(game, player, transfer);
  },
} satisfies Command;
