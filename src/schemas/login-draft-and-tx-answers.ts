// What the API answers about logins, drafts and transactions. A later version may add fields.
import { z } from "zod";
import { resolvedAction } from "./api-actions.js";
import { amount, cell, hex, nextCursor, prize, time } from "./field-types.js";
import { networkNameSchema } from "./network-name.js";

const problem = z.object({
  code: z.string(),
  message: z.string(),
  details: z.record(z.string(), z.unknown()).optional().describe("The refusal's numbers, such as readyAtMs or waitMs."),
});

export const errorAnswer = z.object({ error: problem });

export const challengeAnswer = z.object({ challenge: z.string(), expiresAt: time });

export const tokenAnswer = z.object({ token: z.string(), expiresAt: time });

export const cost = z.object({
  feeLovelace: amount,
  depositLovelace: amount.describe("Locked on the chain or, when negative, returned."),
  entryFeeLovelace: amount,
  minedLovelace: amount.describe("Received from the pot."),
  potLovelace: amount.describe("A moderator's prize money or, when negative, what comes back of it."),
  budgetLovelace: amount.describe("For the autopilot's fees or, when negative, what comes back of it."),
  sentLovelace: amount.describe("Paid to a transfer's outputs."),
});

export const txState = z.enum(["built", "pending", "confirmed", "settled", "failed", "expired"]);

const failure = z.enum(["unsigned", "cancelled", "timed-out", "overtaken", "orphaned", "rejected"]).nullable();

export const draftAnswer = z.object({
  id: z.int(),
  state: z.enum(["draft", ...txState.options]),
  failure,
  round: z.string().nullable(),
  action: resolvedAction,
  expiresAt: time.describe("It can be signed until then."),
  cost: cost.nullable().describe("An estimate until it is built. Null if it cannot be signed, and never was."),
  blocked: problem.nullable().describe("Why the rules refuse an open draft just now."),
  hash: hex.nullable(),
});

export const newDraftAnswer = draftAnswer.extend({ link: z.string().describe("The signing page. Given this once.") });

export const draftsAnswer = z.object({ drafts: z.array(draftAnswer) });

export const buildAnswer = z.object({
  hash: hex.describe("As it will appear on the chain."),
  complete: hex.describe("The unsigned transaction."),
  stripped: hex.describe("The same without its metadata."),
  witnessSet: hex.describe("Its redeemers and scripts, with no signature."),
  cost,
  signers: z.array(hex).describe("The key hashes that must sign."),
  expiresAt: time.describe("It must be in a block before then."),
  round: z.string().nullable(),
  action: resolvedAction,
  remaining: z
    .int()
    .optional()
    .describe("Of a moderator's action: about how many transactions follow. 0 only for the last."),
});

const after = { ship: z.string(), ...cell, fuel: z.int() };

/** What a transaction did to a ship, with its cell and fuel afterwards. */
const shipEvent = z.discriminatedUnion("type", [
  z.object({ type: z.literal("create"), ...after, potLovelace: amount }),
  z.object({ type: z.literal("move"), ...after, from: z.object(cell), readyAt: time }),
  z.object({ type: z.literal("gather"), ...after, amount: z.int(), prizes: z.array(prize) }),
  z.object({ type: z.literal("mine"), ...after, minedLovelace: amount, potLovelace: amount }),
  z.object({ type: z.literal("quit"), ...after }),
]);

/** Also the answer to submit and register. */
export const txStatusAnswer = z.object({
  hash: hex,
  state: txState,
  failure,
  round: z.string().nullable(),
  block: z.object({ height: z.int(), hash: hex }).nullable(),
  events: z.array(shipEvent).describe("As read from the chain."),
});

export const transactionsAnswer = z.object({
  results: z.array(
    txStatusAnswer.extend({
      action: resolvedAction,
      cost: cost.nullable().describe("As it was built. One that failed or expired cost nothing."),
      byAutopilot: z.boolean().describe("Whether the bot's key signed it, and the cockpit's budget paid."),
      createdAt: time.describe("When it was asked for."),
    }),
  ),
  nextCursor,
});

export const routeAnswer = z.object({
  ship: z.string(),
  route: z
    .object({
      goal: z.object(cell).nullable().describe("Null for a single command from the chat."),
      actions: z.array(resolvedAction).describe("The moves, gathers and mining that are not in a block yet, in order."),
    })
    .nullable()
    .describe("Null if autopilot has nothing left to do."),
  pendingHash: hex.nullable().describe("The ship's transaction that waits for a block. It lands even after a stop."),
});

const streamed = txStatusAnswer.omit({ state: true });

/** The data of the stream's two events. A `state_change`'s id is its `new_state`. */
export const stateChangeEvent = streamed.extend({ old_state: txState.nullable(), new_state: txState });
export const completeEvent = streamed.extend({ final_state: txState });

export const statusAnswer = z.object({
  network: networkNameSchema,
  networkId: z.int(),
  practice: z.boolean(),
  tip: z.object({ slot: z.int(), height: z.int(), time }).describe("The latest block that the bot has read."),
  now: time.describe("The chain's time, estimated. Compare readyAt with this, and not with your clock."),
  windowSeconds: z.int().describe("A build's, unless it asks for another."),
  autopilot: z.object({ available: z.boolean(), delegate: hex.nullable() }),
});

export type ErrorAnswer = z.output<typeof errorAnswer>;
export type ChallengeAnswer = z.output<typeof challengeAnswer>;
export type TokenAnswer = z.output<typeof tokenAnswer>;
export type Cost = z.output<typeof cost>;
export type TxState = z.output<typeof txState>;
export type DraftAnswer = z.output<typeof draftAnswer>;
export type NewDraftAnswer = z.output<typeof newDraftAnswer>;
export type DraftsAnswer = z.output<typeof draftsAnswer>;
export type BuildAnswer = z.output<typeof buildAnswer>;
export type ShipEvent = z.output<typeof shipEvent>;
export type TxStatusAnswer = z.output<typeof txStatusAnswer>;
export type TransactionsAnswer = z.output<typeof transactionsAnswer>;
export type RouteAnswer = z.output<typeof routeAnswer>;
export type StateChangeEvent = z.output<typeof stateChangeEvent>;
export type CompleteEvent = z.output<typeof completeEvent>;
export type StatusAnswer = z.output<typeof statusAnswer>;
