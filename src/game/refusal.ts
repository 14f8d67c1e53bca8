import type { Pellet } from "./board-types.js";
import type { Cell } from "./cell.js";

/** A pellet that the ship has the fuel to reach. */
export interface Refuel {
  readonly pellet: Pellet;
  readonly steps: number;
}

export const AUTOPILOT_REFUSALS = [
  /** This bot has no delegate key. */
  "no-delegate",
  /** The round's validators cannot work with a cockpit. */
  "unsupported",
  /** By a moderator, for this round. */
  "switched-off",
  /** The ship has no cockpit. */
  "not-on",
  /** Its cockpit names another bot's key. */
  "other-delegate",
  /** Its cockpit is another person's. */
  "not-owner",
  "expired",
  /** The ship is ready, or its move would land, only after the expiry. */
  "expires-first",
  "budget-low",
  "over-fee-cap",
  /** The ship's deposit would have to grow, which only its owner can pay for. */
  "needs-signature",
  /** The operator has not funded the delegate key. */
  "no-collateral",
] as const;

/** Why the bot cannot fly a ship for its pilot. */
export interface AutopilotRefusal {
  readonly refused: "autopilot";
  readonly why: (typeof AUTOPILOT_REFUSALS)[number];
  readonly ship?: string | undefined;
}

/** Why the rules forbid an action, with the numbers that a player needs to do better. */
export type RuleRefusal =
  | AutopilotRefusal
  | { readonly refused: "round-over" }
  | { readonly refused: "not-started"; readonly startMs: number }
  | { readonly refused: "no-pot" }
  | { readonly refused: "tournament-only"; readonly isTooLate: boolean }
  | { readonly refused: "no-tournament" }
  | { readonly refused: "admission-over" }
  | { readonly refused: "not-registered" }
  | { readonly refused: "no-such-ship"; readonly ship: string }
  | { readonly refused: "not-ready"; readonly ship: string; readonly readyAtMs: number }
  | { readonly refused: "off-the-map"; readonly limit: number }
  | {
      readonly refused: "too-close";
      readonly cell: Cell;
      readonly steps: number;
      readonly leastDistance: number;
      readonly nearest: Cell;
      readonly joinBy: "create" | "register";
    }
  | { readonly refused: "already-there"; readonly cell: Cell }
  | {
      readonly refused: "too-little-fuel";
      readonly ship: string;
      readonly cell: Cell;
      readonly steps: number;
      readonly neededFuel: number;
      readonly fuel: number;
      readonly refuel: Refuel | undefined;
    }
  | { readonly refused: "lands-after-end"; readonly flightMs: number; readonly lateMs: number }
  | { readonly refused: "no-pellet"; readonly ship: string; readonly cell: Cell; readonly refuel: Refuel | undefined }
  | { readonly refused: "tank-full"; readonly tankFuel: number }
  | {
      readonly refused: "bad-amount";
      readonly ship: string;
      readonly amount: number;
      readonly most: number;
      /** When it was drafted. */
      readonly wasAllowed?: boolean;
    }
  | {
      readonly refused: "not-at-asteria";
      readonly ship: string;
      readonly cell: Cell;
      readonly steps: number;
      readonly reachable: boolean;
    };

/** Expected failures are returned, not thrown, and all carry their code in `refused`. */
export function isRefusal<T>(result: T): result is Extract<T, { readonly refused: string }> {
  return typeof result === "object" && result !== null && "refused" in result;
}
