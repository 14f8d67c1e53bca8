import { between, clamp } from "../../art/geometry.js";
import { ASTERIA, type Cell, sameCell } from "../../game/cell.js";
import type { SceneShip } from "../scene-types.js";
import { withinDoubles } from "../viewport.js";
import { lastMoment, type ReplayHistory, type ReplayMoment, type WinHighlight, winsIn } from "./history.js";

export const MOST_FRAMES = 120;
/** The first wins each stop the replay for a moment. Later ones only show on its timeline. */
export const MOST_CELEBRATIONS = 5;
const MOST_FRAMES_PER_LEG = 10;
const DELAY_MS = { title: 1400, leg: 70, win: 1800, end: 3000 };
/** However few frames a moment has, it lasts this share of the whole, within these bounds. */
const MOMENT_MS = { all: 12_000, least: 240, most: 1300 };

/** A ship between two cells. */
export interface ShipPosition {
  readonly ship: SceneShip;
  readonly from: Cell;
  readonly to: Cell;
  /** Where it is now, which need not be a whole cell. */
  readonly at: Cell;
}

/** One frame of a replay. */
export interface PlannedFrame {
  readonly kind: "title" | "play" | "win" | "end";
  /** How many moments have begun. */
  readonly begun: number;
  /** The one whose pot and pellets show: while ships fly, the one before. */
  readonly moment: ReplayMoment;
  /** Worked out when asked for: those of all frames at once would take many megabytes. */
  positions(): ShipPosition[];
  readonly hasLanded: boolean;
  readonly win?: WinHighlight;
  readonly delayMs: number;
}

/** A replay's frames: at most `MOST_FRAMES`. */
export function planFrames(history: ReplayHistory): PlannedFrame[] {
  const { opening, moments } = history;
  const hasMoves = moments.map(({ actions }) =>
    actions.some((action) => action.type === "move" && !sameCell(action.from, action.cell)),
  );
  const flying = hasMoves.filter(Boolean).length;
  const spare = MOST_FRAMES - 2 - MOST_CELEBRATIONS - (moments.length - flying);
  const legFrames = clamp(Math.floor(spare / Math.max(flying, 1)), 1, MOST_FRAMES_PER_LEG);
  const momentMs = clamp(MOMENT_MS.all / moments.length, MOMENT_MS.least, MOMENT_MS.most);
  const celebrated = moments.flatMap(winsIn).slice(0, MOST_CELEBRATIONS);

  const played = moments.flatMap((moment, index): PlannedFrame[] => {
    const before = moments[index - 1] ?? opening;
    const frameCount = hasMoves[index] ? legFrames : 1;
    const legFrameMs = Math.max(DELAY_MS.leg, Math.min(momentMs / frameCount, 2 * DELAY_MS.leg));
    const frames = Array.from({ length: frameCount }, (_, number): PlannedFrame => {
      const hasLanded = number === frameCount - 1;
      const share = (number + 1) / frameCount;
      return {
        kind: "play",
        begun: index + 1,
        moment: hasLanded ? moment : before,
        positions: () => positionsOf(before, moment, share * share * (3 - 2 * share)),
        hasLanded,
        delayMs: hasLanded ? Math.max(momentMs - (frameCount - 1) * legFrameMs, legFrameMs) : legFrameMs,
      };
    });
    const wins = winsIn(moment)
      .filter((win) => celebrated.includes(win))
      .map((win): PlannedFrame => ({ ...still(moment, index + 1), kind: "win", win, delayMs: DELAY_MS.win }));
    // A moment that holds only wins needs no frames before their celebrations.
    return wins.length === moment.actions.length ? wins : [...frames, ...wins];
  });
  return [
    { ...still(opening, 0), kind: "title", delayMs: DELAY_MS.title },
    ...played,
    { ...still(lastMoment(history), moments.length), kind: "end", delayMs: DELAY_MS.end },
  ];
}

function still(moment: ReplayMoment, begun: number): Omit<PlannedFrame, "kind" | "delayMs"> {
  const positions = (): ShipPosition[] =>
    moment.ships.map((ship) => {
      const at = withinDoubles(ship.cell);
      return { ship, from: at, to: at, at };
    });
  return { begun, moment, positions, hasLanded: true };
}

/** Where each ship is when this share of a moment has passed. One that mines in it flies to Asteria first. */
function positionsOf(before: ReplayMoment, after: ReplayMoment, share: number): ShipPosition[] {
  const starts = new Map(before.ships.map(({ name, cell }) => [name, cell]));
  for (const { type, shipName, cell } of after.actions) if (type === "create") starts.set(shipName, cell);
  const winners = winsIn(after).map(
    ({ shipName, pilotName }): SceneShip => ({ name: shipName, pilotName, cell: ASTERIA, fuel: 0 }),
  );
  return [...after.ships, ...winners].map((ship) => {
    const [from, to] = [withinDoubles(starts.get(ship.name) ?? ship.cell), withinDoubles(ship.cell)];
    return { ship, from, to, at: between(from, to, share) };
  });
}
