// The route planner: the best way for one ship, in the time that the chain really takes.

import type { Placement, Ship } from "./board-types.js";
import { ASTERIA, type Cell, distance, sameCell } from "./cell.js";
import { stationsOf } from "./route-fuel-stops.js";
import type { Start } from "./route-search.js";
import { bestRoute, type Stop } from "./route-search-strategy.js";
import { ceilToSecond, range, type Terms } from "./rules.js";
import { landingMs, type Pace, type Times } from "./travel-time-estimates.js";

/** All that a route depends on, besides the ship. */
export interface Conditions {
  readonly terms: Terms;
  readonly pellets: readonly Placement[];
  readonly pace: Pace;
  readonly nowMs: number;
}

export type ShipState = Omit<Ship, "name">;

export interface TimedStop extends Stop {
  /** From the stop before. None if the ship is already there. */
  readonly steps: number;
  /** When the ship is there and may act. */
  readonly atMs: number;
  /** In the tank when it leaves. */
  readonly fuel: number;
}

export interface Route {
  /** The last is the goal. There are none if the ship is there already. */
  readonly stops: readonly TimedStop[];
  readonly arrivalMs: number;
  readonly moves: number;
  readonly gathers: number;
}

export type Planned =
  /** It lands before the end. It is the fastest unless the search had to settle for any route. */
  | { readonly found: "route"; readonly route: Route; readonly isFastest: boolean }
  /** Proved: no route lands before `soonestMs`, which is not before the end. */
  | { readonly found: "too-late"; readonly soonestMs: number }
  /** Proved: the fuel does not suffice, however long the round. */
  | { readonly found: "no-route" }
  /** Nothing is proved. */
  | { readonly found: "gave-up" };

/** How a ship would lose its chance of Asteria. */
export type Risk = "stranded" | "too-late";

export function startOf({ terms, nowMs }: Conditions, { cell, fuel, readyAtMs }: ShipState): Start {
  const readyMs = ceilToSecond(readyAtMs);
  return { cell, fuel, readyAtMs: readyMs, clockMs: Math.max(nowMs, readyMs, terms.startMs) };
}

/** A ship that joins now. It waits for the start or, outside a tournament, out the time allowed for signing. */
export function newShipAt({ terms, pace, nowMs }: Conditions, cell: Cell): ShipState {
  const readyAtMs = Math.max(terms.startMs, terms.tournament ? nowMs : nowMs + pace.leastLegMs);
  return { cell, fuel: terms.rules.startingFuel, readyAtMs };
}

function routeBy({ terms: { rules }, pace }: Conditions, start: Start, planned: readonly Stop[]): Route {
  let { cell: from, fuel } = start;
  let times: Times = start;
  const stops = planned.map(({ cell, gatherFuel }): TimedStop => {
    const steps = distance(from, cell);
    const readyAtMs = steps === 0 ? times.readyAtMs : landingMs(rules, pace, times, steps);
    const atMs = Math.max(readyAtMs, times.clockMs);
    times = { readyAtMs, clockMs: atMs + pace.actionMs };
    from = cell;
    fuel += gatherFuel - steps * rules.fuelPerStep;
    return { cell, gatherFuel, steps, atMs, fuel };
  });
  return {
    stops,
    arrivalMs: stops.at(-1)?.atMs ?? start.clockMs,
    moves: stops.filter(({ steps }) => steps > 0).length,
    gathers: stops.filter(({ gatherFuel }) => gatherFuel > 0).length,
  };
}

/** The fastest way to the goal, with the fewest signatures breaking ties, if no rival takes the fuel first. */
export function findRoute(conditions: Conditions, ship: ShipState, goal: Cell = ASTERIA): Planned {
  const { terms, pellets, pace } = conditions;
  const { rules, endMs } = terms;
  const start = startOf(conditions, ship);
  const steps = distance(ship.cell, goal);
  const direct = steps === 0 ? [] : [{ cell: goal, gatherFuel: 0 }];
  // A stop on the way never makes a flight quicker.
  const directMs = routeBy(conditions, start, direct).arrivalMs;
  const best =
    steps <= range(rules, ship.fuel)
      ? { stops: direct, soonestMs: directMs }
      : bestRoute({
          rules,
          pace,
          goal,
          stations: stationsOf(rules, pellets, goal),
          startFor: () => start,
          gathersDelayFlights: false,
        });

  const soonestMs = Math.max(best.soonestMs, directMs);
  if (soonestMs === Infinity) return { found: "no-route" };
  if (soonestMs >= endMs) return { found: "too-late", soonestMs };
  const route = best.stops && routeBy(conditions, start, best.stops);
  if (!route || route.arrivalMs >= endMs) return { found: "gave-up" };
  return { found: "route", route, isFastest: route.arrivalMs === soonestMs };
}

function riskOf({ found }: Planned): Risk | undefined {
  if (found === "no-route") return "stranded";
  return found === "too-late" ? found : undefined;
}

/**
 * Whether a legal move would cost the ship its chance of Asteria. Nothing if it keeps that chance, if it has none to
 * lose, or if the search cannot tell.
 */
export function riskOfMove(conditions: Conditions, ship: ShipState, cell: Cell): Risk | undefined {
  const { rules } = conditions.terms;
  const steps = distance(ship.cell, cell);
  const readyAtMs = landingMs(rules, conditions.pace, startOf(conditions, ship), steps);
  const risk = riskOf(findRoute(conditions, { cell, fuel: ship.fuel - steps * rules.fuelPerStep, readyAtMs }));
  return risk && !riskOf(findRoute(conditions, ship)) ? risk : undefined;
}

/** Whether a route to some other cell would cost the ship a known way to Asteria, counting the fuel that it takes. */
export function riskOfRoute(conditions: Conditions, ship: ShipState, { stops }: Route): Risk | undefined {
  const last = stops.at(-1);
  if (!last || sameCell(last.cell, ASTERIA)) return undefined;
  const pellets = conditions.pellets.map((pellet) => {
    const taken = stops.reduce((total, stop) => total + (sameCell(stop.cell, pellet.cell) ? stop.gatherFuel : 0), 0);
    return { ...pellet, fuel: Math.max(0, pellet.fuel - taken) };
  });
  const risk = riskOf(
    findRoute({ ...conditions, pellets }, { cell: last.cell, fuel: last.fuel, readyAtMs: last.atMs }),
  );
  return risk && findRoute(conditions, ship).found === "route" ? risk : undefined;
}

/** Whether a ship that joins now at this cell would have no chance of Asteria. Nothing if the search cannot tell. */
export function riskOfStart(conditions: Conditions, cell: Cell): Risk | undefined {
  return riskOf(findRoute(conditions, newShipAt(conditions, cell)));
}

/** One transaction of a route. These three are also all that autopilot may do. */
export type Flyable =
  | { readonly type: "move"; readonly ship: string; readonly cell: Cell }
  | { readonly type: "gather"; readonly ship: string; readonly amount: number }
  | { readonly type: "mine"; readonly ship: string };

/** What to sign first on a route to Asteria. */
export function firstAction(ship: string, { stops: [stop] }: Route): Flyable {
  if (!stop) return { type: "mine", ship };
  return stop.steps > 0 ? { type: "move", ship, cell: stop.cell } : { type: "gather", ship, amount: stop.gatherFuel };
}
