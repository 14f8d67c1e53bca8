// How pellets and ships look at each size.

import {
  fill,
  fillCircle,
  type Pen,
  stroke,
  traceChevron,
  traceCircle,
  tracePolygon,
} from "../../art/canvas-shapes.js";
import { ARROWHEAD, drawFuel, drawPrize, drawRocket, HALO_RADII } from "../../art/draw-objects.js";
import { angleTo, type Box, centreOf, type Disc, FULL_TURN, ORIGIN, type Point, polar } from "../../art/geometry.js";
import type { SpriteContext, SpriteDesign } from "../../art/sprite-cache.js";
import { COLOURS } from "../picture-dimensions.js";

/** Below this radius, detail is lost on a phone and only adds bytes. */
const DETAIL_RADIUS_PX = 9;
const LEAST_ROCKET_PX = 16;
const HEADINGS = 16;

export interface PelletStyle extends Disc {
  readonly fuel: number;
  readonly prize: boolean;
  readonly ring: boolean;
}

/** Fuel is a disc and a prize is a star. An empty pellet is hollow. */
export function drawPellet({ spriteCache }: SpriteContext, style: PelletStyle): void {
  const { prize, ring } = style;
  const [radius, isEmpty] = [snap(style.radius), style.fuel === 0];
  const draw = (pen: Pen): void => {
    const colour = prize ? COLOURS.prize : isEmpty ? COLOURS.muted : COLOURS.fuel;
    if (ring) {
      fillCircle(pen, ORIGIN, radius - 2, colour, 0.3);
      stroke(pen, colour, Math.max(radius / 10, 2));
      if (prize) drawPrize(pen, polar(ORIGIN, (-3 * Math.PI) / 4, radius), Math.max(radius * 0.4, 7));
    } else if (prize) {
      if (radius > 2 * DETAIL_RADIUS_PX) fillCircle(pen, ORIGIN, radius * 1.15, colour, 0.16);
      drawPrize(pen, ORIGIN, radius);
    } else if (isEmpty) {
      traceCircle(pen, ORIGIN, radius);
      stroke(pen, colour, Math.min(radius / 2, 3), 0.8);
    } else if (radius < DETAIL_RADIUS_PX) {
      fillCircle(pen, ORIGIN, radius, radius < 6 ? COLOURS.distantFuel : colour);
    } else {
      drawFuel(pen, { at: ORIGIN, radius }, radius > 1.5 * DETAIL_RADIUS_PX);
    }
  };
  const key = keyOf(radius, Number(ring) + 2 * Number(prize) + 4 * Number(isEmpty));
  spriteCache.put({ key, reachPx: radius * HALO_RADII + 2, draw }, style.at);
}

export interface ShipStyle extends Disc {
  readonly heading: number;
  readonly featured: boolean;
  readonly burning?: boolean;
}

/** A rocket, or an arrowhead when it is too small for one. */
export function drawShip({ pen, spriteCache }: SpriteContext, style: ShipStyle): void {
  const { at, featured } = style;
  const radius = snap(style.radius);
  const burning = (style.burning ?? false) && radius >= LEAST_ROCKET_PX;
  const notch = (Math.round((style.heading / FULL_TURN) * HEADINGS) + 2 * HEADINGS) % HEADINGS;
  const draw = (pen: Pen): void => {
    pen.rotate(featured ? style.heading : (notch / HEADINGS) * FULL_TURN);
    pen.scale(radius, radius);
    if (radius < LEAST_ROCKET_PX) {
      tracePolygon(pen, ARROWHEAD);
      fill(pen, featured ? COLOURS.action : COLOURS.ship);
    } else {
      drawRocket(pen, featured ? COLOURS.action : COLOURS.startLine, burning);
    }
  };
  const key = keyOf(radius, 8 + 2 * notch + Number(burning));
  // A featured ship points exactly where it flies, so no two are alike.
  if (featured) drawAt(pen, at, draw);
  else spriteCache.put({ key, reachPx: radius * (burning ? 2 : 1.3), draw }, at);
}

/** Draws a figure in place, for one that is not worth caching. */
export function drawAt(pen: Pen, at: Point, draw: SpriteDesign["draw"]): void {
  pen.save();
  pen.translate(Math.round(at.x), Math.round(at.y));
  draw(pen);
  pen.restore();
}

/** Rounds the size, because fewer sizes need fewer sprites, and equal sprites keep the PNG of a board with hundreds small. */
function snap(radius: number): number {
  return radius < DETAIL_RADIUS_PX ? Math.round(radius * 2) / 2 : Math.round(radius);
}

/** Pellets have the variants 0 to 7, and ships 8 to 39. */
function keyOf(radius: number, variant: number): number {
  return 2 * radius * 40 + variant;
}

/** Points outward from an object that is pinned to the plot's edge, to show that it really lies further that way. */
export function drawPinArrow(pen: Pen, { at, radius }: Disc, plot: Box, colour: string): void {
  const direction = angleTo(centreOf(plot), at);
  traceChevron(pen, polar(at, direction, radius + 19), direction, 2.3, 16);
  stroke(pen, colour, 5);
}
