// The small values that the database's JSON columns are made of.
import { z } from "zod";

/** Stored as a decimal string. */
export const storedAmount = z.string().transform(BigInt);

export const storedCell = z.object({ x: z.number(), y: z.number() });

export const storedPrizes = z.array(z.object({ unit: z.string(), amount: storedAmount })).readonly();
