// The board picture's figures, each drawn in a circle of radius 1 around the origin.
import type { Point } from "./camera.js";
import { COLOURS, FULL_TURN, fill, type Pen, stroke, traceCircle, tracePolygon } from "./theme.js";

/** How far a flame or a halo reaches, in radii. */
const REACH = 2;
const HEADINGS = 32;
const MOST_STAMPS = 600;

const OUTLINE = [1, 0.95, 1.01, 0.97, 0.92, 1, 0.98, 0.93, 1.01, 0.96, 0.99];
const CRATERS = [
  [-0.36, 0.3, 0.2],
  [0.4, -0.26, 0.15],
  [0.26, 0.44, 0.1],
  [-0.14, -0.5, 0.09],
] as const;
const FIN = [
  [0, 0.34],
  [-0.46, 0.72],
  [-0.9, 0.72],
  [-0.58, 0.2],
] as const;
const ARROWHEAD = [
  [1, 0],
  [-0.75, 0.68],
  [-0.38, 0],
  [-0.75, -0.68],
] as const;

/** Corners at these distances from (x, y), evenly around it from the top. */
function traceAround(pen: Pen, x: number, y: number, radii: readonly number[]): void {
  const angle = (index: number): number => (index / radii.length) * FULL_TURN;
  tracePolygon(
    pen,
    radii.map((radius, index) => [x + radius * Math.sin(angle(index)), y - radius * Math.cos(angle(index))]),
  );
}

const star = (tips: number, radius: number, waist: number): number[] =>
  Array.from({ length: 2 * tips }, (_, index) => (index % 2 === 0 ? radius : radius * waist));

function disc(pen: Pen, x: number, y: number, radius: number, colour: string, opacity = 1): void {
  traceCircle(pen, x, y, radius);
  fill(pen, colour, opacity);
}

function asteria(pen: Pen): void {
  for (const radius of [2, 1.6, 1.28]) disc(pen, 0, 0, radius, COLOURS.glow, 0.09);
  traceAround(pen, 0, 0, OUTLINE);
  stroke(pen, COLOURS.ink, 0.1);
  fill(pen, COLOURS.deepGold);
  pen.save();
  pen.clip();
  disc(pen, -0.14, -0.16, 0.97, COLOURS.gold);
  pen.restore();
  for (const [x, y, radius] of CRATERS) {
    disc(pen, x, y + 0.035, radius, COLOURS.paleGold);
    disc(pen, x, y, radius, COLOURS.deepGold);
  }
  traceAround(pen, -0.55, -0.55, star(4, 0.38, 0.24));
  fill(pen, COLOURS.text);
}

function flame(pen: Pen, length: number, width: number, colour: string): void {
  pen.beginPath();
  pen.moveTo(-0.6, width);
  pen.quadraticCurveTo(-1.05, width * 1.5, -length, 0);
  pen.quadraticCurveTo(-1.05, -width * 1.5, -0.6, -width);
  fill(pen, colour);
}

function traceHull(pen: Pen): void {
  pen.beginPath();
  pen.moveTo(1.05, 0);
  pen.bezierCurveTo(0.55, 0.52, -0.2, 0.48, -0.66, 0.26);
  pen.lineTo(-0.66, -0.26);
  pen.bezierCurveTo(-0.2, -0.48, 0.55, -0.52, 1.05, 0);
  pen.closePath();
}

function rocket(pen: Pen, trim: string): void {
  traceHull(pen);
  stroke(pen, COLOURS.ink, 0.18);
  tracePolygon(pen, [...FIN, ...FIN.map(([x, y]) => [x, -y] as const).reverse()]);
  stroke(pen, COLOURS.ink, 0.18);
  fill(pen, trim);
  traceHull(pen);
  fill(pen, COLOURS.ship);
  pen.save();
  pen.clip();
  disc(pen, 1.2, 0, 0.6, trim);
  pen.restore();
  disc(pen, 0.2, 0, 0.17, COLOURS.rule);
}

function arrowhead(pen: Pen): void {
  tracePolygon(pen, ARROWHEAD);
  stroke(pen, COLOURS.ink, 0.3);
  fill(pen, COLOURS.ship);
}

/** Fuel is a disc, a prize a star, and an empty pellet is hollow. A ship points right, and burns while it flies. */
const FIGURES = {
  asteria,
  fuel(pen) {
    disc(pen, 0, 0, 1.45, COLOURS.fuel, 0.15);
    disc(pen, 0, 0, 1, COLOURS.fuel);
    disc(pen, -0.34, -0.34, 0.26, COLOURS.text, 0.8);
  },
  prize(pen) {
    traceAround(pen, 0, 0, star(5, 1.45, 0.5));
    fill(pen, COLOURS.prize);
  },
  empty(pen) {
    traceCircle(pen, 0, 0, 0.85);
    stroke(pen, COLOURS.muted, 0.3, 0.8);
  },
  /** Around a ship that stands on fuel. */
  fuelRing(pen) {
    disc(pen, 0, 0, 1, COLOURS.fuel, 0.3);
    stroke(pen, COLOURS.fuel, 0.12);
  },
  ship: (pen) => rocket(pen, COLOURS.startLine),
  flying(pen) {
    flame(pen, 1.85, 0.26, COLOURS.action);
    flame(pen, 1.5, 0.16, COLOURS.gold);
    flame(pen, 1.15, 0.08, COLOURS.text);
    rocket(pen, COLOURS.action);
  },
  smallShip: arrowhead,
  smallFlying(pen) {
    flame(pen, 1.95, 0.3, COLOURS.action);
    arrowhead(pen);
  },
} satisfies Record<string, (pen: Pen) => void>;

export type Figure = keyof typeof FIGURES;

/** `density` is the device's pixels to one of CSS. */
export function spriteOf(figure: Figure, radiusPx: number, density: number, heading = 0): HTMLCanvasElement {
  const canvas = document.createElement("canvas");
  canvas.width = canvas.height = 2 * Math.ceil(REACH * radiusPx * density);
  const pen = canvas.getContext("2d");
  if (!pen) return canvas;
  pen.translate(canvas.width / 2, canvas.height / 2);
  pen.rotate(heading);
  pen.scale(radiusPx * density, radiusPx * density);
  pen.lineJoin = "round";
  FIGURES[figure](pen);
  return canvas;
}

/** Draws each figure once and copies it from then on, on whole pixels, which is what keeps thousands of them quick. */
export class Stamps {
  readonly #sprites = new Map<string, HTMLCanvasElement>();

  constructor(
    private readonly pen: Pen,
    readonly density: number,
  ) {}

  put(figure: Figure, at: Point, radiusPx: number, heading = 0): void {
    const { density } = this;
    const [radius, notch] = [Math.round(radiusPx * 2) / 2, Math.round((heading / FULL_TURN) * HEADINGS)];
    const key = `${figure} ${radius} ${notch}`;
    let sprite = this.#sprites.get(key);
    if (!sprite) {
      if (this.#sprites.size >= MOST_STAMPS) this.#sprites.clear();
      sprite = spriteOf(figure, radius, density, (notch / HEADINGS) * FULL_TURN);
      this.#sprites.set(key, sprite);
    }
    const size = sprite.width;
    const snap = (px: number): number => (Math.round(px * density) - size / 2) / density;
    this.pen.drawImage(sprite, snap(at.x), snap(at.y), size / density, size / density);
  }
}
