// What lies under the objects, and the coordinates along the edges.

import { COLOURS } from "../../art/colours.js";
import { roundStep } from "../../art/geometry.js";
import { fill, stroke, traceStar } from "../../art/shapes.js";
import type { Camera } from "./camera.js";
import { type BrowserPen, font } from "./theme.js";

/** Below this, a line for every cell is only noise. */
const LEAST_CELL_LINE_PX = 14;
const DIGIT_PX = 7;
const AXIS_PX = 20;
const DASH_PX = 7;

type Ticks = Record<"x" | "y", { readonly value: number; readonly px: number }[]>;

function ticksEvery(camera: Camera, stepCells: number): Ticks {
  const [low, high] = [camera.cellAt({ x: 0, y: camera.heightPx }), camera.cellAt({ x: camera.widthPx, y: 0 })];
  const along = (axis: "x" | "y") => {
    const first = Math.ceil(low[axis] / stepCells);
    return Array.from({ length: Math.floor(high[axis] / stepCells) - first + 1 }, (_, index) => {
      const value = (first + index) * stepCells;
      return { value, px: camera.pointOf({ x: value, y: value })[axis] };
    });
  };
  return { x: along("x"), y: along("y") };
}

/** Round coordinates, far enough apart for their numbers. */
function numberedTicks(camera: Camera): Ticks {
  const { x, cellPx } = camera.pose;
  const digits = String(-Math.ceil(Math.abs(x) + camera.widthPx / 2 / cellPx)).length;
  return ticksEvery(camera, roundStep((digits * DIGIT_PX + 24) / cellPx));
}

export function drawMapGrid(pen: BrowserPen, camera: Camera): void {
  const rule = (ticks: Ticks, opacity: number): void => {
    pen.fillStyle = COLOURS.muted;
    for (const axis of ["x", "y"] as const) {
      for (const { value, px } of ticks[axis]) {
        pen.globalAlpha = value === 0 ? 0.28 : opacity;
        if (axis === "x") pen.fillRect(Math.floor(px), 0, 1, camera.heightPx);
        else pen.fillRect(0, Math.floor(px), camera.widthPx, 1);
      }
    }
    pen.globalAlpha = 1;
  };
  if (camera.pose.cellPx >= LEAST_CELL_LINE_PX) rule(ticksEvery(camera, 1), 0.06);
  rule(numberedTicks(camera), 0.11);
}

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
      pen.beginPath();
      for (const outPx of [from, to]) pen.lineTo(x + side * outPx, y + half * (reachPx - outPx));
      stroke(pen, COLOURS.startLine, 1.5, 0.75);
    }
  }
  pen.setLineDash([]);
}

export function drawMapAxes(pen: BrowserPen, camera: Camera): void {
  const ticks = numberedTicks(camera);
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
