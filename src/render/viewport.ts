import { type Box, centreOf, contains, grow, type Point, stopAtEdge } from "../art/geometry.js";
import { ASTERIA, type Cell, distance, MAX_COORDINATE } from "../game/cell.js";
import { lowestBy } from "./lowest-by.js";
import { numberedLegsOf, ownCell } from "./route-legs.js";
import type { Scene } from "./scene.js";
import { HEADER_PX, HEIGHT_PX, LEGEND_PX, SMALL_TEXT_PX, WIDTH_PX } from "./theme.js";

/** Which part of the grid the picture shows, and where. */
export interface Viewport {
  /** The map's place on the picture, without the axes' numbers. */
  readonly plot: Box;
  /** The spot of the grid in the middle of the plot. It may lie between cells. */
  readonly centre: Cell;
  readonly cellPx: number;
}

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
  const focus = focusOf(scene);
  if (framing === "all" || !focus || reach(focus) > MAX_COORDINATE) return { ...boundsOfBoard(scene), marginPx: 48 };
  if (!scene.route) return { ...boundsOfAction(scene, focus), marginPx: 130 };
  const stops = numberedLegsOf(scene).map(({ to }) => to);
  return { ...widen({ low: focus, high: focus }, stops, 2 * MAX_COORDINATE), marginPx: 120 };
}

/** The cell that the picture is about, if it is about one. */
function focusOf(scene: Scene): Cell | undefined {
  return scene.highlight?.cell ?? ownCell(scene);
}

/** Whether the picture is a close-up of a win, with Asteria in the middle and the rest dimmed. */
export function isWinCloseUp(scene: Scene): boolean {
  return scene.framing === "action" && scene.highlight?.type === "mine";
}

/** Where a cell falls on the picture, which may be far outside it. Up is +y. */
export function project({ plot, centre, cellPx }: Viewport, cell: Cell): Point {
  const middle = centreOf(plot);
  return { x: middle.x + (cell.x - centre.x) * cellPx, y: middle.y - (cell.y - centre.y) * cellPx };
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

interface Bounds {
  readonly low: Cell;
  readonly high: Cell;
}

function boundsOfAction(scene: Scene, focus: Cell): Bounds {
  const needed = [scene.highlight?.type === "move" ? scene.highlight.from : undefined, ownCell(scene)];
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

function span({ low, high }: Bounds): number {
  return Math.max(high.x - low.x, high.y - low.y);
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
  const needed = [ownCell(scene), highlight?.cell, highlight?.type === "move" ? highlight.from : undefined];
  return widen(board, needed, Math.max(WIDEST_SPAN_CELLS, 3 * limit));
}

/** Takes in each cell in turn, unless that would stretch the bounds beyond the span. */
function widen(start: Bounds, cells: readonly (Cell | undefined)[], spanCells: number): Bounds {
  return cells.reduce<Bounds>((bounds, cell) => {
    if (!cell || isWithin(bounds, cell)) return bounds;
    const wider = {
      low: { x: Math.min(bounds.low.x, cell.x), y: Math.min(bounds.low.y, cell.y) },
      high: { x: Math.max(bounds.high.x, cell.x), y: Math.max(bounds.high.y, cell.y) },
    };
    return span(wider) <= Math.max(spanCells, span(bounds)) ? wider : bounds;
  }, start);
}

function isWithin({ low, high }: Bounds, { x, y }: Cell): boolean {
  return x >= low.x && x <= high.x && y >= low.y && y <= high.y;
}

function reach(cell: Cell): number {
  return Math.max(Math.abs(cell.x), Math.abs(cell.y));
}
