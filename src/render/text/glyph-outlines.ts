import { fill, type Pen } from "../../art/canvas-shapes.js";
import type { Point } from "../../art/geometry.js";

/** A glyph, or one colour of an emoji. */
export interface GlyphShape {
  /** In ems from the start of the baseline. Up is +y. */
  readonly origin: Point;
  readonly unitsPerEm: number;
  /** SVG's absolute commands M, L, Q, C and Z, in the font's units. Most shapes are only measured, so it is read late. */
  readonly path: () => readonly { readonly type: string; readonly values: readonly number[] }[];
  /** Absent where it takes the text's colour. */
  readonly colour: string | undefined;
}

/** Text as shapes, at any size. */
export interface Outline {
  readonly widthEm: number;
  readonly shapes: readonly GlyphShape[];
}

/** `at` is the start of the baseline. */
export function drawOutline(pen: Pen, { shapes }: Outline, at: Point, sizePx: number, textColour: string): void {
  for (const { origin, unitsPerEm, path, colour } of shapes) {
    pen.save();
    pen.translate(at.x + origin.x * sizePx, at.y - origin.y * sizePx);
    pen.scale(sizePx / unitsPerEm, -sizePx / unitsPerEm);
    pen.beginPath();
    for (const { type, values } of path()) {
      const [x1 = 0, y1 = 0, x2 = 0, y2 = 0, x3 = 0, y3 = 0] = values;
      if (type === "M") pen.moveTo(x1, y1);
      else if (type === "L") pen.lineTo(x1, y1);
      else if (type === "Q") pen.quadraticCurveTo(x1, y1, x2, y2);
      else if (type === "C") pen.bezierCurveTo(x1, y1, x2, y2, x3, y3);
      else pen.closePath();
    }
    fill(pen, colour ?? textColour);
    pen.restore();
  }
}
