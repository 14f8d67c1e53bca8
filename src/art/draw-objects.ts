// The game's objects, as both the pictures and the live map draw them.

import { fill, fillCircle, type Pen, stroke, tracePolygon, traceStar } from "./canvas-shapes.js";
import { COLOURS } from "./colours.js";
import { type Disc, FULL_TURN, type Point, polar } from "./geometry.js";

/** How far each corner of Asteria's outline is from its middle, as a share of its radius. */
const OUTLINE = [1, 0.95, 1.01, 0.97, 0.92, 1, 0.98, 0.93, 1.01, 0.96, 0.99];
const CRATERS = [
  { x: -0.36, y: 0.3, radius: 0.2 },
  { x: 0.4, y: -0.26, radius: 0.15 },
  { x: 0.26, y: 0.44, radius: 0.1 },
  { x: -0.14, y: -0.5, radius: 0.09 },
];

const FIN = [
  { x: 0, y: 0.34 },
  { x: -0.46, y: 0.72 },
  { x: -0.9, y: 0.72 },
  { x: -0.58, y: 0.2 },
];
const FINS = [...FIN, ...FIN.map(({ x, y }) => ({ x, y: -y })).reverse()];
/** A ship that is too small for a rocket. It points right, within the unit circle. */
export const ARROWHEAD = [
  { x: 1, y: 0 },
  { x: -0.75, y: 0.68 },
  { x: -0.38, y: 0 },
  { x: -0.75, y: -0.68 },
];

/** How far a pellet's halo reaches, in radii. */
export const HALO_RADII = 1.45;

export function drawAsteria(pen: Pen, { at, radius }: Disc, edgeWidth = 6): void {
  const outline = OUTLINE.map((share, index) => polar(at, (index / OUTLINE.length) * FULL_TURN, radius * share));
  const offset = (x: number, y: number): Point => ({ x: at.x + x * radius, y: at.y + y * radius });
  tracePolygon(pen, outline);
  stroke(pen, COLOURS.ink, edgeWidth);
  fill(pen, COLOURS.deepGold);
  pen.save();
  pen.clip();
  fillCircle(pen, offset(-0.14, -0.16), radius * 0.97, COLOURS.gold);
  pen.restore();
  for (const crater of CRATERS) {
    fillCircle(pen, offset(crater.x, crater.y + 0.035), crater.radius * radius, COLOURS.paleGold);
    fillCircle(pen, offset(crater.x, crater.y), crater.radius * radius, COLOURS.deepGold);
  }
  traceStar(pen, offset(-0.55, -0.55), radius * 0.38, 4, 0.24);
  fill(pen, COLOURS.text);
}

export function drawFuel(pen: Pen, { at, radius }: Disc, hasHalo: boolean): void {
  if (hasHalo) fillCircle(pen, at, radius * HALO_RADII, COLOURS.fuel, 0.15);
  fillCircle(pen, at, radius, COLOURS.fuel);
  fillCircle(pen, { x: at.x - radius * 0.34, y: at.y - radius * 0.34 }, radius * 0.26, COLOURS.text, 0.8);
}

export function drawPrize(pen: Pen, at: Point, radius: number): void {
  traceStar(pen, at, radius, 5, 0.5);
  fill(pen, COLOURS.prize);
}

/** Behind a ship that points right. */
export function drawFlame(pen: Pen, length: number, width: number, colour: string): void {
  pen.beginPath();
  pen.moveTo(-0.6, width);
  pen.quadraticCurveTo(-1.05, width * 1.5, -length, 0);
  pen.quadraticCurveTo(-1.05, -width * 1.5, -0.6, -width);
  fill(pen, colour);
}

/** Points right, within about the unit circle but for its flame. */
export function drawRocket(pen: Pen, trim: string, burning: boolean): void {
  if (burning) {
    drawFlame(pen, 1.85, 0.26, COLOURS.action);
    drawFlame(pen, 1.5, 0.16, COLOURS.gold);
    drawFlame(pen, 1.15, 0.08, COLOURS.text);
  }
  // The dark outline keeps the ship apart from Asteria or a pellet beneath it.
  traceHull(pen);
  stroke(pen, COLOURS.ink, 0.18);
  tracePolygon(pen, FINS);
  stroke(pen, COLOURS.ink, 0.18);
  fill(pen, trim);
  traceHull(pen);
  fill(pen, COLOURS.ship);
  pen.save();
  pen.clip();
  fillCircle(pen, { x: 1.2, y: 0 }, 0.6, trim);
  pen.restore();
  fillCircle(pen, { x: 0.2, y: 0 }, 0.17, COLOURS.rule);
}

function traceHull(pen: Pen): void {
  pen.beginPath();
  pen.moveTo(1.05, 0);
  pen.bezierCurveTo(0.55, 0.52, -0.2, 0.48, -0.66, 0.26);
  pen.lineTo(-0.66, -0.26);
  pen.bezierCurveTo(-0.2, -0.48, 0.55, -0.52, 1.05, 0);
  pen.closePath();
}
