import { angleTo, type Box, centreOf, grow, nearestIn, polar } from "../../art/geometry.js";
import { fill, stroke, traceBox, traceLine } from "../../art/shapes.js";
import type { Pen } from "../canvas.js";
import { drawLine, type Line, lineSize, lineWidth } from "../text/text.js";
import { COLOURS } from "../theme.js";
import type { Caption } from "./captions.js";
import type { Size } from "./placement.js";

type Tag = Caption & { readonly box: Box };

const LINE_HEIGHT = 1.14;
/** Many scripts stack marks above and below their letters. */
const SHAPED_LINE_HEIGHT = 1.34;
const GAUGE_PX = 16;

const LOOKS: Record<Caption["kind"], { readonly paper: string; readonly leader: string; readonly edge?: string }> = {
  featured: { paper: COLOURS.ship, leader: COLOURS.ship },
  win: { paper: COLOURS.gold, leader: COLOURS.gold, edge: COLOURS.ink },
  asteria: { paper: COLOURS.panel, leader: COLOURS.gold, edge: COLOURS.gold },
  ship: { paper: COLOURS.rule, leader: COLOURS.ship },
  pellet: { paper: COLOURS.panel, leader: COLOURS.fuel, edge: "#1d6379" },
  prize: { paper: COLOURS.panel, leader: COLOURS.prize, edge: "#7c3794" },
  stop: { paper: COLOURS.panel, leader: COLOURS.action, edge: COLOURS.action },
  note: { paper: COLOURS.panel, leader: COLOURS.action },
};

export function tagSize(pen: Pen, { kind, lines, gauge }: Caption): Size {
  const padding = paddingOf(kind);
  const textPx = lines.reduce((sum, line) => sum + lineHeight(line), 0);
  return {
    width: Math.max(...lines.map((line) => lineWidth(pen, line))) + 2 * padding.x,
    height: textPx + 2 * padding.y + (gauge === undefined ? 0 : GAUGE_PX),
  };
}

function lineHeight(line: Line): number {
  return lineSize(line) * (line.some(({ outline }) => outline) ? SHAPED_LINE_HEIGHT : LINE_HEIGHT);
}

function paddingOf(kind: Caption["kind"]): { readonly x: number; readonly y: number } {
  if (kind === "win") return { x: 34, y: 14 };
  return kind === "featured" || kind === "asteria" ? { x: 14, y: 7 } : { x: 10, y: 4 };
}

/** The line from each tag to what it names. */
export function drawLeaders(pen: Pen, labels: readonly Tag[]): void {
  for (const { anchor, box, kind } of labels) {
    const end = nearestIn(grow(box, -6), anchor.at);
    traceLine(pen, polar(anchor.at, angleTo(anchor.at, end), anchor.radius), end);
    stroke(pen, LOOKS[kind].leader, 3);
  }
}

export function drawTag(pen: Pen, { box, kind, lines, gauge }: Tag): void {
  const padding = paddingOf(kind);
  const { paper, edge } = LOOKS[kind];
  const { left, top, right, bottom } = box;
  traceBox(
    pen,
    { left: Math.round(left), top: Math.round(top), right: Math.round(right), bottom: Math.round(bottom) },
    12,
  );
  fill(pen, paper);
  if (edge) stroke(pen, edge, 2);

  let y = top + padding.y;
  for (const line of lines) {
    const heightPx = lineHeight(line);
    drawLine(pen, line, { x: centreOf(box).x, y: y + heightPx / 2 }, "centre");
    y += heightPx;
  }
  if (gauge === undefined) return;
  const tank = {
    left: left + padding.x,
    top: y + 4,
    right: right - padding.x,
    bottom: y + GAUGE_PX - 2,
  };
  traceBox(pen, tank, 5);
  fill(pen, COLOURS.soft);
  if (gauge === 0) return;
  traceBox(pen, { ...tank, right: tank.left + Math.max(10, (tank.right - tank.left) * gauge) }, 5);
  fill(pen, COLOURS.gauge);
}
