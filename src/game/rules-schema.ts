import { z } from "zod";

/** JSON has no big integers, so amounts are written as decimal strings. */
export const lovelaceSchema = z.codec(z.string().regex(/^\d{1,17}$/), z.bigint(), { decode: BigInt, encode: String });

/** Rules as presets and manifests write them. */
export const rulesSchema = z
  .object({
    /** New ships start at least this many steps from Asteria. */
    leastDistance: z.int().min(0),
    tankFuel: z.int().min(1),
    startingFuel: z.int().min(1),
    fuelPerStep: z.int().min(1),
    /** Top speed: so many steps in so many milliseconds. */
    speed: z.object({ steps: z.int().min(1), ms: z.int().min(1) }),
    /** The most of the pot that one ship may mine. */
    minePercent: z.int().min(1).max(100),
    entryFeeLovelace: lovelaceSchema,
  })
  .refine((rules) => rules.startingFuel <= rules.tankFuel, "The starting fuel must fit the tank.");
