import { fill, type Pen, stroke, traceCircle, tracePolygon } from "../../art/canvas-shapes.js";
import { angleTo, between, type Disc, gap, type Point, polar } from "../../art/geometry.js";
import { ASTERIA, type Cell, sameCell } from "../../game/cell.js";
import { COLOURS, SMALL_TEXT_PX } from "../picture-dimensions.js";
import { type NumberedLeg, routeOf } from "../route-legs.js";
import type { Scene } from "../scene-types.js";
import { drawLine } from "../text/draw-text.js";
import { locate, type Viewport } from "../viewport.js";

/** Something that is drawn on a cell. */
export type Occupant = Disc & { readonly cell: Cell };

/** A cell where one leg or more ends. */
export interface StopMark extends Occupant {
  readonly legs: readonly NumberedLeg[];
  /** The number on it. Absent where there is no room for one, or the ship or Asteria is there. */
  readonly badge: number | undefined;
}

interface Arc {
  readonly from: Point;
  readonly bend: Point;
  readonly to: Point;
}

export interface RouteMarks {
  readonly arcs: readonly Arc[];
  /** In the order of the first visit. */
  readonly stops: readonly StopMark[];
}

const BADGE_RADIUS_PX = 23;
const DOT_RADIUS_PX = 8;
/** The space between two badges, which their pellets' rings need. */
const BADGE_GAP_PX = 8;

/** `taken` are the reader's ship and Asteria, which no badge may hide. */
export function markRoute(scene: Scene, viewport: Viewport, taken: readonly Occupant[]): RouteMarks {
  const { legs } = routeOf(scene);
  const firstVisits = legs.filter((leg) => legs.find(({ to }) => sameCell(to, leg.to)) === leg);
  const badges: Disc[] = [...taken];
  const stops = firstVisits.map(({ to: cell, number }): StopMark => {
    const { at } = locate(viewport, cell);
    const visits = legs.filter(({ to }) => sameCell(to, cell));
    const occupant = taken.find((mark) => sameCell(mark.cell, cell));
    if (occupant) return { at, cell, legs: visits, radius: occupant.radius, badge: undefined };
    const roomy = badges.every((other) => gap(other.at, at) >= other.radius + BADGE_RADIUS_PX + BADGE_GAP_PX);
    if (!roomy) return { at, cell, legs: visits, radius: DOT_RADIUS_PX, badge: undefined };
    badges.push({ at, radius: BADGE_RADIUS_PX });
    return { at, cell, legs: visits, radius: BADGE_RADIUS_PX, badge: number };
  });
  return { arcs: legs.map((leg) => arcOf(locate(viewport, leg.from).at, locate(viewport, leg.to).at)), stops };
}

/** Every leg bows to its left, so that a way back does not hide the way out. */
function arcOf(from: Point, to: Point): Arc {
  const bowPx = Math.min(gap(from, to) * 0.16, 90);
  return { from, to, bend: polar(between(from, to, 0.5), angleTo(from, to) - Math.PI / 2, bowPx) };
}

function pointOn({ from, bend, to }: Arc, share: number): Point {
  return between(between(from, bend, share), between(bend, to, share), share);
}

/** Points along the whole route, for labels to keep off. */
export function pointsAlong({ arcs }: RouteMarks): Point[] {
  return arcs.flatMap((arc) => {
    const steps = Math.ceil(gap(arc.from, arc.to) / 20);
    return Array.from({ length: steps }, (_, step) => pointOn(arc, step / steps));
  });
}

export function drawLegs(pen: Pen, { arcs }: RouteMarks): void {
  // The next leg matters most, so it lies on top.
  for (const arc of arcs.toReversed()) {
    const { from, bend, to } = arc;
    pen.beginPath();
    pen.moveTo(from.x, from.y);
    pen.quadraticCurveTo(bend.x, bend.y, to.x, to.y);
    stroke(pen, COLOURS.ink, 15);
    stroke(pen, COLOURS.action, 8);
    if (gap(from, to) < 6 * BADGE_RADIUS_PX) continue;
    const [middle, heading] = [pointOn(arc, 0.5), angleTo(from, to)];
    tracePolygon(pen, [polar(middle, heading, 20), polar(middle, heading + 2.2, 20), polar(middle, heading - 2.2, 20)]);
    fill(pen, COLOURS.action);
  }
}

export function drawStops(pen: Pen, { stops }: RouteMarks): void {
  for (const { at } of stops.filter(({ radius, cell }) => radius === DOT_RADIUS_PX && !sameCell(cell, ASTERIA))) {
    traceCircle(pen, at, DOT_RADIUS_PX);
    stroke(pen, COLOURS.ink, 5);
    fill(pen, COLOURS.action);
  }
  for (const { at, badge } of stops) if (badge !== undefined) drawLegNumber(pen, at, badge);
}

/** The number of the leg that ends here. */
export function drawLegNumber(pen: Pen, at: Point, number: number): void {
  traceCircle(pen, at, BADGE_RADIUS_PX);
  stroke(pen, COLOURS.ink, 5);
  fill(pen, COLOURS.action);
  const sizePx = number < 10 ? SMALL_TEXT_PX + 4 : number < 100 ? SMALL_TEXT_PX : SMALL_TEXT_PX - 7;
  drawLine(pen, [{ text: String(number), face: "strong", sizePx, colour: COLOURS.ink }], at, "centre");
}
