import {
  fill,
  fillCircle,
  glow,
  type Pen,
  stroke,
  traceChevron,
  traceLine,
  tracePolygon,
  traceStar,
} from "../../art/canvas-shapes.js";
import { angleTo, between, type Disc, FULL_TURN, polar } from "../../art/geometry.js";
import { seededRandom } from "../../game/random.js";
import { COLOURS } from "../picture-dimensions.js";
import type { Highlight } from "../scene-types.js";
import type { Marks } from "./object-positions-and-sizes.js";

/** Marks what just happened. It goes under the objects, so it hides none of them. */
export function drawHighlight(pen: Pen, { type, shipName }: Highlight, { event, trail, asteria }: Marks): void {
  if (!event) return;
  const { at, radius } = event;
  if (type === "create") {
    glow(pen, at, [radius * 1.3, radius * 1.85], COLOURS.action, 0.13);
    drawSpokes(pen, event, 2.1);
  } else if (type === "gather") {
    glow(pen, at, [radius * 1.75, radius * 2.3, radius * 2.9], COLOURS.fuel, 0.08);
    drawInflow(pen, event);
  } else if (type === "mine") drawJackpot(pen, asteria, shipName);
  else if (type === "quit") drawSpokes(pen, event, 0.5);
  else if (trail) drawTrail(pen, trail, radius);
}

/** Four corners around a cell. */
export function drawCrosshair(pen: Pen, { at, radius }: Disc): void {
  for (let quarter = 0; quarter < 4; quarter++) {
    const angle = ((quarter + 0.5) / 4) * FULL_TURN;
    traceChevron(pen, polar(at, angle, radius * 1.2), angle, 0.75 * Math.PI, radius / 2);
    stroke(pen, COLOURS.action, 6);
  }
}

/** A comet's tail: thin where the move began, and wide at the ship. */
function drawTrail(pen: Pen, { from, to, cut }: NonNullable<Marks["trail"]>, shipRadius: number): void {
  const across = angleTo(from, to) + Math.PI / 2;
  const layers = [
    { start: 0, widthPx: shipRadius * 0.62, colour: COLOURS.action, opacity: 0.22 },
    { start: 0, widthPx: shipRadius * 0.3, colour: COLOURS.action, opacity: 1 },
    { start: 0.4, widthPx: shipRadius * 0.12, colour: COLOURS.paleGold, opacity: 1 },
  ];
  for (const { start, widthPx, colour, opacity } of layers) {
    const tail = between(from, to, start);
    const tailPx = start === 0 ? 2 : 0;
    const head = [polar(to, across, widthPx), polar(to, across, -widthPx)];
    tracePolygon(pen, [polar(tail, across, tailPx), ...head, polar(tail, across, -tailPx)]);
    fill(pen, colour, opacity);
  }
  if (cut) return;
  fillCircle(pen, from, 10, COLOURS.ink);
  stroke(pen, COLOURS.action, 5);
}

function drawSpokes(pen: Pen, { at, radius }: Disc, startRadii: number): void {
  for (let spoke = 0; spoke < 12; spoke++) {
    const angle = (spoke / 12) * FULL_TURN;
    const endRadii = startRadii + (spoke % 2 === 0 ? 0.5 : 0.25);
    traceLine(pen, polar(at, angle, radius * startRadii), polar(at, angle, radius * endRadii));
    stroke(pen, COLOURS.action, 5, 0.9);
  }
}

/** Chevrons that point at the ship from all sides. */
function drawInflow(pen: Pen, { at, radius }: Disc): void {
  for (let arm = 0; arm < 8; arm++) {
    const angle = ((arm + 0.5) / 8) * FULL_TURN;
    traceChevron(pen, polar(at, angle, radius * 1.6), angle, 0.8, radius / 3);
    stroke(pen, COLOURS.fuel, 5);
    traceChevron(pen, polar(at, angle, radius * 2.1), angle, 0.8, radius / 3);
    stroke(pen, COLOURS.fuel, 5, 0.45);
  }
}

/** Rays, which fill the map in a close-up, and a burst of gold. */
function drawJackpot(pen: Pen, { at, radius }: Disc, seed: string): void {
  const rays = 14;
  for (let ray = 0; ray < rays; ray++) {
    const angle = ((ray + 0.25) / rays) * FULL_TURN;
    tracePolygon(pen, [at, polar(at, angle, radius * 7), polar(at, angle + FULL_TURN / rays / 2, radius * 7)]);
    fill(pen, COLOURS.action, 0.17);
  }
  glow(pen, at, [radius * 1.8, radius * 2.3, radius * 3], COLOURS.glow, 0.17);
  traceStar(pen, at, radius * 1.5, 14, 0.76);
  fill(pen, COLOURS.paleGold);

  const random = seededRandom(seed);
  const pieces = 44;
  for (let piece = 0; piece < pieces; piece++) {
    const angle = ((piece + random()) / pieces) * FULL_TURN;
    const spot = polar(at, angle, radius * (1.8 + 2.5 * random()));
    const size = radius * (0.09 + 0.11 * random());
    if (piece % 3 === 0) {
      traceStar(pen, spot, size * 1.4, 4, 0.28);
      fill(pen, COLOURS.paleGold);
    } else {
      drawCoin(pen, { at: spot, radius: size }, random() * Math.PI);
    }
  }
}

/** Tilted, so that it is not taken for a pellet. */
function drawCoin(pen: Pen, { at, radius }: Disc, tilt: number): void {
  pen.save();
  pen.translate(at.x, at.y);
  pen.rotate(tilt);
  pen.scale(1, 0.58);
  fillCircle(pen, { x: 0, y: radius * 0.4 }, radius, COLOURS.deepGold);
  fillCircle(pen, { x: 0, y: 0 }, radius, COLOURS.gold);
  pen.restore();
}
