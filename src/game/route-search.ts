// A best-first search over refuelling stops. Pellets run dry, which makes the problem as hard as finding a path through
// every pellet, so a search has a limit on its effort and a strategy that says which routes it may drop.
import { ASTERIA, type Cell, distance } from "./cell.js";
import { CellIndex } from "./cell-index.js";
import { Heap } from "./heap.js";
import { nearestStart } from "./navigation.js";
import { legMs, type Pace } from "./pace.js";
import { flightMs, type Rules, range } from "./rules.js";
import { isOnTheMap, type Station } from "./stations.js";

/** A route up to and including a gather. */
export interface Route {
  readonly before: Route | undefined;
  readonly station: Station;
  /** How often it gathered at this station before. */
  readonly visit: number;
  readonly gatherFuel: number;
  /** In the tank after the gather. */
  readonly fuel: number;
  readonly ms: number;
  /** A bit for each pellet used. It means nothing beyond `MOST_TRACKED_PELLETS`. */
  readonly used: number;
  /** The fuel that it lacks to fly straight to Asteria. */
  readonly lackingFuel: number;
  /** No way on from here reaches Asteria sooner than this. */
  readonly soonestMs: number;
}

export const MOST_TRACKED_PELLETS = 31;

export interface Strategy {
  /** Which of two routes to continue first. */
  isBefore(a: Route, b: Route): boolean;
  /** Whether `a` makes `b`, which ends at the same station, not worth continuing. */
  beats(a: Outcome, b: Outcome): boolean;
}

type Outcome = Pick<Route, "fuel" | "ms" | "used">;

/** A station with what the search has learnt of it. */
interface Site {
  readonly cell: Cell;
  readonly station: Station;
  readonly firstBit: number;
  unbeaten: Route[];
  earliestMs: number;
}

/** Counted in comparisons, not in time, so that a board gets the same answer on every machine. */
const MOST_EFFORT = 2_000_000;
/** Keeping a route costs about as much as this many comparisons. */
const EFFORT_TO_KEEP = 12;

/** The first route that has the fuel for Asteria, `"none"` if the strategy finds none, or `"gave-up"`. */
export function searchRoute(
  rules: Rules,
  stations: readonly Station[],
  pace: Pace,
  strategy: Strategy,
): Route | "none" | "gave-up" {
  const sites = new Map<Station, Site>();
  let [bits, mostGain, effort] = [0, 1, 0];
  for (const station of stations) {
    sites.set(station, { cell: station.cell, station, firstBit: bits, unbeaten: [], earliestMs: Infinity });
    bits += station.stocks.length;
    mostGain = Math.max(mostGain, Math.min(rules.tankFuel, station.stocks[0] ?? 0));
  }
  const index = new CellIndex([...sites.values()]);
  const open = new Heap(strategy.isBefore);

  function visitsTo(site: Site, route: Route | undefined): number {
    for (let stop = route; stop && stop.ms >= site.earliestMs; stop = stop.before) {
      effort++;
      if (stop.station === site.station) return stop.visit + 1;
    }
    return 0;
  }

  function extend(before: Route | undefined, from: Cell, site: Site): void {
    const { station } = site;
    const steps = distance(from, site.cell);
    const leftFuel = (before?.fuel ?? rules.startingFuel) - steps * rules.fuelPerStep;
    const visit = visitsTo(site, before);
    // Taking all that fits is never worse, since a gather takes the same time whatever its size.
    const gatherFuel = Math.min(station.stocks[visit] ?? 0, rules.tankFuel - leftFuel);
    effort += 1 + site.unbeaten.length;
    if (leftFuel < 0 || gatherFuel < 1) return;

    const fuel = leftFuel + gatherFuel;
    const ms = (before?.ms ?? 0) + legMs(rules, pace, steps) + pace.actionMs;
    const used = (before?.used ?? 0) | (1 << (site.firstBit + visit));
    const outcome = { fuel, ms, used };
    if (site.unbeaten.some((rival) => strategy.beats(rival, outcome))) return;

    const stepsToGo = distance(site.cell, ASTERIA);
    const lackingFuel = Math.max(0, stepsToGo * rules.fuelPerStep - fuel);
    const gathers = Math.max(station.legs - 1, Math.ceil(lackingFuel / mostGain));
    const soonestMs =
      ms + gathers * pace.actionMs + Math.max(station.legs * pace.leastLegMs, flightMs(rules, stepsToGo));
    const route = { before, station, visit, gatherFuel, fuel, ms, used, lackingFuel, soonestMs };
    site.unbeaten = site.unbeaten.filter((rival) => !strategy.beats(route, rival));
    site.unbeaten.push(route);
    site.earliestMs = Math.min(site.earliestMs, ms);
    open.push(route);
    effort += EFFORT_TO_KEEP;
  }

  for (const site of sites.values()) {
    const start = nearestStart(rules, site.cell);
    if (isOnTheMap(start)) extend(undefined, start, site);
  }
  let fewestLegs = Infinity;
  for (let route = open.pop(); route; route = open.pop()) {
    if (route.lackingFuel === 0) return route;
    // A search that has just come nearer than ever goes on, so that no route is missed only for its length.
    if (route.station.legs >= fewestLegs && effort + index.effort > MOST_EFFORT) return "gave-up";
    fewestLegs = Math.min(fewestLegs, route.station.legs);
    if (!sites.get(route.station)?.unbeaten.includes(route)) continue;
    const { cell } = route.station;
    for (const site of index.within(cell, range(rules, route.fuel))) extend(route, cell, site);
  }
  return "none";
}
