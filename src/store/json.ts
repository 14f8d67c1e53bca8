// How values are kept in JSON columns. These shapes are part of the stored format: add to them, never reshape them.

import { z } from "zod";
import type { Action, GameEvent } from "../game/action.js";
import { ADVENTURE_ACTIONS } from "../game/adventure.js";

/** Amounts are written as decimal strings. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, (_key, item) => (typeof item === "bigint" ? item.toString() : item));
}

export function jsonColumn<T>(schema: z.ZodType<T>) {
  return z
    .string()
    .transform((text): unknown => JSON.parse(text))
    .pipe(schema);
}

/** A column that may be NULL, read as `undefined`. */
export function nullColumn<T>(schema: z.ZodType<T>) {
  return schema.nullable().transform((value) => value ?? undefined);
}

export const amount = z.string().transform(BigInt);

export const cellSchema = z.object({ x: z.number(), y: z.number() });
export const prizesSchema = z.array(z.object({ unit: z.string(), amount }));
export const jobTypeSchema = z.enum(["deploy", "admit", "close"]);

const cell = cellSchema;
const ship = z.string();

const mandate = z.object({ budgetLovelace: amount, feeCapLovelace: amount, expiresMs: z.number() });

export const topUpSchema = z.object({ stopsFlight: z.boolean(), goal: cell.optional() });
export const stanceSchema = z.object({ cell, fuel: z.number() });

export const flyableSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("move"), ship, cell }),
  z.object({ type: z.literal("gather"), ship, amount: z.number() }),
  z.object({ type: z.literal("mine"), ship }),
]);

export const actionSchema: z.ZodType<Action> = z.discriminatedUnion("type", [
  z.object({ type: z.literal("create"), cell, autopilot: mandate.optional() }),
  ...flyableSchema.options,
  z.object({ type: z.literal("engage"), ship, autopilot: mandate, topUp: topUpSchema.optional() }),
  z.object({ type: z.literal("disengage"), ship }),
  z.object({
    type: z.literal("transfer"),
    outputs: z.array(z.object({ address: z.string(), lovelace: amount, tokens: prizesSchema })),
    fromSlot: z.number().optional(),
    untilSlot: z.number().optional(),
    message: z.string().optional(),
    tippedId: z.number().optional(),
  }),
  z.object({ type: z.literal("quit"), ship }),
  z.object({ type: z.literal("register"), cell }),
  z.object({ type: z.literal("unregister"), registrations: z.array(z.string()) }),
  z.object({ type: jobTypeSchema }),
  z.object({
    type: z.literal("adventure"),
    step: z.enum(ADVENTURE_ACTIONS),
    isShared: z.boolean(),
    startId: z.number().optional(),
  }),
]);

const after = { ship, cell, fuel: z.number() };

export const eventSchema: z.ZodType<GameEvent> = z.discriminatedUnion("type", [
  z.object({ type: z.literal("create"), ...after, potLovelace: amount }),
  z.object({ type: z.literal("move"), ...after, from: cell, readyAtMs: z.number() }),
  z.object({ type: z.literal("gather"), ...after, amount: z.number(), prizes: prizesSchema }),
  z.object({ type: z.literal("mine"), ...after, minedLovelace: amount, potLovelace: amount }),
  z.object({ type: z.literal("quit"), ...after }),
]);
