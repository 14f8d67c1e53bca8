// Every kind of action that this package ships, and the unions that are made from a list of kinds.

import { z } from "zod";
import type { ActionOf, RequestOf } from "./action-schema.js";
import { isFormFor, unionOf } from "./action-schema.js";
import { ADVENTURE_SCHEMA } from "./adventure-action.js";
import { MODERATOR_SCHEMAS, roundCreateRequest } from "./moderator-actions.js";
import { RACE_SCHEMAS } from "./race-actions.js";
import { TRANSFER } from "./transfer-action.js";

/** The actions that take one signature. */
const PLAYER_SCHEMAS = [...RACE_SCHEMAS, ADVENTURE_SCHEMA, TRANSFER];

export const ACTION_SCHEMAS = [...PLAYER_SCHEMAS, ...MODERATOR_SCHEMAS];

export type AnySchema = (typeof ACTION_SCHEMAS)[number];

/** What one transaction of this bot does. */
export type Action = ActionOf<AnySchema>;

type ActionAnswer = z.output<AnySchema["answer"]>;

type PlayerSchema = (typeof PLAYER_SCHEMAS)[number];

export type PlayerRequest = RequestOf<PlayerSchema>;

/** The action as the API shows it. */
export function toAnswer(action: Action, schemas: readonly AnySchema[] = ACTION_SCHEMAS): ActionAnswer {
  const schema: { toAnswer(action: Action): ActionAnswer } | undefined = schemas.find(({ stored }) =>
    isFormFor(stored, action.type),
  );
  if (!schema) throw new Error(`No schema is defined for "${action.type}".`);
  return schema.toAnswer(action);
}

const isTip = z.object({ type: z.literal("tip") });
const HINTS = {
  error: ({ input }: { input?: unknown }) =>
    isTip.safeParse(input).success ? 'a tip is a "transfer", with outputs: [{address, lovelace}]' : undefined,
};

const isPlayerSchema = (schema: AnySchema): schema is PlayerSchema => !MODERATOR_SCHEMAS.some((one) => one === schema);

/** What a client may ask for. A draft holds a player's action, and a build may also be a moderator's. */
export function requestUnions(schemas: readonly AnySchema[]) {
  const players = schemas.filter(isPlayerSchema).map(({ request }) => request);
  const moderators = [roundCreateRequest, ...MODERATOR_SCHEMAS.map(({ request }) => request)];
  return { playerAction: unionOf(players, HINTS), anyAction: unionOf([...players, ...moderators], HINTS) };
}
