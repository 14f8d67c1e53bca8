// A best-first search over refuelling stops. Pellets run dry, which makes the problem as hard as finding a path through
// every pellet, so a search has a limit on its effort and a strategy that says which routes it may drop.
import { type Cell, distance } from "./cell.js";
import { CellIndex } from "./cell-index.js";
import { Heap } from "./heap.js";
import { afterGather, type Station } from "./route-fuel-stops.js";
import { flightMs, type Rules, range } from "./rules.js";
import { landingMs, type Pace, type Times } from "./travel-time-estimates.js";

/** A ship before its first step. */
export interface Start extends Times {
  readonly cell: Cell;
  readonly fuel: number;
}

/** What is searched for: a way to a goal that no start has the fuel for. */
export interface Quest {
  readonly rules: Rules;
  readonly pace: Pace;
  readonly goal: Cell;
  readonly stations: readonly Station[];
  /** Where a route begins whose first stop is this station. */
  startFor(station: Station): Start | undefined;
  /** On the chain, a gather's time counts toward the next flight. An estimate that wants a margin does not count it. */
  readonly gathersDelayFlights: boolean;
}

/** How a route stands after a gather. */
export interface SearchOutcome extends Times {
  readonly fuel: number;
  readonly signatures: number;
  /** How many of the station's pellets count as used. */
  readonly visit: number;
  /** What is left at each watched station that it gathered at. */
  readonly left: ReadonlyMap<Station, readonly number[]>;
}

/** A route up to and including a gather. */
export interface Trail extends SearchOutcome {
  readonly before: Trail | undefined;
  readonly station: Station;
  readonly gatherFuel: number;
  /** The fuel that it lacks to fly straight to the goal. */
  readonly lackingFuel: number;
  /** No way on from here lands at the goal sooner, or takes fewer signatures. Both are exact once no fuel is lacking. */
  readonly soonestMs: number;
  readonly fewestSignatures: number;
}

export interface Strategy {
  /** Which of two routes to continue first. */
  isBefore(a: Trail, b: Trail): boolean;
  /** Whether `a` makes `b`, which ends at the same station, not worth continuing. */
  beats(a: SearchOutcome, b: SearchOutcome): boolean;
  /**
   * Without it, a route uses each pellet once and takes all that fits. With it, these stations' stocks are followed
   * exactly, with every amount tried, and all others are full again whenever the ship comes back.
   */
  readonly watched?: ReadonlySet<Station>;
}

/** Counted in comparisons, not in time, so that a board gets the same answer on every machine. */
export interface Effort {
  left: number;
}

/** A station that the search has reached, with what it has learnt of it. */
interface Site {
  readonly station: Station;
  unbeaten: Trail[];
  earliestMs: number;
}

/** Keeping a route costs about as much as this many comparisons. */
const EFFORT_TO_KEEP = 12;
const UNTOUCHED: SearchOutcome["left"] = new Map();

/** The first route that has the fuel for the goal, `"none"` if the strategy finds none, or `"gave-up"`. */
export function searchRoute(quest: Quest, strategy: Strategy, effort: Effort): Trail | "none" | "gave-up" {
  const { rules, pace, goal, stations } = quest;
  const { watched } = strategy;
  const sites = new Map<Station, Site>();
  const fullest = stations.reduce((most, { stocks }) => Math.max(most, stocks[0] ?? 0), 1);
  const mostGain = Math.min(rules.tankFuel, fullest);
  const index = new CellIndex(stations);
  const open = new Heap(strategy.isBefore);
  effort.left -= EFFORT_TO_KEEP * stations.length;
  const isSpent = (): boolean => index.effort > effort.left;

  function siteOf(station: Station): Site {
    const known = sites.get(station);
    if (known) return known;
    const site = { station, unbeaten: [], earliestMs: Infinity };
    sites.set(station, site);
    return site;
  }

  function visitsTo(site: Site, trail: Trail | undefined): number {
    if (watched) return trail?.station === site.station && !watched.has(site.station) ? trail.visit + 1 : 0;
    for (let stop = trail; stop && stop.clockMs >= site.earliestMs; stop = stop.before) {
      effort.left--;
      if (stop.station === site.station) return stop.visit + 1;
    }
    return 0;
  }

  function keep(before: Trail | undefined, site: Site, gatherFuel: number, outcome: SearchOutcome): void {
    effort.left -= site.unbeaten.length * (1 + outcome.left.size);
    for (const rival of site.unbeaten) if (strategy.beats(rival, outcome)) return;

    const { station } = site;
    const { fuel, readyAtMs, clockMs, signatures, visit, left } = outcome;
    const stepsToGo = distance(station.cell, goal);
    const lackingFuel = Math.max(0, stepsToGo * rules.fuelPerStep - fuel);
    const gathers = Math.max(station.legs - 1, Math.ceil(lackingFuel / mostGain));
    const gathersMs = gathers * pace.actionMs;
    const soonestMs = Math.max(
      readyAtMs + flightMs(rules, stepsToGo) + (quest.gathersDelayFlights ? gathersMs : 0),
      clockMs + station.legs * pace.leastLegMs + gathersMs,
    );
    const fewestSignatures = signatures + station.legs + gathers;
    // Spelt out, because spreading `outcome` makes the search several times slower.
    const trail: Trail = {
      fuel,
      readyAtMs,
      clockMs,
      signatures,
      visit,
      left,
      before,
      station,
      gatherFuel,
      lackingFuel,
      soonestMs,
      fewestSignatures,
    };
    site.unbeaten = site.unbeaten.filter((rival) => !strategy.beats(trail, rival));
    site.unbeaten.push(trail);
    site.earliestMs = Math.min(site.earliestMs, clockMs);
    open.push(trail);
    effort.left -= EFFORT_TO_KEEP;
  }

  function extend(before: Trail | undefined, from: Start, station: Station): void {
    effort.left--;
    const steps = distance(from.cell, station.cell);
    const landedFuel = from.fuel - steps * rules.fuelPerStep;
    if (landedFuel < 0) return;
    const site = siteOf(station);
    const left = before?.left ?? UNTOUCHED;
    const stocks = left.get(station) ?? station.stocks;
    const visit = visitsTo(site, before);
    const most = Math.min(stocks[visit] ?? 0, rules.tankFuel - landedFuel);
    if (most < 1) return;

    const landedMs = steps === 0 ? from.readyAtMs : landingMs(rules, pace, from, steps);
    const clockMs = Math.max(landedMs, from.clockMs) + pace.actionMs;
    const readyAtMs = quest.gathersDelayFlights ? clockMs : landedMs;
    const signatures = (before?.signatures ?? 0) + (steps === 0 ? 1 : 2);
    if (!watched?.has(station)) {
      keep(before, site, most, { fuel: landedFuel + most, readyAtMs, clockMs, signatures, visit, left });
      return;
    }
    // Taking less than fits can pay: what stays in the pellet tops up the tank on a second visit.
    for (let amount = most; amount >= 1 && !isSpent(); amount--) {
      effort.left -= EFFORT_TO_KEEP + stocks.length + left.size;
      const after = new Map(left).set(station, afterGather(stocks, amount));
      keep(before, site, amount, { fuel: landedFuel + amount, readyAtMs, clockMs, signatures, visit, left: after });
    }
  }

  function search(): Trail | "none" | "gave-up" {
    for (const station of stations) {
      const start = quest.startFor(station);
      if (start) extend(undefined, start, station);
    }
    let fewestLegs = Infinity;
    for (let trail = open.pop(); trail; trail = open.pop()) {
      // A watched search may have left out amounts by now, so what it holds need not be the best.
      if (watched && isSpent()) return "gave-up";
      if (trail.lackingFuel === 0) return trail;
      // A search that has just come nearer than ever goes on, so that no route is missed only for its length.
      if (trail.station.legs >= fewestLegs && isSpent()) return "gave-up";
      fewestLegs = Math.min(fewestLegs, trail.station.legs);
      if (!sites.get(trail.station)?.unbeaten.includes(trail)) continue;
      const from = { cell: trail.station.cell, fuel: trail.fuel, readyAtMs: trail.readyAtMs, clockMs: trail.clockMs };
      for (const station of index.within(from.cell, range(rules, from.fuel))) extend(trail, from, station);
    }
    return watched && isSpent() ? "gave-up" : "none";
  }

  const found = search();
  effort.left -= index.effort;
  return found;
}
