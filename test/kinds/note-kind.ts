// A kind of transaction that the product does not have: it writes a note on the chain. This file is all of it.
import { z } from "zod";
import { buildPlan } from "../../src/chain/actions/build-action-tx.js";
import { NO_PAYMENTS } from "../../src/chain/actions/build-context.js";
import { slotAt } from "../../src/chain/ledger/networks-and-slots.js";
import { proposeAction } from "../../src/chat/answers/ask-to-sign.js";
import { actionSchema, requestOf, withType } from "../../src/schemas/action-schema.js";
import { toOrigin } from "../../src/service/core/outbox.js";
import { t } from "../../src/text/formatted-text.js";

const schema = actionSchema({
  stored: withType("note", { words: z.string() }),
  request: requestOf("note", { text: z.string().min(1).max(60) }),
  answer: withType("note", { text: z.string() }),
  toAnswer: ({ type, words }) => ({ type, text: words }),
});

export const noteKind = {
  schema,
  create: ({ network, store, clock, chainData }) => ({
    isInRound: false,
    fromRequest: ({ text }) => ({ type: "note", words: text }),
    review: ({ action }) => ({
      estimate: { ...NO_PAYMENTS, feeLovelace: 170_000n },
      details: () => [t`Anyone can read it, for ever.`],
      build(funds, windowMs) {
        const plan = { outputs: [], message: action.words, upperSlot: slotAt(network, clock.nowMs + windowMs) };
        return buildPlan(network, chainData.parameters, { plan, payments: {} }, funds);
      },
    }),
    ifLost: () => "tell",
    notices: (intent, { isUndone }) => [
      { to: toOrigin(store, intent), notice: { type: "outcome", intentId: intent.id, isUndone } },
    ],
    post: ({ action }, isUndone) => ({ text: t`${isUndone ? "Erased" : "Noted"}: ${{ user: action.words }}` }),
    title: ({ words }) => ({ text: `Write a note of ${words.length} characters` }),
    retry: ({ words }) => ({ label: "Write it again", line: `note ${words}` }),
  }),
};

export const noteCommand = {
  name: "note",
  description: "Write a note on the chain",
  order: 99,
  audience: "private",
  syntax: "text",
  options: [
    {
      name: "text",
      kind: "text",
      required: true,
      format: { type: "words", mostCharacters: 60 },
      description: "The note",
    },
  ],
  run: ({ game, player, args }) => proposeAction(game, player, { type: "note", words: args.text("text") }),
};
