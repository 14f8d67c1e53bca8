import type { z } from "zod";
import type { rulesSchema } from "./rules-schema.js";

/** What a round fixes when it is opened. The validators hold every player to it. */
export type Rules = Readonly<z.output<typeof rulesSchema>>;

export interface Terms {
  readonly rules: Rules;
  readonly startMs: number;
  /** Infinite for a round that never ends. */
  readonly endMs: number;
  /** Present when the only way in is to register, with this deposit on top of the entry fee, and be admitted. */
  readonly tournament?: { readonly depositLovelace: bigint } | undefined;
}

/** The chain tells time in whole seconds. */
export function ceilToSecond(ms: number): number {
  return Math.ceil(ms / 1000) * 1000;
}

/** The least time that a flight of so many steps takes. */
export function flightMs(rules: Rules, steps: number): number {
  return ceilToSecond((steps * rules.speed.ms) / rules.speed.steps);
}

/** How many steps so much fuel lasts. */
export function range(rules: Rules, fuel: number): number {
  return Math.floor(fuel / rules.fuelPerStep);
}

/** The most that one ship may take from a pot, rounded down. */
export function shareLovelace(rules: Rules, potLovelace: bigint): bigint {
  return (potLovelace * BigInt(rules.minePercent)) / 100n;
}
