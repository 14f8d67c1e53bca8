import { z } from "zod";
import { MOST_MESSAGE_CHARACTERS, MOST_PAYEES, MOST_TOKENS_EACH } from "../game/transfer-limits.js";
import type { ActionOf } from "./action-schema.js";
import { actionSchema, requestOf, withType } from "./action-schema.js";
import { addressIn, amount, amountIn, hex, storedAmount, storedPrizes, timeIn } from "./field-types.js";

/** All the ADA that there will ever be, and the most of a token that the ledger counts. */
const MOST = { lovelace: 45_000_000_000_000_000n, quantity: 2n ** 63n - 1n };
/** No network reaches this slot before 2050. Any time in seconds since 2001 is larger, so none passes for a slot. */
export const MOST_SLOT = 999_999_999;

const slotOrTime = z
  .strictObject({
    slot: z.int("must be a slot. Give a time as ms, in milliseconds").min(0).max(MOST_SLOT).optional(),
    ms: timeIn.optional(),
  })
  .refine(({ slot, ms }) => (slot === undefined) !== (ms === undefined), "give either slot or ms");

const bound = z
  .union([slotOrTime, z.literal(false)], {
    // A union's own message does not say what is wrong.
    error: ({ errors }) => errors[0]?.[0]?.message,
  })
  .transform((given) => given || undefined)
  .describe("false is the same as leaving it out.");

const payee = z
  .strictObject({
    address: addressIn,
    lovelace: amountIn({ least: 0n, most: MOST.lovelace }).optional(),
    assets: z
      .array(
        z.strictObject({
          unit: z
            .string()
            .regex(/^[0-9a-fA-F]{56}([0-9a-fA-F]{2}){0,32}$/, "must be a policy id and a token name, in hex")
            .toLowerCase(),
          quantity: amountIn({ least: 1n, most: MOST.quantity }),
        }),
      )
      .max(MOST_TOKENS_EACH)
      .refine((assets) => new Set(assets.map(({ unit }) => unit)).size === assets.length, "name each unit once")
      .optional(),
  })
  .describe("With tokens and no lovelace, it gets the least ADA that the ledger allows.");

const message = z
  .union([z.string(), z.array(z.string())], "must be a text or a list of lines")
  .transform((lines) => [lines].flat().join("\n"))
  .refine((text) => !/\p{Cs}/u.test(text), "must be well-formed text")
  .refine(
    (text) => [...text].length <= MOST_MESSAGE_CHARACTERS,
    `must be at most ${MOST_MESSAGE_CHARACTERS} characters`,
  )
  .describe(`CIP-20: public for good. At most ${MOST_MESSAGE_CHARACTERS} characters.`);

const shownBound = z.object({ slot: z.int() }).optional();

/** A plain payment, which belongs to no round. */
export const TRANSFER = actionSchema({
  stored: withType("transfer", {
    outputs: z.array(z.object({ address: z.string(), lovelace: storedAmount, tokens: storedPrizes })).readonly(),
    /** The first slot in which it is valid, and the first in which it no longer is. */
    fromSlot: z.number().optional(),
    untilSlot: z.number().optional(),
    /** Goes on the chain, where anyone can read it for ever. */
    message: z.string().optional(),
    /** For a tip: the account whose wallet is the only payee. */
    tippedId: z.number().optional(),
  }),
  request: requestOf("transfer", {
    outputs: z.array(payee).min(1).max(MOST_PAYEES),
    validityInterval: z.strictObject({ start: bound.optional(), end: bound.optional() }).optional(),
    message: message.optional(),
  }),
  answer: withType("transfer", {
    outputs: z.array(
      z.object({ address: z.string(), lovelace: amount, assets: z.array(z.object({ unit: hex, quantity: amount })) }),
    ),
    validityInterval: z.object({ start: shownBound, end: shownBound }).optional(),
    message: z.string().optional(),
  }),
  toAnswer({ type, outputs, fromSlot, untilSlot, message }) {
    const [start, end] = [fromSlot, untilSlot].map((slot) => (slot === undefined ? undefined : { slot }));
    return {
      type,
      outputs: outputs.map(({ address, lovelace, tokens }) => ({
        address,
        lovelace: String(lovelace),
        assets: tokens.map(({ unit, amount }) => ({ unit, quantity: String(amount) })),
      })),
      validityInterval: (start ?? end) && { start, end },
      message,
    };
  },
});

export type Transfer = ActionOf<typeof TRANSFER>;
