import type { Pen } from "./canvas.js";
import { angleTo, centreOf, grow, nearestIn, polar } from "./geometry.js";
import { GAUGE_PX, LABEL_PADDING_PX, type Label, LINE_HEIGHT } from "./labels.js";
import { fill, stroke, traceBox, traceLine } from "./shapes.js";
import { drawLine, lineSize } from "./text.js";
import { COLOURS } from "./theme.js";

const LOOKS: Record<Label["kind"], { readonly paper: string; readonly leader: string; readonly edge?: string }> = {
  featured: { paper: COLOURS.ship, leader: COLOURS.ship },
  win: { paper: COLOURS.gold, leader: COLOURS.gold, edge: COLOURS.ink },
  asteria: { paper: COLOURS.panel, leader: COLOURS.gold, edge: COLOURS.gold },
  ship: { paper: COLOURS.rule, leader: COLOURS.ship },
  pellet: { paper: COLOURS.panel, leader: COLOURS.fuel },
  prize: { paper: COLOURS.panel, leader: COLOURS.prize },
  note: { paper: COLOURS.panel, leader: COLOURS.action },
};

/** Draws each label as a tag, with a line to what it names. */
export function drawTags(pen: Pen, labels: readonly Label[]): void {
  for (const { anchor, box, kind } of labels) {
    const end = nearestIn(grow(box, -6), anchor.at);
    traceLine(pen, polar(anchor.at, angleTo(anchor.at, end), anchor.radius), end);
    stroke(pen, LOOKS[kind].leader, 3);
  }
  for (const label of labels) drawTag(pen, label);
}

function drawTag(pen: Pen, { box, kind, lines, gauge }: Label): void {
  const { paper, edge } = LOOKS[kind];
  const { left, top, right, bottom } = box;
  traceBox(
    pen,
    { left: Math.round(left), top: Math.round(top), right: Math.round(right), bottom: Math.round(bottom) },
    12,
  );
  fill(pen, paper);
  if (edge) stroke(pen, edge, 2);

  let y = top + LABEL_PADDING_PX.y;
  for (const line of lines) {
    const heightPx = lineSize(line) * LINE_HEIGHT;
    drawLine(pen, line, { x: centreOf(box).x, y: y + heightPx / 2 }, "centre");
    y += heightPx;
  }
  if (gauge === undefined) return;
  const tank = {
    left: left + LABEL_PADDING_PX.x,
    top: y + 2,
    right: right - LABEL_PADDING_PX.x,
    bottom: y + GAUGE_PX - 2,
  };
  traceBox(pen, tank, 5);
  fill(pen, COLOURS.soft);
  if (gauge === 0) return;
  traceBox(pen, { ...tank, right: tank.left + Math.max(10, (tank.right - tank.left) * gauge) }, 5);
  fill(pen, COLOURS.gauge);
}
