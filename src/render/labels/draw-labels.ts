import { fillBox, type Pen, stroke, traceLine } from "../../art/canvas-shapes.js";
import { angleTo, centreOf, grow, nearestIn, polar, type Size } from "../../art/geometry.js";
import { COLOURS } from "../picture-dimensions.js";
import { drawLine, type Line, lineSize, lineWidth } from "../text/draw-text.js";
import type { Caption, PlacedLabel } from "./label-text.js";

const LINE_HEIGHT = 1.14;
/** Many scripts stack marks above and below their letters. */
const SHAPED_LINE_HEIGHT = 1.34;
const GAUGE_PX = 16;

const STYLES: Readonly<Record<Caption["kind"], { background: string; leader: string; edge?: string }>> = {
  featured: { background: COLOURS.ship, leader: COLOURS.ship },
  win: { background: COLOURS.gold, leader: COLOURS.gold, edge: COLOURS.ink },
  asteria: { background: COLOURS.panel, leader: COLOURS.gold, edge: COLOURS.gold },
  ship: { background: COLOURS.rule, leader: COLOURS.ship },
  pellet: { background: COLOURS.panel, leader: COLOURS.fuel, edge: "#1d6379" },
  prize: { background: COLOURS.panel, leader: COLOURS.prize, edge: "#7c3794" },
  stop: { background: COLOURS.panel, leader: COLOURS.action, edge: COLOURS.action },
  note: { background: COLOURS.panel, leader: COLOURS.action },
};

export function labelSize(pen: Pen, { kind, lines, gauge }: Caption): Size {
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

/** The line from each label to what it names. */
export function drawLeaderLines(pen: Pen, labels: readonly PlacedLabel[]): void {
  for (const { anchor, box, kind } of labels) {
    const end = nearestIn(grow(box, -6), anchor.at);
    traceLine(pen, polar(anchor.at, angleTo(anchor.at, end), anchor.radius), end);
    stroke(pen, STYLES[kind].leader, 3);
  }
}

export function drawLabel(pen: Pen, { box, kind, lines, gauge }: PlacedLabel): void {
  const padding = paddingOf(kind);
  const { background, edge } = STYLES[kind];
  const { left, top, right, bottom } = box;
  const { round } = Math;
  fillBox(pen, { left: round(left), top: round(top), right: round(right), bottom: round(bottom) }, background, 12);
  if (edge) stroke(pen, edge, 2);

  let y = top + padding.y;
  for (const line of lines) {
    const heightPx = lineHeight(line);
    drawLine(pen, line, { x: centreOf(box).x, y: y + heightPx / 2 }, "centre");
    y += heightPx;
  }
  if (gauge === undefined) return;
  const tank = { left: left + padding.x, top: y + 4, right: right - padding.x, bottom: y + GAUGE_PX - 2 };
  const fuelPx = Math.max(10, (tank.right - tank.left) * gauge);
  fillBox(pen, tank, COLOURS.soft, 5);
  if (gauge !== 0) fillBox(pen, { ...tank, right: tank.left + fuelPx }, COLOURS.gauge, 5);
}
