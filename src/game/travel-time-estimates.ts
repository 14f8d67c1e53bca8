import { flightMs, type Rules } from "./rules.js";

/** How long play takes beyond the flying. */
export interface Pace {
  /** The least that a move takes, however short. */
  readonly leastLegMs: number;
  /** What a gather or the mining takes. */
  readonly actionMs: number;
}

/** On a real network. After a move, a ship waits out the time that was allowed for signing it. */
export const REAL_PACE: Pace = { leastLegMs: 180_000, actionMs: 60_000 };

/** In practice mode, where blocks come every two seconds and a button signs. */
export const PRACTICE_PACE: Pace = { leastLegMs: 15_000, actionMs: 5000 };

/** The time from one stop to the next, which is none when both are on one cell. */
export function legMs(rules: Rules, pace: Pace, steps: number): number {
  return steps === 0 ? 0 : Math.max(pace.leastLegMs, flightMs(rules, steps));
}

/** A ship's two clocks. A gather takes the pilot's time, but leaves the ship ready since its last landing. */
export interface Times {
  /** The next flight counts from here. */
  readonly readyAtMs: number;
  /** When the pilot can sign the next transaction. */
  readonly clockMs: number;
}

/** When a ship may act again after a move. Its idle time counts toward the flight, but not toward the time to sign. */
export function landingMs(rules: Rules, pace: Pace, from: Times, steps: number): number {
  return Math.max(from.readyAtMs + flightMs(rules, steps), from.clockMs + pace.leastLegMs);
}
