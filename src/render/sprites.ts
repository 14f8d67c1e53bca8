import type { Pen } from "./canvas.js";
import { type Disc, FULL_TURN, type Point, polar } from "./geometry.js";
import { fill, glow, stroke, traceCircle, tracePolygon, traceStar } from "./shapes.js";
import { COLOURS } from "./theme.js";

/** Below this radius, detail is lost on a phone and only adds bytes. */
const DETAIL_RADIUS_PX = 9;

/** How far each corner of Asteria's outline is from its middle, as a share of its radius. */
const OUTLINE = [1, 0.95, 1.01, 0.97, 0.92, 1, 0.98, 0.93, 1.01, 0.96, 0.99];
const CRATERS = [
  { x: -0.36, y: 0.3, radius: 0.2 },
  { x: 0.4, y: -0.26, radius: 0.15 },
  { x: 0.26, y: 0.44, radius: 0.1 },
  { x: -0.14, y: -0.5, radius: 0.09 },
];

export function drawAsteria(pen: Pen, { at, radius }: Disc): void {
  const outline = OUTLINE.map((share, index) => polar(at, (index / OUTLINE.length) * FULL_TURN, radius * share));
  const offset = (x: number, y: number): Point => ({ x: at.x + x * radius, y: at.y + y * radius });
  tracePolygon(pen, outline);
  stroke(pen, COLOURS.ink, 6);
  fill(pen, COLOURS.deepGold);
  pen.save();
  pen.clip();
  traceCircle(pen, offset(-0.14, -0.16), radius * 0.97);
  fill(pen, COLOURS.gold);
  pen.restore();
  for (const crater of CRATERS) {
    traceCircle(pen, offset(crater.x, crater.y + 0.035), crater.radius * radius);
    fill(pen, COLOURS.paleGold);
    traceCircle(pen, offset(crater.x, crater.y), crater.radius * radius);
    fill(pen, COLOURS.deepGold);
  }
  traceStar(pen, offset(-0.55, -0.55), radius * 0.38, 4, 0.24);
  fill(pen, COLOURS.text);
}

export interface PelletLook extends Disc {
  readonly fuel: number;
  readonly prize: boolean;
  readonly ring: boolean;
}

/** Fuel is a disc and a prize is a star. An empty pellet is hollow. */
export function drawPellet(pen: Pen, { fuel, prize, ring, ...disc }: PelletLook): void {
  const { at, radius } = snap(disc);
  const colour = prize ? COLOURS.prize : fuel > 0 ? COLOURS.fuel : COLOURS.muted;
  if (ring) {
    traceCircle(pen, at, radius - 2);
    fill(pen, colour, 0.3);
    stroke(pen, colour, Math.max(radius / 10, 2));
    if (prize) drawPrize(pen, polar(at, (-3 * Math.PI) / 4, radius), Math.max(radius * 0.4, 7));
  } else if (prize) {
    if (radius > 2 * DETAIL_RADIUS_PX) glow(pen, at, [radius * 1.15], colour, 0.16);
    drawPrize(pen, at, radius);
  } else if (fuel === 0) {
    traceCircle(pen, at, radius);
    stroke(pen, colour, Math.min(radius / 2, 3), 0.8);
  } else if (radius < DETAIL_RADIUS_PX) {
    traceCircle(pen, at, radius);
    fill(pen, radius < 6 ? COLOURS.distantFuel : colour);
  } else {
    if (radius > 1.5 * DETAIL_RADIUS_PX) glow(pen, at, [radius * 1.45], colour, 0.15);
    traceCircle(pen, at, radius);
    fill(pen, colour);
    traceCircle(pen, { x: at.x - radius * 0.34, y: at.y - radius * 0.34 }, radius * 0.26);
    fill(pen, COLOURS.text, 0.8);
  }
}

/** Equal sprites on whole pixels repeat exactly, which keeps the PNG of a board with hundreds small. */
function snap({ at, radius }: Disc): Disc {
  const stepPx = radius < DETAIL_RADIUS_PX ? 0.5 : 1;
  return { at: { x: Math.round(at.x), y: Math.round(at.y) }, radius: Math.round(radius / stepPx) * stepPx };
}

function drawPrize(pen: Pen, at: Point, radius: number): void {
  traceStar(pen, at, radius, 5, 0.5);
  fill(pen, COLOURS.prize);
}

export interface ShipLook extends Disc {
  readonly heading: number;
  readonly featured: boolean;
  readonly burning?: boolean;
}

/** A rocket, or an arrowhead when it is too small for one. */
export function drawShip(pen: Pen, { heading, featured, burning, ...disc }: ShipLook): void {
  const { at, radius } = snap(disc);
  const notch = FULL_TURN / 16;
  pen.save();
  pen.translate(at.x, at.y);
  pen.rotate(featured ? heading : Math.round(heading / notch) * notch);
  pen.scale(radius, radius);
  if (radius < 16) drawArrowhead(pen, featured);
  else drawRocket(pen, featured ? COLOURS.action : COLOURS.startLine, burning ?? false);
  pen.restore();
}

function drawArrowhead(pen: Pen, featured: boolean): void {
  tracePolygon(pen, [
    { x: 1, y: 0 },
    { x: -0.75, y: 0.68 },
    { x: -0.38, y: 0 },
    { x: -0.75, y: -0.68 },
  ]);
  fill(pen, featured ? COLOURS.action : COLOURS.ship);
}

/** Points right, within the unit circle but for its flame. */
function drawRocket(pen: Pen, trim: string, burning: boolean): void {
  const flame = (length: number, width: number, colour: string): void => {
    pen.beginPath();
    pen.moveTo(-0.6, width);
    pen.quadraticCurveTo(-1.05, width * 1.5, -length, 0);
    pen.quadraticCurveTo(-1.05, -width * 1.5, -0.6, -width);
    fill(pen, colour);
  };
  const hull = (): void => {
    pen.beginPath();
    pen.moveTo(1.05, 0);
    pen.bezierCurveTo(0.55, 0.52, -0.2, 0.48, -0.66, 0.26);
    pen.lineTo(-0.66, -0.26);
    pen.bezierCurveTo(-0.2, -0.48, 0.55, -0.52, 1.05, 0);
    pen.closePath();
  };
  const fins = [
    { x: 0, y: 0.34 },
    { x: -0.46, y: 0.72 },
    { x: -0.9, y: 0.72 },
    { x: -0.58, y: 0.2 },
  ];
  if (burning) {
    flame(1.85, 0.26, COLOURS.action);
    flame(1.5, 0.16, COLOURS.gold);
    flame(1.15, 0.08, COLOURS.text);
  }
  // The dark outline keeps the ship apart from Asteria or a pellet beneath it.
  hull();
  stroke(pen, COLOURS.ink, 0.18);
  tracePolygon(pen, [...fins, ...fins.map(({ x, y }) => ({ x, y: -y })).reverse()]);
  stroke(pen, COLOURS.ink, 0.18);
  fill(pen, trim);
  hull();
  fill(pen, COLOURS.ship);
  pen.save();
  pen.clip();
  traceCircle(pen, { x: 1.2, y: 0 }, 0.6);
  fill(pen, trim);
  pen.restore();
  traceCircle(pen, { x: 0.2, y: 0 }, 0.17);
  fill(pen, COLOURS.rule);
}

/** Says that the object beside it really lies further that way. */
export function drawPinArrow(pen: Pen, { at, radius }: Disc, direction: number, colour: string): void {
  const tip = polar(at, direction, radius + 19);
  pen.beginPath();
  for (const { x, y } of [polar(tip, direction + 2.3, 16), tip, polar(tip, direction - 2.3, 16)]) pen.lineTo(x, y);
  stroke(pen, colour, 5);
}
