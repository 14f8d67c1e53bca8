import {
  type Box,
  between,
  boxAround,
  contains,
  type Disc,
  gap,
  grow,
  nearestIn,
  overlap,
  type Point,
  polar,
  touches,
} from "./geometry.js";

export interface Obstacle extends Disc {
  /** What hiding it costs. Infinite for what no label may cover. */
  readonly weight: number;
}

export interface Request {
  /** What the label names. */
  readonly anchor: Disc;
  readonly width: number;
  readonly height: number;
  /** The most weight that the label may hide. */
  readonly tolerance: number;
  /** How far it may stand from its anchor, in pixels. */
  readonly leash: number;
}

const DOWN = Math.PI / 2;
/** In sixteenths of a turn from straight down, the tidiest first. */
const DIRECTIONS = [0, 8, 12, 4, 14, 2, 10, 6, 15, 1, 9, 7, 13, 3, 11, 5].map((step) => DOWN + (step * Math.PI) / 8);
const GAPS_PX = [9, 26, 48, 76, 110, 150, 200, 260];
const SPACING_PX = 7;

/** Hands out room for labels, first come first served. No two overlap, and none covers what another names. */
export class Placer {
  readonly #area: Box;
  readonly #obstacles: Obstacle[];
  readonly #taken: Box[] = [];

  constructor(area: Box, obstacles: readonly Obstacle[]) {
    this.#area = area;
    this.#obstacles = [...obstacles];
  }

  /** Whether a label already covers this, so that naming it would point at nothing. */
  hides(disc: Disc): boolean {
    return this.#taken.some((box) => touches(box, disc));
  }

  /** Claims the best free box for a label, if there is one. */
  place({ anchor, width, height, tolerance, leash }: Request): Box | undefined {
    const range = anchor.radius + leash + Math.hypot(width, height);
    const near = this.#obstacles.filter(({ at, radius }) => gap(at, anchor.at) < range + radius);
    const centres = {
      left: this.#area.left + width / 2,
      right: this.#area.right - width / 2,
      top: this.#area.top + height / 2,
      bottom: this.#area.bottom - height / 2,
    };
    let best: { box: Box; cost: number } | undefined;
    for (const gapPx of GAPS_PX.filter((gapPx) => gapPx <= leash)) {
      for (const [order, direction] of DIRECTIONS.entries()) {
        const distanceCost = gapPx / 30 + order / 40;
        if (best && best.cost <= distanceCost) break;
        const edge = polar(anchor.at, direction, anchor.radius + gapPx);
        const box = boxAround(nearestIn(centres, centreBeyond(edge, direction, width, height)), width / 2, height / 2);
        if (touches(grow(box, 3), anchor) || !this.#isFree(box, anchor)) continue;
        const hidden = near.reduce((sum, obstacle) => (touches(box, obstacle) ? sum + obstacle.weight : sum), 0);
        if (hidden <= tolerance && (!best || hidden + distanceCost < best.cost)) {
          best = { box, cost: hidden + distanceCost };
        }
      }
    }
    if (!best) return undefined;
    this.#taken.push(best.box);
    const leader = leaderPoints(anchor, best.box).map((at) => ({ at, radius: 4 }));
    this.#obstacles.push(...[anchor, ...leader].map(({ at, radius }) => ({ at, radius, weight: Infinity })));
    return best.box;
  }

  #isFree(box: Box, anchor: Disc): boolean {
    const padded = grow(box, SPACING_PX);
    if (this.#taken.some((other) => overlap(padded, other))) return false;
    return !leaderPoints(anchor, box).some((point) => this.#taken.some((other) => contains(other, point)));
  }
}

/** The centre of a box that touches a point and lies beyond it in the given direction. */
function centreBeyond(edge: Point, direction: number, width: number, height: number): Point {
  const [x, y] = [Math.cos(direction), Math.sin(direction)];
  const longest = Math.max(Math.abs(x), Math.abs(y));
  return { x: edge.x + (x / longest) * (width / 2), y: edge.y + (y / longest) * (height / 2) };
}

function leaderPoints(anchor: Disc, box: Box): Point[] {
  const end = nearestIn(box, anchor.at);
  const steps = Math.floor(gap(anchor.at, end) / 14);
  return Array.from({ length: steps }, (_, step) => between(anchor.at, end, (step + 1) / (steps + 1)));
}
