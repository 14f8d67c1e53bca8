// The grid of cells, as both the pictures and the live map show it.

import type { Pen } from "./canvas-shapes.js";
import { COLOURS } from "./colours.js";
import { type Box, centreOf, type Point } from "./geometry.js";

/** Which part of the grid the picture shows, and where. */
export interface Viewport {
  /** The map's place on the picture, without the axes' numbers. */
  readonly plot: Box;
  /** The spot of the grid in the middle of the plot. It may lie between cells. */
  readonly centre: Point;
  readonly cellPx: number;
}

/** A rectangle of cells. */
export interface Bounds {
  readonly low: Point;
  readonly high: Point;
}

/** Where a cell falls on the picture, which may be far outside it. Up is +y. */
export function project({ plot, centre, cellPx }: Viewport, cell: Point): Point {
  const middle = centreOf(plot);
  return { x: middle.x + (cell.x - centre.x) * cellPx, y: middle.y - (cell.y - centre.y) * cellPx };
}

export function span({ low, high }: Bounds): number {
  return Math.max(high.x - low.x, high.y - low.y);
}

/** Takes in each cell in turn, unless that would stretch the bounds beyond the span. */
export function widen(start: Bounds, cells: readonly (Point | undefined)[], spanCells: number): Bounds {
  return cells.reduce<Bounds>((bounds, cell) => {
    if (!cell || isWithin(bounds, cell)) return bounds;
    const wider = {
      low: { x: Math.min(bounds.low.x, cell.x), y: Math.min(bounds.low.y, cell.y) },
      high: { x: Math.max(bounds.high.x, cell.x), y: Math.max(bounds.high.y, cell.y) },
    };
    return span(wider) <= Math.max(spanCells, span(bounds)) ? wider : bounds;
  }, start);
}

export function isWithin({ low, high }: Bounds, { x, y }: Point): boolean {
  return x >= low.x && x <= high.x && y >= low.y && y <= high.y;
}

/** How far a cell is from (0, 0) along the axis on which it is farther. */
export function reach(cell: Point): number {
  return Math.max(Math.abs(cell.x), Math.abs(cell.y));
}

export interface GridStyle {
  readonly linePx: number;
  /** Of the two lines through (0, 0). */
  readonly axisOpacity: number;
  /** Below this, a line for every cell is only noise. */
  readonly leastCellLinePx: number;
  /** The room that a coordinate of this many characters needs. */
  numberPx(characters: number): number;
}

export type Ticks = Record<"x" | "y", { readonly value: number; readonly px: number }[]>;

/** Round coordinates along both axes, far enough apart for their numbers. */
export function numberedTicks(viewport: Viewport, { numberPx }: GridStyle): Ticks {
  const { plot, centre, cellPx } = viewport;
  const longest = String(-Math.ceil(Math.abs(centre.x) + plot.right / 2 / cellPx)).length;
  return ticksEvery(viewport, roundStep(numberPx(longest) / cellPx));
}

/** The least of 1, 2, 5, 10, 20, 50 and so on that is at least this large. */
function roundStep(least: number): number {
  const magnitude = 10 ** Math.floor(Math.log10(Math.max(least, 1)));
  return magnitude * ([1, 2, 5].find((factor) => factor * magnitude >= least) ?? 10);
}

function ticksEvery(viewport: Viewport, stepCells: number): Ticks {
  const along = (axis: "x" | "y", fromPx: number, toPx: number): Ticks["x"] => {
    const half = Math.ceil((toPx - fromPx) / 2 / viewport.cellPx / stepCells);
    const middle = Math.round(viewport.centre[axis] / stepCells);
    return Array.from({ length: 2 * half + 1 }, (_, index) => (middle - half + index) * stepCells)
      .map((value) => ({ value, px: project(viewport, { x: value, y: value })[axis] }))
      .filter(({ px }) => px >= fromPx && px <= toPx);
  };
  return {
    x: along("x", viewport.plot.left, viewport.plot.right),
    y: along("y", viewport.plot.top, viewport.plot.bottom),
  };
}

export function drawGrid(pen: Pen, viewport: Viewport, style: GridStyle): void {
  const { left, top, right, bottom } = viewport.plot;
  const { linePx, axisOpacity, leastCellLinePx } = style;
  const rule = (ticks: Ticks, opacity: number): void => {
    for (const axis of ["x", "y"] as const) {
      for (const { value, px } of ticks[axis]) {
        pen.globalAlpha = value === 0 ? axisOpacity : opacity;
        // On whole pixels, the lines are sharp and compress well.
        const start = Math.round(px - linePx / 2);
        if (axis === "x") pen.fillRect(start, top, linePx, bottom - top);
        else pen.fillRect(left, start, right - left, linePx);
      }
    }
  };
  pen.fillStyle = COLOURS.muted;
  if (viewport.cellPx >= leastCellLinePx) rule(ticksEvery(viewport, 1), 0.06);
  rule(numberedTicks(viewport, style), 0.11);
  pen.globalAlpha = 1;
}
