// The small values that the API's requests and answers are made of.
import { z } from "zod";

interface Range<T> {
  readonly least: T;
  readonly most: T;
}

const AMOUNT = 'must be a whole number in decimal digits, such as "2500000"';

/** JSON's numbers lose digits beyond 2^53, so one that large is refused and never rounded. */
export function amountIn({ least, most }: Range<bigint>) {
  return z
    .union([z.string().regex(/^\d{1,20}$/, AMOUNT), z.int(AMOUNT).min(0, AMOUNT)], AMOUNT)
    .transform(BigInt)
    .refine((amount) => amount >= least && amount <= most, `must be from ${least} to ${most}`)
    .describe(`A whole amount from ${least} to ${most}, as a decimal string or a JSON number below 2^53.`);
}

export function wholeIn({ least, most }: Range<number>) {
  return z.int(`must be a whole number from ${least} to ${most}`).min(least).max(most);
}

/** In 2001 and in 2286. A time in seconds falls short of the first, and one in microseconds passes the second. */
const TIME_MS: Range<number> = { least: 1e12, most: 1e13 };

export const timeIn = z
  .int("must be a POSIX time in milliseconds (13 digits), not in seconds")
  .min(TIME_MS.least)
  .max(TIME_MS.most)
  .describe("POSIX milliseconds.");

export const hashIn = z
  .string()
  .regex(/^[0-9a-fA-F]{64}$/, "must be a transaction's hash: 64 hex digits")
  .toLowerCase();

export const outputRefIn = z
  .string()
  .regex(/^[0-9a-fA-F]{64}#(0|[1-9]\d{0,4})$/, "must be a transaction's hash, # and an index")
  .toLowerCase();

export const addressIn = z.string().trim().min(1).max(256).describe("In bech32, or in hex as CIP-30 gives it.");

export const amount = z.string().regex(/^-?\d+$/);
export const time = z.int().describe("POSIX milliseconds.");
export const hex = z.string().regex(/^([0-9a-f]{2})*$/);
export const cell = { x: z.int(), y: z.int() };
export const nextCursor = z.string().nullable().describe("Give it as cursor for the next page. Null on the last page.");
export const prize = z.object({ unit: hex, amount });

// The small values that the database's JSON columns are made of.

/** Stored as a decimal string. */
export const storedAmount = z.string().transform(BigInt);

export const storedCell = z.object({ x: z.number(), y: z.number() });

export const storedPrizes = z.array(z.object({ unit: z.string(), amount: storedAmount })).readonly();
