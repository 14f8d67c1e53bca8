// Where on the screen each object goes in one frame, and how large.

import { angleTo, clamp, gap, type Point, stopAtEdge } from "../../art/geometry.js";
import type { Bounds } from "../../art/grid.js";
import type { MapCell, MapState } from "../map-protocol.js";
import type { MapBoard, MapSelection, OccupiedCell } from "./board.js";
import type { Camera } from "./camera.js";

const MOST_FAR_PINS = 3;
/** How far inside each edge a pin stands, clear of the axes, and the corner that it leaves to the buttons. */
const PIN_INSETS_PX = { left: 60, top: 28, right: 28, bottom: 48 };
const BUTTONS_PX = { wide: 78, high: 190 };
const PIN_RADIUS_PX = 11;
/** A trail or a flame can reach in from this far outside. */
const OVERSCAN_PX = 60;
/** A fingertip hits what is within this of its middle. */
const FINGER_PX = 22;

export interface MapScene {
  readonly state: MapState;
  readonly board: MapBoard;
  readonly nowMs: number;
  readonly chosen: MapSelection | undefined;
  readonly extent: Bounds;
  /** Cells with ships that the opening view leaves out, in the leaderboard's order. None once the viewer has moved on. */
  readonly farSpots: readonly OccupiedCell[];
  /** Where the ships that have just moved are, on their way to their new cells. */
  readonly gliding: ReadonlyMap<string, MapCell>;
}

export interface Mark {
  readonly spot: OccupiedCell;
  readonly at: Point;
  readonly radiusPx: number;
  /** For one that stands at the edge in place of something beyond it: which way that lies. */
  readonly pinnedToward?: number;
}

/** Objects grow with the zoom, but stay small enough for the room that each has on this round's board. */
export function radiiOf({ pose: { cellPx } }: Camera, { board, extent: { low, high } }: MapScene) {
  const apartPx = (many: number): number => cellPx * Math.sqrt(((high.x - low.x) * (high.y - low.y)) / (many + 1));
  return {
    asteriaPx: clamp(11 + cellPx * 0.8, 12, 60),
    shipPx: clamp(Math.min(8.5 + cellPx * 0.42, apartPx(board.fleet.ships.length) * 0.25), 3, 30),
    pelletPx: clamp(Math.min(3.5 + cellPx * 0.19, apartPx(board.pellets.length) * 0.13), 0.6, 14),
  };
}

function pinOf(camera: Camera, spot: OccupiedCell): Mark {
  const { left, top, right, bottom } = PIN_INSETS_PX;
  const { middle, widthPx, heightPx } = camera;
  const target = camera.pointOf(spot);
  const { x, y } = stopAtEdge({ left, top, right: widthPx - right, bottom: heightPx - bottom }, middle, target);
  const at = { x: y > heightPx - BUTTONS_PX.high ? Math.min(x, widthPx - BUTTONS_PX.wide) : x, y };
  return { spot, at, radiusPx: PIN_RADIUS_PX, pinnedToward: angleTo(middle, target) };
}

/** The visible objects, and then pins at the edge for those that must always show: Asteria, the chosen object and far-off ships. */
export function marksOf(camera: Camera, scene: MapScene): Mark[] {
  const { board, state, chosen, farSpots } = scene;
  const { asteriaPx, shipPx, pelletPx } = radiiOf(camera, scene);
  const radiusOf = ({ isAsteria, ships, fuel }: OccupiedCell): number => {
    if (isAsteria) return asteriaPx;
    // A fuller pellet is larger, up to four tanks.
    return ships.length > 0 ? shipPx : pelletPx * (0.75 + 0.2 * Math.sqrt(Math.min(4, fuel / state.tankFuel)));
  };
  const marks: Mark[] = [];
  for (const spot of board.spots) {
    const at = camera.pointOf(spot);
    if (camera.shows(at, OVERSCAN_PX)) marks.push({ spot, at, radiusPx: radiusOf(spot) });
  }
  const pins: Mark[] = [];
  for (const spot of new Set([board.spotOf(chosen), board.spots[0], ...farSpots.slice(0, MOST_FAR_PINS)])) {
    if (!spot || camera.shows(camera.pointOf(spot))) continue;
    const pin = pinOf(camera, spot);
    if (pins.every(({ at }) => gap(at, pin.at) > 3 * PIN_RADIUS_PX)) pins.push(pin);
  }
  return [...marks, ...pins];
}

/** What a tap here means: the object whose edge is nearest, within reach. */
export function markAt(marks: readonly Mark[], point: Point, reachPx = FINGER_PX): Mark | undefined {
  let best: Mark | undefined;
  let leastGapPx = Number.POSITIVE_INFINITY;
  for (const mark of marks) {
    const awayPx = gap(mark.at, point);
    const gapPx = awayPx - mark.radiusPx;
    if (gapPx < leastGapPx && (awayPx <= reachPx || gapPx <= 0)) [best, leastGapPx] = [mark, gapPx];
  }
  return best;
}
