// How values are kept in JSON columns. These shapes are part of the stored format: add to them, never reshape them.

import { z } from "zod";
import type { GameEvent } from "../game/board.js";
import { storedAmount, storedCell, storedPrizes } from "../schemas/values.js";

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

export const stanceSchema = z.object({ cell: storedCell, fuel: z.number() });

const after = { ship: z.string(), cell: storedCell, fuel: z.number() };

export const eventSchema: z.ZodType<GameEvent> = z.discriminatedUnion("type", [
  z.object({ type: z.literal("create"), ...after, potLovelace: storedAmount }),
  z.object({ type: z.literal("move"), ...after, from: storedCell, readyAtMs: z.number() }),
  z.object({ type: z.literal("gather"), ...after, amount: z.number(), prizes: storedPrizes }),
  z.object({ type: z.literal("mine"), ...after, minedLovelace: storedAmount, potLovelace: storedAmount }),
  z.object({ type: z.literal("quit"), ...after }),
]);
