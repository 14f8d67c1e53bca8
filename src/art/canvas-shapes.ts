import { type Box, FULL_TURN, type Point, polar } from "./geometry.js";

/**
 * The part of the 2D context that a browser's canvas and both of the server's implement alike. Gradients are left out on
 * purpose: Skia dithers them, and one large glow then takes 400 KB of PNG.
 */
export interface Pen {
  fillStyle: unknown;
  strokeStyle: unknown;
  font: string;
  globalAlpha: number;
  lineCap: string;
  lineJoin: string;
  lineWidth: number;
  beginPath(): void;
  closePath(): void;
  moveTo(x: number, y: number): void;
  lineTo(x: number, y: number): void;
  arc(x: number, y: number, radius: number, fromAngle: number, toAngle: number): void;
  quadraticCurveTo(bendX: number, bendY: number, x: number, y: number): void;
  bezierCurveTo(firstX: number, firstY: number, secondX: number, secondY: number, x: number, y: number): void;
  rect(left: number, top: number, width: number, height: number): void;
  /** Safari has it only from version 16. */
  roundRect?(left: number, top: number, width: number, height: number, cornerPx: number): void;
  fill(): void;
  stroke(): void;
  clip(): void;
  save(): void;
  restore(): void;
  translate(x: number, y: number): void;
  rotate(angle: number): void;
  scale(x: number, y: number): void;
  setTransform(a: number, b: number, c: number, d: number, e: number, f: number): void;
  setLineDash(lengthsPx: number[]): void;
  fillRect(left: number, top: number, width: number, height: number): void;
  fillText(text: string, x: number, y: number): void;
  measureText(text: string): { readonly width: number };
  /** Takes only an image of its own library. */
  drawImage(image: unknown, left: number, top: number): void;
}

export function traceCircle(pen: Pen, at: Point, radius: number): void {
  pen.beginPath();
  pen.arc(at.x, at.y, radius, 0, FULL_TURN);
}

export function traceLine(pen: Pen, ...points: readonly Point[]): void {
  pen.beginPath();
  for (const { x, y } of points) pen.lineTo(x, y);
}

export function tracePolygon(pen: Pen, corners: readonly Point[]): void {
  traceLine(pen, ...corners);
  pen.closePath();
}

export function traceBox(pen: Pen, box: Box, cornerPx = 0): void {
  pen.beginPath();
  const [width, height] = [box.right - box.left, box.bottom - box.top];
  if (cornerPx > 0 && pen.roundRect) pen.roundRect(box.left, box.top, width, height, cornerPx);
  else pen.rect(box.left, box.top, width, height);
}

/** Two arms that leave the tip `spread` radians to either side of `angle`. */
export function traceChevron(pen: Pen, tip: Point, angle: number, spread: number, armPx: number): void {
  traceLine(pen, polar(tip, angle + spread, armPx), tip, polar(tip, angle - spread, armPx));
}

/** A star with one tip straight up. `waist` is its inner radius as a share of the outer. */
export function traceStar(pen: Pen, at: Point, radius: number, tips: number, waist: number): void {
  const corners = Array.from({ length: 2 * tips }, (_, index) =>
    polar(at, (index * Math.PI) / tips - Math.PI / 2, index % 2 === 0 ? radius : radius * waist),
  );
  tracePolygon(pen, corners);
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

export function fillCircle(pen: Pen, at: Point, radius: number, colour: string, opacity = 1): void {
  traceCircle(pen, at, radius);
  fill(pen, colour, opacity);
}

export function fillBox(pen: Pen, box: Box, colour: string, cornerPx = 0): void {
  traceBox(pen, box, cornerPx);
  fill(pen, colour);
}

/** Light in flat rings, which a PNG stores in a fraction of the bytes of a gradient. */
export function glow(pen: Pen, at: Point, radii: readonly number[], colour: string, opacityEach: number): void {
  for (const radius of radii) fillCircle(pen, at, radius, colour, opacityEach);
}
