// The actions of the shipped kinds, as the API reads and writes them.

import type { z } from "zod";
import { unionOf } from "./action-schema.js";
import { ACTION_SCHEMAS, requestUnions } from "./all-actions.js";

export const { playerAction, anyAction } = requestUnions(ACTION_SCHEMAS);

/** An action as it will be done, with all that the bot chose for it. */
export const resolvedAction = unionOf(ACTION_SCHEMAS.map(({ answer }) => answer));

export type PlayerAction = z.input<typeof playerAction>;
export type ActionRequest = z.input<typeof anyAction>;
export type ResolvedAction = z.output<typeof resolvedAction>;
