import type { Placement } from "./board-types.js";
import { LOVELACE_PER_ADA } from "./format-ada.js";
import type { Shape } from "./generate-board.js";
import type { Rules } from "./rules.js";

const MINUTE_MS = 60_000;
const MOST_LOVELACE = 10_000_000n * LOVELACE_PER_ADA;

/** What a moderator may choose, in the chat and through the API alike. */
export const ROUND_OPTION_RANGES = {
  nameCharacters: 40,
  seedCharacters: 40,
  potLovelace: { least: 5n * LOVELACE_PER_ADA, most: MOST_LOVELACE },
  entryFeeLovelace: { least: 0n, most: MOST_LOVELACE },
  lastsMs: { least: MINUTE_MS, most: 90 * 24 * 60 * MINUTE_MS },
  // One step must fit the ledger's shortest horizon.
  stepMs: { least: 1000, most: 6 * 60 * MINUTE_MS },
  minePercent: { least: 1, most: 100 },
  leastDistance: { least: 1, most: 10_000 },
  tankFuel: { least: 1, most: 1_000_000 },
  startingFuel: { least: 1, most: 1_000_000 },
  fuelPerStep: { least: 1, most: 1000 },
} as const;

type Optional<T> = { readonly [Key in keyof T]?: T[Key] | undefined };

/** A round as a moderator asks for it, within `ROUND_OPTION_RANGES`. The preset decides what is left out. */
export interface RoundOptions extends Optional<Omit<Rules, "speed">> {
  readonly name: string;
  readonly preset?: string | undefined;
  readonly potLovelace?: bigint | undefined;
  readonly starts?: { readonly afterMs: number } | { readonly atMs: number } | undefined;
  readonly lastsMs?: number | undefined;
  readonly stepMs?: number | undefined;
  readonly isTournament?: boolean | undefined;
  readonly allowsAutopilot?: boolean | undefined;
  /** A board of the moderator's own, or how to generate one. */
  readonly board?:
    | { readonly own: readonly Placement[] }
    | Optional<{ shape: Shape; seed: string; pellets: number }>
    | undefined;
}

export function rulesOf(options: RoundOptions, { rules }: Preset): Rules {
  // Changing one of these two alone takes the other along as far as it must.
  const tankFuel = options.tankFuel ?? Math.max(rules.tankFuel, options.startingFuel ?? 0);
  const startingFuel = options.startingFuel ?? Math.min(rules.startingFuel, tankFuel);
  return {
    leastDistance: options.leastDistance ?? rules.leastDistance,
    tankFuel,
    startingFuel,
    fuelPerStep: options.fuelPerStep ?? rules.fuelPerStep,
    speed: options.stepMs === undefined ? rules.speed : { steps: 1, ms: options.stepMs },
    minePercent: options.minePercent ?? rules.minePercent,
    entryFeeLovelace: options.entryFeeLovelace ?? rules.entryFeeLovelace,
  };
}

/** A tournament needs time for people to register. */
export function startMsOf({ starts, isTournament }: RoundOptions, nowMs: number): number {
  if (!starts) return nowMs + (isTournament ? 60 : 15) * MINUTE_MS;
  return "atMs" in starts ? starts.atMs : nowMs + starts.afterMs;
}

/** A ready-made kind of round. All of it is a default that the moderator may override. */
export interface Preset {
  readonly name: string;
  readonly description: string;
  readonly rules: Rules;
  readonly lastsMs: number;
  readonly potLovelace: bigint;
  /** What to generate when the moderator brings no board. */
  readonly board: { readonly shape: Shape; readonly pellets: number };
}
