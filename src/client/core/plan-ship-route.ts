import { legsOf } from "../../game/autopilot-limits-and-legs.js";
import type { Ship as ShipState } from "../../game/board-types.js";
import { ASTERIA, type Cell } from "../../game/cell.js";
import { type Conditions, findRoute } from "../../game/route-planner.js";
import { PRACTICE_PACE, REAL_PACE } from "../../game/travel-time-estimates.js";
import type { PlayerAction } from "../../schemas/api-actions.js";
import type { RoundAnswer, Ship } from "../../schemas/round-answers.js";

/** What the planner needs to know of the bot. The answer of `client.status()` has both. */
export interface Clock {
  /** The chain's time. */
  readonly now: number;
  readonly practice: boolean;
}

/** A route, or why there is none. Times are the chain's, in POSIX milliseconds. */
export type Plan =
  | {
      readonly found: "route";
      /** Give each to `client.act` in turn. A route to Asteria ends with the mining. */
      readonly actions: readonly Extract<PlayerAction, { type: "move" | "gather" | "mine" }>[];
      readonly arrivesAt: number;
      /** False if there were too many small pellets to try in every order. */
      readonly isFastest: boolean;
    }
  /** Proved: any route lands after the round's end, at `arrivesAt` or later. */
  | { readonly found: "too-late"; readonly arrivesAt: number }
  /** `no-route` is proved: the fuel does not suffice. After `gave-up` there may still be one. */
  | { readonly found: "no-route" | "gave-up" };

export function conditionsOf({ rules, startMs, endMs, pellets }: RoundAnswer, { now, practice }: Clock): Conditions {
  return {
    terms: { rules: { ...rules, entryFeeLovelace: BigInt(rules.entryFeeLovelace) }, startMs, endMs: endMs ?? Infinity },
    pellets: pellets.map(({ x, y, fuel }) => ({ cell: { x, y }, fuel, prizes: [] })),
    pace: practice ? PRACTICE_PACE : REAL_PACE,
    nowMs: now,
  };
}

type Flier = Pick<Ship, "name" | "x" | "y" | "fuel" | "readyAt">;

export function craftOf({ name, x, y, fuel, readyAt }: Flier): ShipState {
  return { name, cell: { x, y }, fuel, readyAtMs: readyAt };
}

/**
 * The fastest way for a ship to Asteria, or to `goal`, with its stops for fuel. It is the chat's own planner, and asks
 * no bot. Rivals may take the fuel first, so plan again after each action.
 *
 * @example
 * const plan = planRoute(await client.round("genesis"), ship, await client.status());
 * if (plan.found === "route") await client.act("genesis", plan.actions[0]);
 */
export function planRoute(round: RoundAnswer, ship: Flier, clock: Clock, goal: Cell = ASTERIA): Plan {
  const [conditions, craft] = [conditionsOf(round, clock), craftOf(ship)];
  const planned = findRoute(conditions, craft, goal);
  if (planned.found === "too-late") return { found: "too-late", arrivesAt: planned.soonestMs };
  if (planned.found !== "route") return planned;
  const { route, isFastest } = planned;
  const actions = legsOf(conditions.terms.rules, craft, route, goal).map(({ action }) =>
    action.type === "move" ? { type: action.type, ship: action.ship, x: action.cell.x, y: action.cell.y } : action,
  );
  return { found: "route", actions, arrivesAt: route.arrivalMs, isFastest };
}
