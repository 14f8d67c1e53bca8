import { fill, fillBox, type Pen, stroke, traceLine, tracePolygon } from "../../art/canvas-shapes.js";
import { centreOf, contains, grow, nearestOnLine, stopAtEdge } from "../../art/geometry.js";
import { type GridStyle, numberedTicks, project, type Ticks, type Viewport } from "../../art/grid.js";
import { MAX_COORDINATE } from "../../game/cell.js";
import { WORDS } from "../picture-and-alt-text.js";
import { COLOURS, HEIGHT_PX, SMALL_TEXT_PX, WIDTH_PX } from "../picture-dimensions.js";
import { drawLine, type Line, small } from "../text/draw-text.js";

export const PICTURE_GRID: GridStyle = {
  linePx: 2,
  axisOpacity: 0.3,
  leastCellLinePx: 17,
  numberPx: (characters) => characters * SMALL_TEXT_PX * 0.62 + 26,
};

export const ticksOf = (viewport: Viewport): Ticks => numberedTicks(viewport, PICTURE_GRID);

/** The cells at the least distance from Asteria, which on this grid form a diamond. */
export function drawStartLine(pen: Pen, viewport: Viewport, leastDistance: number): void {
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
export function drawAxes(pen: Pen, viewport: Viewport): void {
  const { left, top, right, bottom } = viewport.plot;
  fillBox(pen, { left: 0, top, right: left, bottom }, COLOURS.panel);
  fillBox(pen, { left: 0, top: bottom, right, bottom: HEIGHT_PX }, COLOURS.panel);

  const number = (value: number): Line => [small(String(value), value === 0 ? COLOURS.text : COLOURS.muted)];
  const ticks = ticksOf(viewport);
  for (const { value, px } of ticks.x) {
    const fits = px + String(value).length * SMALL_TEXT_PX * 0.31 < right - 50;
    if (fits) drawLine(pen, number(value), { x: px, y: bottom + 24 }, "centre");
  }
  for (const { value, px } of ticks.y) {
    if (px > top + 62 && px < bottom - 12) drawLine(pen, number(value), { x: left - 12, y: px }, "right");
  }
  drawLine(pen, [small(WORDS.axes.x, COLOURS.text)], { x: right - 18, y: bottom + 22 }, "right");
  drawLine(pen, [small(WORDS.axes.y, COLOURS.text)], { x: left - 12, y: top + 22 }, "right");
}
