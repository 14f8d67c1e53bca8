import type { Placement } from "./board-types.js";
import { ASTERIA, type Cell, distance, isOnTheMap } from "./cell.js";
import { nearestStart } from "./reachable-cells.js";
import { type Station, stationsOf } from "./route-fuel-stops.js";
import type { Start } from "./route-search.js";
import { bestRoute, type Stop } from "./route-search-strategy.js";
import { type Rules, range } from "./rules.js";
import { legMs, type Pace } from "./travel-time-estimates.js";

/** A legal way for one ship, alone on the board, to mine Asteria. */
export interface WinningRoute {
  readonly start: Cell;
  /** The last is Asteria, where nothing is gathered. A stop on the cell where the ship already is needs no move. */
  readonly stops: readonly Stop[];
  /** From the round's start to the end of the mining, for a ship that was created beforehand. */
  readonly totalMs: number;
  /** For creating the ship, each move, each gather and the mining. */
  readonly signatures: number;
}

/** Ships join as near as the rules allow to their first stop. */
function stopsFromRing(
  rules: Rules,
  pellets: readonly Placement[],
  pace: Pace,
  gathersDelayFlights: boolean,
): readonly Stop[] | undefined {
  if (rules.leastDistance <= range(rules, rules.startingFuel) && isOnTheMap(nearestStart(rules, ASTERIA))) {
    return [{ cell: ASTERIA, gatherFuel: 0 }];
  }
  const startFor = (station: Station): Start | undefined => {
    const cell = nearestStart(rules, station.cell);
    return isOnTheMap(cell) ? { cell, fuel: rules.startingFuel, readyAtMs: 0, clockMs: 0 } : undefined;
  };
  const stations = stationsOf(rules, pellets);
  return bestRoute({ rules, pace, goal: ASTERIA, stations, startFor, gathersDelayFlights }).stops;
}

/** The legal cell from which a new ship reaches Asteria soonest. Nothing if no way is found from any. */
export function bestStart(rules: Rules, pellets: readonly Placement[], pace: Pace): Cell | undefined {
  const first = stopsFromRing(rules, pellets, pace, false)?.[0];
  return first && nearestStart(rules, first.cell);
}

/**
 * A quick way to win, which the caller compares with the round's length. For a margin, each gather adds to its time.
 * What it returns is always legal. It can miss a win only where some pellets are too small to fill a tank, and too
 * many to try in every order: see docs/routes.md.
 */
export function findWin(rules: Rules, pellets: readonly Placement[], pace: Pace): WinningRoute | undefined {
  const stops = stopsFromRing(rules, pellets, pace, true);
  if (!stops) return undefined;
  const start = nearestStart(rules, stops[0]?.cell ?? ASTERIA);
  const legs = stops.map(({ cell }, at) => distance(stops[at - 1]?.cell ?? start, cell)).filter((steps) => steps > 0);
  return {
    start,
    stops,
    totalMs: legs.reduce((ms, steps) => ms + legMs(rules, pace, steps), stops.length * pace.actionMs),
    signatures: 1 + legs.length + stops.length,
  };
}
