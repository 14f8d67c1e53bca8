import { z } from "zod";
import { ADVENTURE_ACTIONS } from "../game/adventure-rules.js";
import type { ActionOf } from "./action-schema.js";
import { actionSchema, requestOf, withType } from "./action-schema.js";
import { hashIn, hex } from "./field-types.js";

const step = z.enum(ADVENTURE_ACTIONS);

/** One transaction of an adventure. */
export const ADVENTURE_SCHEMA = actionSchema({
  stored: withType("adventure", {
    step,
    /** Whether anybody may move the adventure, and not its starter alone. */
    isShared: z.boolean(),
    /** The intent that started the adventure. Absent in that intent itself. */
    startId: z.number().optional(),
    /** The hash of the starting transaction, if a client named the adventure by it. */
    startHash: z.string().optional(),
  }),
  request: requestOf("adventure", {
    step,
    shared: z.boolean().optional().describe("True for your shared adventure, which anybody may move."),
    id: hashIn.optional().describe("Names an adventure, such as another user's shared one: the hash of its start."),
  })
    .refine(({ step, id }) => id === undefined || step !== "start", "start takes no id")
    .refine(({ shared, id }) => id === undefined || shared === undefined, "give either shared or id"),
  answer: withType("adventure", { step, shared: z.literal(true).optional(), id: hex.optional() }),
  toAnswer: ({ type, step, isShared, startHash }) => ({ type, step, shared: isShared || undefined, id: startHash }),
});

export type AdventureAction = ActionOf<typeof ADVENTURE_SCHEMA>;
