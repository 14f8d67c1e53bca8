import { centreOf, contains, grow, nearestOnLine, roundStep, stopAtEdge } from "../../art/geometry.js";
import { fill, stroke, traceBox, traceLine, tracePolygon } from "../../art/shapes.js";
import { MAX_COORDINATE } from "../../game/cell.js";
import type { CanvasPen } from "../canvas-pen.js";
import { drawLine, type Line } from "../text/draw-text.js";
import { COLOURS, HEIGHT_PX, SMALL_TEXT_PX, WIDTH_PX } from "../theme.js";
import { project, type Viewport } from "../viewport.js";
import { WORDS } from "../words.js";

export interface Tick {
  readonly value: number;
  readonly px: number;
}

/** Below this, a line for every cell is only noise. */
const LEAST_CELL_LINE_PX = 17;

/** Round coordinates along both axes, far enough apart for their numbers. */
export function ticksOf(viewport: Viewport): Record<"x" | "y", Tick[]> {
  const longest = String(-Math.ceil(Math.abs(viewport.centre.x) + WIDTH_PX / 2 / viewport.cellPx)).length;
  return ticksEvery(viewport, roundStep((longest * SMALL_TEXT_PX * 0.62 + 26) / viewport.cellPx));
}

function ticksEvery(viewport: Viewport, stepCells: number): Record<"x" | "y", Tick[]> {
  const along = (axis: "x" | "y", fromPx: number, toPx: number): Tick[] => {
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

export function drawGrid(pen: CanvasPen, viewport: Viewport): void {
  const { left, top, right, bottom } = viewport.plot;
  const rule = (ticks: Record<"x" | "y", Tick[]>, opacity: number): void => {
    pen.fillStyle = COLOURS.muted;
    const weigh = ({ value }: Tick): void => {
      pen.globalAlpha = value === 0 ? 0.3 : opacity;
    };
    // On whole pixels, the lines are sharp and compress well.
    for (const tick of ticks.x) {
      weigh(tick);
      pen.fillRect(Math.round(tick.px) - 1, top, 2, bottom - top);
    }
    for (const tick of ticks.y) {
      weigh(tick);
      pen.fillRect(left, Math.round(tick.px) - 1, right - left, 2);
    }
    pen.globalAlpha = 1;
  };
  if (viewport.cellPx >= LEAST_CELL_LINE_PX) rule(ticksEvery(viewport, 1), 0.06);
  rule(ticksOf(viewport), 0.11);
}

/** The cells at the least distance from Asteria, which on this grid form a diamond. */
export function drawStartLine(pen: CanvasPen, viewport: Viewport, leastDistance: number): void {
  if (leastDistance <= 0 || leastDistance > MAX_COORDINATE) return;
  const corners = [
    project(viewport, { x: leastDistance, y: 0 }),
    project(viewport, { x: 0, y: leastDistance }),
    project(viewport, { x: -leastDistance, y: 0 }),
    project(viewport, { x: 0, y: -leastDistance }),
  ];
  // Cairo's coordinates wrap around at eight million pixels, so only the part near the picture is drawn.
  const near = grow(viewport.plot, WIDTH_PX);
  if (corners.every((corner) => contains(near, corner))) {
    tracePolygon(pen, corners);
    fill(pen, COLOURS.startLine, 0.06);
  }
  pen.setLineDash([14, 14]);
  for (const [index, from] of corners.entries()) {
    const to = corners[(index + 1) % corners.length] ?? from;
    const inside = nearestOnLine(from, to, centreOf(near));
    if (!contains(near, inside)) continue;
    traceLine(pen, stopAtEdge(near, inside, from), stopAtEdge(near, inside, to));
    stroke(pen, COLOURS.startLine, 4, 0.7);
  }
  pen.setLineDash([]);
}

/** The coordinates, in gutters to the left of the map and below it. */
export function drawAxes(pen: CanvasPen, viewport: Viewport): void {
  const { left, top, right, bottom } = viewport.plot;
  traceBox(pen, { left: 0, top, right: left, bottom });
  fill(pen, COLOURS.panel);
  traceBox(pen, { left: 0, top: bottom, right, bottom: HEIGHT_PX });
  fill(pen, COLOURS.panel);

  const word = (text: string, colour: string): Line => [{ text, face: "text", sizePx: SMALL_TEXT_PX, colour }];
  const number = (value: number): Line => word(String(value), value === 0 ? COLOURS.text : COLOURS.muted);
  const ticks = ticksOf(viewport);
  for (const { value, px } of ticks.x) {
    const fits = px + String(value).length * SMALL_TEXT_PX * 0.31 < right - 50;
    if (fits) drawLine(pen, number(value), { x: px, y: bottom + 24 }, "centre");
  }
  for (const { value, px } of ticks.y) {
    if (px > top + 62 && px < bottom - 12) drawLine(pen, number(value), { x: left - 12, y: px }, "right");
  }
  drawLine(pen, word(WORDS.axes.x, COLOURS.text), { x: right - 18, y: bottom + 22 }, "right");
  drawLine(pen, word(WORDS.axes.y, COLOURS.text), { x: left - 12, y: top + 22 }, "right");
}
