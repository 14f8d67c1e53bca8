import { LRUCache } from "lru-cache";
import type { Pen } from "../../art/canvas-shapes.js";
import type { Point } from "../../art/geometry.js";
import { SMALL_TEXT_PX } from "../picture-dimensions.js";
import type { DrawableName, NameLookup } from "./drawable-names.js";
import { FACES, type FaceName } from "./fonts.js";
import { drawOutline, type Outline } from "./glyph-outlines.js";

/** A pen, with the fonts for the names that it is to write. */
export interface TextContext {
  readonly pen: Pen;
  readonly nameLookup: NameLookup;
}

export interface Style {
  readonly face: FaceName;
  readonly sizePx: number;
  readonly colour: string;
}

/** Text in one style. Each run is drawn by itself, so a right-to-left name cannot reorder the numbers beside it. */
export interface Run extends Style {
  readonly text: string;
  /** Drawn in place of the text, where the face cannot draw that. */
  readonly outline?: Outline | undefined;
}

/** Runs side by side, a space apart. */
export type Line = readonly Run[];

/** Inter's capitals are this share of the font size. */
const CAP_HEIGHT = 0.727;
const SPACE = 0.28;
/** About a megabyte. Measuring takes node-canvas longer than drawing does, and the same words come again and again. */
const KEPT_WIDTHS = 8000;
const widthsByPen = new WeakMap<Pen, LRUCache<string, number>>();

export function strong(sizePx: number, colour: string): Style {
  return { face: "strong", sizePx, colour };
}

export function small(text: string, colour: string): Run {
  return { face: "text", sizePx: SMALL_TEXT_PX, colour, text };
}

export function lineWidth(pen: Pen, line: Line): number {
  return line.reduce((sum, run, index) => sum + (index > 0 ? run.sizePx * SPACE : 0) + runWidth(pen, run), 0);
}

export function lineSize(line: Line): number {
  return Math.max(...line.map((run) => run.sizePx));
}

/** Draws a line with its capitals centred on `at.y`. */
export function drawLine(pen: Pen, line: Line, at: Point, align: "left" | "centre" | "right" = "left"): void {
  let x = at.x - lineWidth(pen, line) * { left: 0, centre: 0.5, right: 1 }[align];
  // The backends disagree on every baseline but the alphabetic one.
  const baseline = Math.round(at.y + (lineSize(line) * CAP_HEIGHT) / 2);
  for (const [index, run] of line.entries()) {
    if (index > 0) x += run.sizePx * SPACE;
    const width = runWidth(pen, run);
    if (run.outline) {
      drawOutline(pen, run.outline, { x: Math.round(x), y: baseline }, run.sizePx, run.colour);
    } else {
      setFont(pen, run);
      pen.fillStyle = run.colour;
      pen.fillText(run.text, Math.round(x), baseline);
    }
    x += width;
  }
}

/** The first of the untrusted names that can be drawn, cut short to fit. */
export function nameRun(context: TextContext, names: (string | undefined)[], style: Style, mostPx: number): Run {
  let drawable: DrawableName | undefined;
  for (const name of names) drawable ??= context.nameLookup(name ?? "", style.face);
  return cutToFit(context.pen, drawable ?? { characters: ["?"] }, style, mostPx);
}

export function shorten(pen: Pen, run: Run, mostPx: number): Run {
  return cutToFit(pen, { characters: [...run.text] }, run, mostPx);
}

function cutToFit(pen: Pen, { characters, outline }: DrawableName, style: Style, mostPx: number): Run {
  let shown = characters.length;
  let run: Run = { ...style, text: characters.join(""), outline: outline?.(shown) };
  for (let width = runWidth(pen, run); width > mostPx && shown > 1; width = runWidth(pen, run)) {
    shown = Math.max(1, Math.min(shown - 1, Math.floor((shown * mostPx) / width)));
    run = { ...style, text: `${characters.slice(0, shown).join("").trimEnd()}…`, outline: outline?.(shown) };
  }
  return run;
}

function runWidth(pen: Pen, run: Run): number {
  if (run.outline) return run.outline.widthEm * run.sizePx;
  const known = widthsByPen.get(pen) ?? new LRUCache({ max: KEPT_WIDTHS });
  widthsByPen.set(pen, known);
  const key = `${run.face} ${run.sizePx} ${run.text}`;
  let width = known.get(key);
  if (width === undefined) {
    setFont(pen, run);
    width = pen.measureText(run.text).width;
    known.set(key, width);
  }
  return width;
}

function setFont(pen: Pen, { face, sizePx }: Style): void {
  const font = `${sizePx}px ${FACES[face].family}`;
  // Setting a font is slow in node-canvas, even the same one again.
  if (pen.font !== font) pen.font = font;
}
