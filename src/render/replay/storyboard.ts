import { between, clamp } from "../../art/geometry.js";
import { ASTERIA, type Cell, sameCell } from "../../game/cell.js";
import { withinDoubles } from "../frame.js";
import type { SceneShip } from "../scene.js";
import { type History, lastMoment, type Moment, type Win, winsIn } from "./history.js";

export const MOST_FRAMES = 120;
/** The first wins each stop the replay for a moment. Later ones only show on its timeline. */
export const MOST_CELEBRATIONS = 5;
const MOST_FRAMES_PER_FLIGHT = 10;
const DELAY_MS = { title: 1400, flight: 70, win: 1800, end: 3000 };
/** However few frames a moment has, it lasts this share of the whole, within these bounds. */
const MOMENT_MS = { all: 12_000, least: 240, most: 1300 };

/** A ship between two cells. */
export interface Flight {
  readonly ship: SceneShip;
  readonly from: Cell;
  readonly to: Cell;
  /** Where it is now, which need not be a whole cell. */
  readonly at: Cell;
}

/** One frame of a replay. */
export interface Shot {
  readonly kind: "title" | "play" | "win" | "end";
  /** How many moments have begun. */
  readonly begun: number;
  /** The one whose pot and pellets show: while ships fly, the one before. */
  readonly moment: Moment;
  /** Worked out when asked for: those of all frames at once would take many megabytes. */
  flights(): Flight[];
  readonly hasLanded: boolean;
  readonly win?: Win;
  readonly delayMs: number;
}

/** A replay's frames: at most `MOST_FRAMES`. */
export function storyboard(history: History): Shot[] {
  const { opening, moments } = history;
  const hasFlights = moments.map(({ deeds }) =>
    deeds.some((deed) => deed.type === "move" && !sameCell(deed.from, deed.cell)),
  );
  const flying = hasFlights.filter(Boolean).length;
  const spare = MOST_FRAMES - 2 - MOST_CELEBRATIONS - (moments.length - flying);
  const flightFrames = clamp(Math.floor(spare / Math.max(flying, 1)), 1, MOST_FRAMES_PER_FLIGHT);
  const momentMs = clamp(MOMENT_MS.all / moments.length, MOMENT_MS.least, MOMENT_MS.most);
  const celebrated = moments.flatMap(winsIn).slice(0, MOST_CELEBRATIONS);

  const played = moments.flatMap((moment, index): Shot[] => {
    const before = moments[index - 1] ?? opening;
    const frames = hasFlights[index] ? flightFrames : 1;
    const flightMs = Math.max(DELAY_MS.flight, Math.min(momentMs / frames, 2 * DELAY_MS.flight));
    const shots = Array.from({ length: frames }, (_, frame): Shot => {
      const hasLanded = frame === frames - 1;
      const share = (frame + 1) / frames;
      return {
        kind: "play",
        begun: index + 1,
        moment: hasLanded ? moment : before,
        flights: () => flightsOf(before, moment, share * share * (3 - 2 * share)),
        hasLanded,
        delayMs: hasLanded ? Math.max(momentMs - (frames - 1) * flightMs, flightMs) : flightMs,
      };
    });
    const wins = winsIn(moment)
      .filter((win) => celebrated.includes(win))
      .map((win): Shot => ({ ...still(moment, index + 1), kind: "win", win, delayMs: DELAY_MS.win }));
    // A win that is all of its moment needs no frame before its celebration.
    return wins.length === moment.deeds.length ? wins : [...shots, ...wins];
  });
  return [
    { ...still(opening, 0), kind: "title", delayMs: DELAY_MS.title },
    ...played,
    { ...still(lastMoment(history), moments.length), kind: "end", delayMs: DELAY_MS.end },
  ];
}

function still(moment: Moment, begun: number): Omit<Shot, "kind" | "delayMs"> {
  const flights = (): Flight[] =>
    moment.ships.map((ship) => {
      const at = withinDoubles(ship.cell);
      return { ship, from: at, to: at, at };
    });
  return { begun, moment, flights, hasLanded: true };
}

/** Where each ship is when this share of a moment has passed. One that mines in it flies to Asteria first. */
function flightsOf(before: Moment, after: Moment, share: number): Flight[] {
  const starts = new Map(before.ships.map(({ name, cell }) => [name, cell]));
  for (const { type, shipName, cell } of after.deeds) if (type === "create") starts.set(shipName, cell);
  const winners = winsIn(after).map(
    ({ shipName, pilotName }): SceneShip => ({ name: shipName, pilotName, cell: ASTERIA, fuel: 0 }),
  );
  return [...after.ships, ...winners].map((ship) => {
    const [from, to] = [withinDoubles(starts.get(ship.name) ?? ship.cell), withinDoubles(ship.cell)];
    return { ship, from, to, at: between(from, to, share) };
  });
}
