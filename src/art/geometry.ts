/** A place on the picture, in pixels from its top left. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export interface Disc {
  readonly at: Point;
  readonly radius: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export const ORIGIN: Point = { x: 0, y: 0 };
export const FULL_TURN = 2 * Math.PI;

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

export function boxAround({ x, y }: Point, halfWidth: number, halfHeight = halfWidth): Box {
  return { left: x - halfWidth, top: y - halfHeight, right: x + halfWidth, bottom: y + halfHeight };
}

/** A box of this size around `centre`, pushed back into the area where it would stick out. */
export function boxWithin(area: Box, centre: Point, { width, height }: Size): Box {
  const x = clamp(centre.x, area.left + width / 2, area.right - width / 2);
  const y = clamp(centre.y, area.top + height / 2, area.bottom - height / 2);
  return boxAround({ x, y }, width / 2, height / 2);
}

export function centreOf(box: Box): Point {
  return { x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2 };
}

/** A negative amount shrinks the box. */
export function grow(box: Box, by: number): Box {
  return { left: box.left - by, top: box.top - by, right: box.right + by, bottom: box.bottom + by };
}

export function overlap(a: Box, b: Box): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

export function contains(box: Box, { x, y }: Point): boolean {
  return x >= box.left && x <= box.right && y >= box.top && y <= box.bottom;
}

export function nearestIn(box: Box, { x, y }: Point): Point {
  return { x: clamp(x, box.left, box.right), y: clamp(y, box.top, box.bottom) };
}

export function gap(a: Point, b: Point): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

export function touches(box: Box, { at, radius }: Disc): boolean {
  // Placing labels on a full board asks this some 100,000 times, so it allocates nothing.
  const dx = Math.max(box.left - at.x, 0, at.x - box.right);
  const dy = Math.max(box.top - at.y, 0, at.y - box.bottom);
  return dx * dx + dy * dy < radius * radius;
}

/** In radians, clockwise from the right, as the canvas turns. */
export function angleTo(from: Point, to: Point): number {
  return Math.atan2(to.y - from.y, to.x - from.x);
}

export function polar({ x, y }: Point, angle: number, length: number): Point {
  return { x: x + Math.cos(angle) * length, y: y + Math.sin(angle) * length };
}

export function between(from: Point, to: Point, share: number): Point {
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

export function nearestOnLine(from: Point, to: Point, point: Point): Point {
  const along = (point.x - from.x) * (to.x - from.x) + (point.y - from.y) * (to.y - from.y);
  return between(from, to, clamp(along / (gap(from, to) ** 2 || 1), 0, 1));
}

/** Where the line from a point inside the box to any other point ends, or leaves the box. */
export function stopAtEdge(box: Box, inside: Point, to: Point): Point {
  const edge = nearestIn(box, to);
  const share = (axis: "x" | "y"): number =>
    edge[axis] === to[axis] ? 1 : (edge[axis] - inside[axis]) / (to[axis] - inside[axis]);
  return nearestIn(box, between(inside, to, Math.min(share("x"), share("y"))));
}
