import { ASTERIA, type Cell, distance } from "./cell.js";
import type { Placement } from "./field.js";
import { nearestStart } from "./navigation.js";
import { legMs, type Pace } from "./pace.js";
import { MOST_TRACKED_PELLETS, type Route, type Strategy, searchRoute } from "./route-search.js";
import { type Rules, range } from "./rules.js";
import { isOnTheMap, stationsOf } from "./stations.js";

export { type Pace, REAL_PACE } from "./pace.js";

/** A legal way for one ship, alone on the board, to mine Asteria. */
export interface Win {
  readonly start: Cell;
  /** The last is Asteria, where nothing is gathered. A stop on the cell where the ship already is needs no move. */
  readonly stops: readonly { readonly cell: Cell; readonly gatherFuel: number }[];
  /** From the round's start to the end of the mining, for a ship that was created beforehand. */
  readonly totalMs: number;
  /** For creating the ship, each move, each gather and the mining. */
  readonly signatures: number;
}

const isSooner = (a: Route, b: Route): boolean => (a.soonestMs - b.soonestMs || b.ms - a.ms) < 0;

/** Drops only routes that cannot matter, so its answer is final. */
const EXACT: Strategy = {
  isBefore: isSooner,
  beats: (a, b) => a.fuel >= b.fuel && a.ms <= b.ms && (a.used & ~b.used) === 0,
};

/** Overlooks that a slower or emptier route may have left more pellets for later. */
const QUICK: Strategy = { isBefore: isSooner, beats: (a, b) => a.fuel >= b.fuel && a.ms <= b.ms };

/** Heads straight in. It cannot fail on a winnable board whose pellets each fill a tank. */
const DIRECT: Strategy = {
  isBefore: (a, b) => (a.station.legs - b.station.legs || a.lackingFuel - b.lackingFuel || a.ms - b.ms) < 0,
  beats: (a, b) => a.fuel >= b.fuel,
};

/** Saves up fuel, for boards of small pellets. */
const THRIFTY: Strategy = {
  isBefore: (a, b) => (a.lackingFuel - b.lackingFuel || b.fuel - a.fuel || a.ms - b.ms) < 0,
  beats: (a, b) => a.fuel >= b.fuel,
};

function winBy(rules: Rules, pace: Pace, route: Route | undefined): Win {
  const stops = [{ cell: ASTERIA, gatherFuel: 0 }];
  for (let stop = route; stop; stop = stop.before) stops.push({ cell: stop.station.cell, gatherFuel: stop.gatherFuel });
  stops.reverse();
  const start = nearestStart(rules, stops[0]?.cell ?? ASTERIA);
  const legs = stops.map(({ cell }, at) => distance(stops[at - 1]?.cell ?? start, cell)).filter((steps) => steps > 0);
  return {
    start,
    stops,
    totalMs: legs.reduce((ms, steps) => ms + legMs(rules, pace, steps), stops.length * pace.actionMs),
    signatures: 1 + legs.length + stops.length,
  };
}

/**
 * A quick way to win, which the caller compares with the round's length. What it returns is always legal. It can miss
 * a win only where some pellets are too small to fill a tank, and too many to try in every order: see docs/boards.md.
 */
export function findWin(rules: Rules, pellets: readonly Placement[], pace: Pace): Win | undefined {
  if (rules.leastDistance <= range(rules, rules.startingFuel) && isOnTheMap(nearestStart(rules, ASTERIA))) {
    return winBy(rules, pace, undefined);
  }

  const stations = stationsOf(rules, pellets);
  const canTrack = stations.flatMap(({ stocks }) => stocks).length <= MOST_TRACKED_PELLETS;
  for (const strategy of [...(canTrack ? [EXACT] : []), QUICK, DIRECT, THRIFTY]) {
    const found = searchRoute(rules, stations, pace, strategy);
    if (typeof found === "object") return winBy(rules, pace, found);
    if (found === "none" && strategy === EXACT) break;
  }
  return undefined;
}
