import { angleTo, centreOf, contains, grow, type Point, stopAtEdge } from "../art/geometry.js";
import { type Bounds, project, reach, span, type Viewport, widen } from "../art/grid.js";
import { ASTERIA, type Cell, distance, MAX_COORDINATE, sameCell } from "../game/cell.js";
import { lowestBy } from "./lowest-by.js";
import { HEADER_PX, HEIGHT_PX, LEGEND_PX, SMALL_TEXT_PX, WIDTH_PX } from "./picture-dimensions.js";
import { ownShip, routeOf } from "./route-legs.js";
import type { Scene } from "./scene-types.js";

export { project, type Viewport } from "../art/grid.js";

const LEAST_SPAN_CELLS = 12;
/** A close-up widens this far to take in Asteria or fuel. Any wider and single cells are hard to tell apart. */
const CLOSE_UP_SPAN_CELLS = 36;
/** It widens this far for the start of a move or the reader's ship. Beyond, they are pinned to the edge. */
const WIDEST_SPAN_CELLS = 240;
const NEARBY_PELLETS = 4;
const MOST_CLOSE_UP_OBJECTS = 50;
const X_AXIS_PX = 48;
/** What is pinned sits this far inside the plot, which leaves room for its arrow. */
const PIN_INSET_PX = 46;

export function viewportOf(scene: Scene): Viewport {
  const { low, high, marginPx } = boundsOf(scene);
  const leastCells = typeof scene.framing === "string" ? LEAST_SPAN_CELLS : 1;
  const width = Math.max(high.x - low.x, leastCells);
  const height = Math.max(high.y - low.y, leastCells);
  const centre = { x: (low.x + high.x) / 2, y: (low.y + high.y) / 2 };
  const longestNumber = String(-Math.ceil(Math.abs(centre.y) + Math.max(width, height) * 0.7)).length;
  const plot = {
    left: Math.round(20 + longestNumber * SMALL_TEXT_PX * 0.62),
    top: HEADER_PX,
    right: WIDTH_PX,
    bottom: HEIGHT_PX - LEGEND_PX - X_AXIS_PX,
  };
  const room = grow(plot, -marginPx);
  return { plot, centre, cellPx: Math.min((room.right - room.left) / width, (room.bottom - room.top) / height) };
}

/** Half the width of the whole board. */
export function boardReachCells(scene: Scene): number {
  return Math.max(span(boundsOfBoard(scene)), LEAST_SPAN_CELLS) / 2;
}

function boundsOf(scene: Scene): Bounds & { readonly marginPx: number } {
  const { framing } = scene;
  if (typeof framing !== "string") {
    const corner = (steps: number): Cell => ({ x: framing.centre.x + steps, y: framing.centre.y + steps });
    return { low: corner(-framing.reachCells), high: corner(framing.reachCells), marginPx: 48 };
  }
  const focus = scene.highlight?.cell ?? ownShip(scene)?.cell;
  if (framing === "all" || !focus || reach(focus) > MAX_COORDINATE) return { ...boundsOfBoard(scene), marginPx: 48 };
  if (!scene.route) return { ...boundsOfAction(scene, focus), marginPx: 130 };
  const stops = routeOf(scene).legs.map(({ to }) => to);
  return { ...widen({ low: focus, high: focus }, stops, 2 * MAX_COORDINATE), marginPx: 120 };
}

/** Whether the picture is a close-up of a win, with Asteria in the middle and the rest dimmed. */
export function isWinCloseUp(scene: Scene): boolean {
  return scene.framing === "action" && scene.highlight?.type === "mine";
}

/** Where a cell is drawn: at its own place, or pinned to the edge in its direction. */
export function locate(viewport: Viewport, cell: Cell): { readonly at: Point; readonly pinned: boolean } {
  const at = project(viewport, withinDoubles(cell));
  if (contains(grow(viewport.plot, -12), at)) return { at, pinned: false };
  return { at: stopAtEdge(grow(viewport.plot, -PIN_INSET_PX), centreOf(viewport.plot), at), pinned: true };
}

/** The same direction, near enough that pixels cannot overflow. The chain's integers have no upper limit. */
export function withinDoubles(cell: Cell): Cell {
  const limit = 1e12;
  if (reach(cell) <= limit) return cell;
  const scale = (value: number): number => (Number.isFinite(value) ? value / reach(cell) : Math.sign(value)) * limit;
  return { x: scale(cell.x), y: scale(cell.y) };
}

function boundsOfAction(scene: Scene, focus: Cell): Bounds {
  const needed = [scene.highlight?.type === "move" ? scene.highlight.from : undefined, ownShip(scene)?.cell];
  const stocked = scene.pellets.filter((pellet) => pellet.fuel > 0);
  const nearby = lowestBy(stocked, NEARBY_PELLETS, ({ cell }) => distance(cell, focus)).map(({ cell }) => cell);
  if (isWinCloseUp(scene)) {
    const around = [-8, 8].map((steps) => ({ x: focus.x + steps, y: focus.y + steps }));
    return widen({ low: focus, high: focus }, [...around, ...needed], WIDEST_SPAN_CELLS);
  }
  const bounds = widen({ low: focus, high: focus }, needed, WIDEST_SPAN_CELLS);
  const withAsteria = widen(bounds, [ASTERIA], CLOSE_UP_SPAN_CELLS);
  // On a dense board, the cells around the ship matter more than the way to Asteria, which is then pinned.
  const inView = [...scene.pellets, ...scene.ships].filter(({ cell }) => inSquare(withAsteria, cell)).length;
  return widen(inView <= MOST_CLOSE_UP_OBJECTS ? withAsteria : bounds, nearby, CLOSE_UP_SPAN_CELLS);
}

/** Whether a cell is in the smallest square around the bounds, which is about what their picture shows. */
function inSquare(bounds: Bounds, cell: Cell): boolean {
  const { low, high } = bounds;
  const offset = { x: cell.x - (low.x + high.x) / 2, y: cell.y - (low.y + high.y) / 2 };
  return reach(offset) <= Math.max(span(bounds), LEAST_SPAN_CELLS) / 2;
}

/** The pellets and the start line say how large the board is. Ships do not: anyone can fly one anywhere. */
function boundsOfBoard(scene: Scene): Bounds {
  const start = Math.min(scene.leastDistance, MAX_COORDINATE);
  const pellets = scene.pellets.map((pellet) => pellet.cell).filter((cell) => reach(cell) <= MAX_COORDINATE);
  const reaches = new Float64Array(pellets.map(reach)).sort();
  const typical = reaches[Math.floor((reaches.length - 1) * 0.9)] ?? 0;
  const limit = Math.max(1.75 * Math.max(typical, start), 40);
  const onBoard = [...pellets, ...scene.ships.map((ship) => ship.cell)].filter((cell) => reach(cell) <= limit);
  const board = widen({ low: { x: -start, y: -start }, high: { x: start, y: start } }, onBoard, Infinity);
  const { highlight } = scene;
  const needed = [ownShip(scene)?.cell, highlight?.cell, highlight?.type === "move" ? highlight.from : undefined];
  return widen(board, needed, Math.max(WIDEST_SPAN_CELLS, 3 * limit));
}

/** The angle on the picture of the way from one cell to another. The grid's y runs up and the picture's down. */
export function headingBetween(from: Cell, to: Cell): number {
  return sameCell(from, to) ? -Math.PI / 2 : -angleTo(from, to);
}
