import type { AutopilotRefusal } from "./autopilot.js";
import type { Pellet } from "./board.js";
import type { Cell } from "./cell.js";

/** A pellet that the ship has the fuel to reach. */
export interface Refuel {
  readonly pellet: Pellet;
  readonly steps: number;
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
