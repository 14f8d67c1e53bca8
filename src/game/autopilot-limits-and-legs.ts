// The limits that a pilot sets for autopilot, and the legs that it then flies.
import type { Board, Cockpit, Ship } from "./board-types.js";
import { ASTERIA, type Cell, distance, sameCell } from "./cell.js";
import { LOVELACE_PER_ADA } from "./format-ada.js";
import { pelletAt } from "./reachable-cells.js";
import { AUTOPILOT_REFUSALS } from "./refusal.js";
import type { Flyable, Route } from "./route-planner.js";
import type { Rules } from "./rules.js";

const DAY_MS = 24 * 3_600_000;

/** What a pilot may choose, and what they get if they do not. */
export const AUTOPILOT_RANGES = {
  budgetLovelace: { least: LOVELACE_PER_ADA, usual: 5n * LOVELACE_PER_ADA, most: 200n * LOVELACE_PER_ADA },
  feeCapLovelace: { least: 600_000n, usual: 800_000n, most: 2n * LOVELACE_PER_ADA },
  lastsMs: { least: 10 * 60_000, usual: 7 * DAY_MS, most: 90 * DAY_MS },
} as const;

export interface AutopilotLimits {
  /** For network fees, besides the cockpit's deposit. */
  readonly budgetLovelace: bigint;
  readonly feeCapLovelace: bigint;
  readonly expiresMs: number;
}

export function cockpitOf({ cockpits = [] }: Board, ship: string): Cockpit | undefined {
  return cockpits.find((cockpit) => cockpit.ship === ship);
}

export function isFlyable<T extends { readonly type: string }>(
  action: T,
): action is Extract<T, { type: Flyable["type"] }> {
  return action.type === "move" || action.type === "gather" || action.type === "mine";
}

export type Stance = Pick<Ship, "cell" | "fuel">;

/**
 * One transaction of a route. A leg is next only while the chain shows one action of the ship for each earlier leg, and
 * the ship is at `from`. So neither a restart nor a rollback can repeat a leg.
 */
export interface Leg {
  readonly from: Stance;
  readonly action: Flyable;
}

export function standsAt(ship: Stance, { cell, fuel }: Stance): boolean {
  return sameCell(ship.cell, cell) && ship.fuel === fuel;
}

/** Nothing after mining, which burns the ship. */
export function stanceAfter(rules: Rules, { from: { cell, fuel }, action }: Leg): Stance | undefined {
  if (action.type === "mine") return undefined;
  if (action.type === "gather") return { cell, fuel: fuel + action.amount };
  return { cell: action.cell, fuel: fuel - distance(cell, action.cell) * rules.fuelPerStep };
}

/** A route to Asteria ends with the mining. */
export function legsOf(rules: Rules, { name: ship, cell, fuel }: Ship, { stops }: Route, goal: Cell): Leg[] {
  const actions = stops.flatMap((stop): Flyable[] => [
    ...(stop.steps > 0 ? [{ type: "move", ship, cell: stop.cell } as const] : []),
    ...(stop.gatherFuel > 0 ? [{ type: "gather", ship, amount: stop.gatherFuel } as const] : []),
  ]);
  if (sameCell(goal, ASTERIA)) actions.push({ type: "mine", ship });
  let from: Stance = { cell, fuel };
  return actions.map((action) => {
    const leg = { from, action };
    from = stanceAfter(rules, leg) ?? from;
    return leg;
  });
}

/** The first pellet that no longer holds what these legs count on, with what it does hold. */
export function firstDryPellet(board: Board, legs: readonly Leg[]): Stance | undefined {
  for (const { from, action } of legs) {
    if (action.type !== "gather") continue;
    const fuel = pelletAt(board, from.cell)?.fuel ?? 0;
    if (fuel < action.amount) return { cell: from.cell, fuel };
  }
  return undefined;
}

export const STOP_REASONS = [
  ...AUTOPILOT_REFUSALS,
  "pellet-dry",
  /** The ship is not where any leg begins. */
  "off-course",
  /** The round ends first. */
  "too-late",
  /** One leg was sent several times, and never reached a block. */
  "not-landing",
  /** Its owner asked to sign for the ship through the HTTP API. */
  "taken-over",
  /** Its owner stopped the route, or ordered another, through the HTTP API. */
  "client-order",
] as const;

/** Why a route was stopped. `pellet` is the one that ran out of fuel. */
export interface StopReason {
  readonly why: (typeof STOP_REASONS)[number];
  readonly pellet?: Stance | undefined;
}
