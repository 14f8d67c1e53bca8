// Which searches to run, and what their answers prove. docs/routes.md has the reasoning.
import type { Cell } from "./cell.js";
import { afterGather, type Station } from "./route-fuel-stops.js";
import { type Quest, type SearchOutcome, type Strategy, searchRoute, type Trail } from "./route-search.js";

/** A place on a route. One on the cell where the ship already is needs no move, and the last gathers nothing. */
export interface Stop {
  readonly cell: Cell;
  readonly gatherFuel: number;
}

export interface Best {
  /** Absent if there is no route, or if the search gave up before it found one. */
  readonly stops: readonly Stop[] | undefined;
  /** No route lands sooner than this. It is infinite once it is proved that there is none. */
  readonly soonestMs: number;
}

/** For all the exact searches together, and then for each of the others. */
const EXACT_EFFORT = 2_000_000;
const GUESSING_EFFORT = 1_000_000;

const isSooner = (a: Trail, b: Trail): boolean =>
  (a.soonestMs - b.soonestMs ||
    a.fewestSignatures - b.fewestSignatures ||
    b.signatures - a.signatures ||
    a.lackingFuel - b.lackingFuel ||
    b.fuel - a.fuel) < 0;

const isNoWorse = (a: SearchOutcome, b: SearchOutcome): boolean =>
  a.fuel >= b.fuel && a.readyAtMs <= b.readyAtMs && a.clockMs <= b.clockMs;

function leavesAsMuch(a: SearchOutcome, b: SearchOutcome): boolean {
  if (a.left === b.left) return true;
  for (const [station, stocks] of a.left) {
    if ((b.left.get(station) ?? station.stocks).some((fuel, at) => fuel > (stocks[at] ?? 0))) return false;
  }
  return true;
}

/** Drops only routes that cannot matter. One that is ahead on both clocks stays ahead, whatever its signatures. */
const beatsSurely = (a: SearchOutcome, b: SearchOutcome): boolean =>
  isNoWorse(a, b) &&
  (a.signatures <= b.signatures || (a.readyAtMs < b.readyAtMs && a.clockMs < b.clockMs)) &&
  a.visit <= b.visit &&
  leavesAsMuch(a, b);

const GUESSES: readonly Strategy[] = [
  // Overlooks that a slower or emptier route may have left more pellets for later.
  { isBefore: isSooner, beats: isNoWorse },
  // Heads straight in. It cannot fail on a winnable board whose pellets each fill a tank.
  {
    isBefore: (a, b) => (a.station.legs - b.station.legs || a.lackingFuel - b.lackingFuel || a.clockMs - b.clockMs) < 0,
    beats: (a, b) => a.fuel >= b.fuel,
  },
  // Saves up fuel, for boards of small pellets.
  {
    isBefore: (a, b) => (a.lackingFuel - b.lackingFuel || b.fuel - a.fuel || a.clockMs - b.clockMs) < 0,
    beats: (a, b) => a.fuel >= b.fuel,
  },
];

function gathersOf(last: Trail): Trail[] {
  const gathers: Trail[] = [];
  for (let trail: Trail | undefined = last; trail; trail = trail.before) gathers.push(trail);
  return gathers.reverse();
}

/** The stations at which the route takes fuel that is no longer there. */
function overdrawn(last: Trail): Station[] {
  const left = new Map<Station, readonly number[]>();
  return gathersOf(last).flatMap(({ station, gatherFuel }) => {
    const stocks = left.get(station) ?? station.stocks;
    left.set(station, afterGather(stocks, gatherFuel));
    return gatherFuel > (stocks[0] ?? 0) ? [station] : [];
  });
}

/** The fastest route, and of those the one with the fewest signatures. If that takes too long to find, any route. */
export function bestRoute(quest: Quest): Best {
  const stopsOf = (last: Trail): Stop[] => [
    ...gathersOf(last).map(({ station, gatherFuel }) => ({ cell: station.cell, gatherFuel })),
    { cell: quest.goal, gatherFuel: 0 },
  ];

  // Pellets that refill can only help. So if the best route among such pellets overdraws none, it is the best of all.
  const watched = new Set<Station>();
  const effort = { left: EXACT_EFFORT };
  let soonestMs = -Infinity;
  for (;;) {
    const found = searchRoute(quest, { isBefore: isSooner, beats: beatsSurely, watched }, effort);
    if (found === "none") return { stops: undefined, soonestMs: Infinity };
    if (found === "gave-up") break;
    soonestMs = found.soonestMs;
    const dry = overdrawn(found);
    if (dry.length === 0) return { stops: stopsOf(found), soonestMs };
    for (const station of dry) watched.add(station);
  }

  for (const strategy of GUESSES) {
    const found = searchRoute(quest, strategy, { left: GUESSING_EFFORT });
    if (typeof found === "object") return { stops: stopsOf(found), soonestMs };
  }
  return { stops: undefined, soonestMs };
}
