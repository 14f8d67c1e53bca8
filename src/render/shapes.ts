import type { Pen } from "./canvas.js";
import { type Box, FULL_TURN, type Point, polar } from "./geometry.js";

export function traceCircle(pen: Pen, at: Point, radius: number): void {
  pen.beginPath();
  pen.arc(at.x, at.y, radius, 0, FULL_TURN);
}

export function tracePolygon(pen: Pen, corners: readonly Point[]): void {
  pen.beginPath();
  for (const { x, y } of corners) pen.lineTo(x, y);
  pen.closePath();
}

export function traceBox(pen: Pen, box: Box, cornerPx = 0): void {
  pen.beginPath();
  pen.roundRect(box.left, box.top, box.right - box.left, box.bottom - box.top, cornerPx);
}

export function traceLine(pen: Pen, from: Point, to: Point): void {
  pen.beginPath();
  pen.moveTo(from.x, from.y);
  pen.lineTo(to.x, to.y);
}

/** A star with one tip straight up. `waist` is its inner radius as a share of the outer. */
export function traceStar(pen: Pen, at: Point, radius: number, tips: number, waist: number): void {
  const corner = (index: number): Point =>
    polar(at, (index * Math.PI) / tips - Math.PI / 2, index % 2 === 0 ? radius : radius * waist);
  tracePolygon(
    pen,
    Array.from({ length: 2 * tips }, (_, index) => corner(index)),
  );
}

export function fill(pen: Pen, colour: string, opacity = 1): void {
  pen.globalAlpha = opacity;
  pen.fillStyle = colour;
  pen.fill();
  pen.globalAlpha = 1;
}

export function stroke(pen: Pen, colour: string, widthPx: number, opacity = 1): void {
  pen.globalAlpha = opacity;
  pen.strokeStyle = colour;
  pen.lineWidth = widthPx;
  pen.stroke();
  pen.globalAlpha = 1;
}

/** Light in flat rings, which a PNG stores in a fraction of the bytes of a gradient. */
export function glow(pen: Pen, at: Point, radii: readonly number[], colour: string, opacityEach: number): void {
  for (const radius of radii) {
    traceCircle(pen, at, radius);
    fill(pen, colour, opacityEach);
  }
}
