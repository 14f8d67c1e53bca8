// The map's figures, each drawn in a circle of radius 1 around the origin.

import { fill, fillCircle, glow, type Pen, stroke, traceCircle, tracePolygon } from "../../art/canvas-shapes.js";
import { COLOURS } from "../../art/colours.js";
import { ARROWHEAD, drawAsteria, drawFlame, drawFuel, drawPrize, drawRocket } from "../../art/draw-objects.js";
import { FULL_TURN, ORIGIN } from "../../art/geometry.js";
import type { SpriteDesign } from "../../art/sprite-cache.js";

/** How far a flame or a halo reaches, in radii. */
const REACH = 2;
const HEADINGS = 32;
const UNIT = { at: ORIGIN, radius: 1 };

function arrowhead(pen: Pen): void {
  tracePolygon(pen, ARROWHEAD);
  stroke(pen, COLOURS.ink, 0.3);
  fill(pen, COLOURS.ship);
}

/** Fuel is a disc, a prize a star, and an empty pellet is hollow. A ship points right, and burns while it flies. */
const FIGURES = {
  asteria(pen) {
    glow(pen, ORIGIN, [2, 1.6, 1.28], COLOURS.glow, 0.09);
    drawAsteria(pen, UNIT, 0.1);
  },
  fuel: (pen) => drawFuel(pen, UNIT, true),
  prize: (pen) => drawPrize(pen, ORIGIN, 1.45),
  empty(pen) {
    traceCircle(pen, ORIGIN, 0.85);
    stroke(pen, COLOURS.muted, 0.3, 0.8);
  },
  /** Around a ship that stands on fuel. */
  fuelRing(pen) {
    fillCircle(pen, ORIGIN, 1, COLOURS.fuel, 0.3);
    stroke(pen, COLOURS.fuel, 0.12);
  },
  ship: (pen) => drawRocket(pen, COLOURS.startLine, false),
  flying: (pen) => drawRocket(pen, COLOURS.action, true),
  smallShip: arrowhead,
  smallFlying(pen) {
    drawFlame(pen, 1.95, 0.3, COLOURS.action);
    arrowhead(pen);
  },
} satisfies Record<string, (pen: Pen) => void>;

export type Figure = keyof typeof FIGURES;

/** The size and the heading are rounded, so that a few sprites serve every object. */
export function designOf(figure: Figure, radiusPx: number, heading: number): SpriteDesign {
  const [radius, notch] = [Math.max(Math.round(radiusPx * 2) / 2, 0.5), Math.round((heading / FULL_TURN) * HEADINGS)];
  return {
    key: `${figure} ${radius} ${notch}`,
    reachPx: REACH * radius,
    draw(pen) {
      pen.rotate((notch / HEADINGS) * FULL_TURN);
      pen.scale(radius, radius);
      FIGURES[figure](pen);
    },
  };
}

export function createSprite(sizePx: number): { image: HTMLCanvasElement; pen: Pen | null } {
  const image = document.createElement("canvas");
  image.width = image.height = sizePx;
  return { image, pen: image.getContext("2d") };
}
