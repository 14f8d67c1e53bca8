import { z } from "zod";
import { ADVENTURE_ACTIONS } from "../game/adventure.js";
import type { ActionOf } from "./action-schema.js";
import { actionSchema, requestOf, withType } from "./action-schema.js";

const step = z.enum(ADVENTURE_ACTIONS);

/** One transaction of an adventure. */
export const ADVENTURE_SCHEMA = actionSchema({
  stored: withType("adventure", {
    step,
    /** Whether the adventure is a channel's, which anybody may move, and not one person's. */
    isShared: z.boolean(),
    /** The intent that started the adventure. Absent in that intent itself. */
    startId: z.number().optional(),
  }),
  request: requestOf("adventure", { step }),
  answer: withType("adventure", { step }),
  toAnswer: ({ type, step }) => ({ type, step }),
});

export type AdventureAction = ActionOf<typeof ADVENTURE_SCHEMA>;
