// What lies under the objects, and the coordinates along the edges.

import { fill, stroke, traceLine, traceStar } from "../../art/canvas-shapes.js";
import { COLOURS } from "../../art/colours.js";
import { type GridStyle, numberedTicks } from "../../art/grid.js";
import type { Camera } from "./camera.js";
import { type BrowserPen, font } from "./canvas-font.js";

const DIGIT_PX = 7;
const AXIS_PX = 20;
const DASH_PX = 7;

export const MAP_GRID: GridStyle = {
  linePx: 1,
  axisOpacity: 0.28,
  leastCellLinePx: 14,
  numberPx: (characters) => characters * DIGIT_PX + 24,
};

/** The cells at the least distance from Asteria, which on this grid form a diamond. */
export function drawMapStartLine(pen: BrowserPen, camera: Camera, leastDistance: number): void {
  const { x, y } = camera.pointOf({ x: 0, y: 0 });
  const reachPx = leastDistance * camera.pose.cellPx;
  if (reachPx <= 0) return;
  if (camera.shows({ x, y }, reachPx)) {
    traceStar(pen, { x, y }, reachPx, 2, 1);
    fill(pen, COLOURS.startLine, 0.06);
  }
  pen.setLineDash([DASH_PX, DASH_PX]);
  for (const side of [-1, 1]) {
    // Only the stretch on the screen: all of it may be millions of dashes.
    const [near, far] = [side * -x, side * (camera.widthPx - x)].sort((one, other) => one - other);
    const [from, to] = [Math.max(0, near ?? 0), Math.min(reachPx, far ?? 0)];
    for (const half of from < to ? [-1, 1] : []) {
      pen.lineDashOffset = (from * Math.SQRT2) % (2 * DASH_PX);
      traceLine(pen, ...[from, to].map((outPx) => ({ x: x + side * outPx, y: y + half * (reachPx - outPx) })));
      stroke(pen, COLOURS.startLine, 1.5, 0.75);
    }
  }
  pen.setLineDash([]);
}

export function drawMapAxes(pen: BrowserPen, camera: Camera): void {
  const ticks = numberedTicks(camera.viewport, MAP_GRID);
  const top = camera.heightPx - AXIS_PX;
  const leftPx = 10 + DIGIT_PX * Math.max(2, ...ticks.y.map(({ value }) => String(value).length));
  pen.beginPath();
  pen.rect(0, 0, leftPx, top);
  pen.rect(0, top, camera.widthPx, AXIS_PX);
  fill(pen, COLOURS.panel);
  pen.font = font(600, 12);
  pen.textBaseline = "middle";
  const write = (value: number, x: number, y: number): void => {
    pen.fillStyle = value === 0 ? COLOURS.text : COLOURS.muted;
    pen.fillText(String(value), x, y);
  };
  pen.textAlign = "center";
  for (const { value, px } of ticks.x) {
    const halfPx = (String(value).length * DIGIT_PX) / 2;
    if (px - halfPx > leftPx && px + halfPx < camera.widthPx) write(value, px, top + AXIS_PX / 2);
  }
  pen.textAlign = "right";
  for (const { value, px } of ticks.y) if (px > 8 && px < top - 6) write(value, leftPx - 5, px);
}
