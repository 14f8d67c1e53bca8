// How rows and their JSON columns are read. The shapes of JSON columns are part of the stored format: add to them, never reshape them.

import { z } from "zod";
import type { GameEvent } from "../game/board-types.js";
import { storedAmount, storedCell, storedPrizes } from "../schemas/field-types.js";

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

const columnOf = (field: string): string => field.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

/** A row with these fields. `roundId` is read from the column `round_id`, and NULL as `undefined`. */
export function rowOf<Shape extends z.ZodRawShape>(shape: Shape) {
  const columns = Object.keys(shape).map((field) => [field, columnOf(field)] as const);
  const read = (row: Readonly<Record<string, unknown>>) =>
    Object.fromEntries(columns.map(([field, column]) => [field, row[column] ?? undefined]));
  return z.preprocess(read, z.object(shape));
}

/** The value of a row's only column. */
export function onlyColumn<T>(schema: z.ZodType<T>) {
  return z.preprocess((row: object) => Object.values(row)[0] ?? undefined, schema);
}

export const textColumn = onlyColumn(z.string());
export const numberColumn = onlyColumn(z.number());

/** SQLite stores a boolean as 0 or 1. */
export const storedFlag = z.number().transform(Boolean);
