import {
  type Box,
  between,
  boxWithin,
  contains,
  type Disc,
  gap,
  grow,
  nearestIn,
  ORIGIN,
  overlap,
  type Point,
  polar,
  type Size,
  touches,
} from "../../art/geometry.js";
import { type Obstacle, Obstacles } from "./obstacles.js";

export interface PlacementRequest<Shape extends Size> {
  /** What the label names. */
  readonly anchor: Disc;
  /** The forms that the label can take, the preferred one first. */
  readonly shapes: readonly Shape[];
  /** The most weight that the label may hide. */
  readonly tolerance: number;
  /** How far it may stand from its anchor, in pixels. */
  readonly mostGapPx: number;
  /** Lets its line pass under other labels, for when they have boxed its anchor into a corner. */
  readonly mayCrossLabels?: boolean;
}

const DOWN = Math.PI / 2;
/** In sixteenths of a turn from straight down, the tidiest first. */
const DIRECTIONS = [0, 8, 12, 4, 14, 2, 10, 6, 15, 1, 9, 7, 13, 3, 11, 5].map((step) =>
  polar(ORIGIN, DOWN + (step * Math.PI) / 8, 1),
);
const GAPS_PX = [11, 26, 48, 76, 110, 150, 200, 260, 340, 440, 560];
const SPACING_PX = 7;

/** Hands out room for labels, first come first served. No two overlap, and none covers what another names. */
export class LabelPlacer {
  readonly #area: Box;
  readonly #obstacles: Obstacles;
  readonly #taken: Box[] = [];

  constructor(area: Box, obstacles: readonly Obstacle[]) {
    this.#area = area;
    this.#obstacles = new Obstacles(area);
    for (const obstacle of obstacles) this.#obstacles.add(obstacle);
  }

  /** Whether a label already covers this, so that naming it would point at nothing. */
  hides(disc: Disc): boolean {
    return this.#taken.some((box) => touches(box, disc));
  }

  /** Keeps labels off something that is still to get its own. */
  protect(disc: Disc, weight: number): void {
    this.#obstacles.add({ at: disc.at, radius: disc.radius + 3, weight });
  }

  /** Claims the best free box for a label, if there is one. */
  place<Shape extends Size>(request: PlacementRequest<Shape>): { shape: Shape; box: Box } | undefined {
    const { anchor, shapes, tolerance, mostGapPx, mayCrossLabels } = request;
    let best: { shape: Shape; box: Box; cost: number } | undefined;
    for (const gapPx of GAPS_PX.filter((gapPx) => gapPx <= mostGapPx)) {
      for (const [rank, shape] of shapes.entries()) {
        let order = 0;
        for (const direction of DIRECTIONS) {
          const untidiness = gapPx / 30 + order++ / 40 + rank / 2;
          const allowance = (best?.cost ?? Infinity) - untidiness;
          if (allowance <= 0) break;
          const box = this.#boxBeyond(anchor, gapPx, direction, shape);
          if (touches(grow(box, 3), anchor) || !this.#isFree(box)) continue;
          const hidden = this.#obstacles.weightUnder(box, anchor, Math.min(tolerance, allowance));
          if (hidden < allowance && (mayCrossLabels || this.#inSight(box, anchor))) {
            best = { shape, box, cost: hidden + untidiness };
          }
        }
      }
    }
    if (!best) return undefined;
    this.#taken.push(best.box);
    this.protect(anchor, Infinity);
    for (const at of leaderPoints(anchor, best.box)) this.protect({ at, radius: 2 }, Infinity);
    return best;
  }

  /** The box that lies a gap beyond the anchor in the given direction, pushed back into the area. */
  #boxBeyond({ at, radius }: Disc, gapPx: number, { x, y }: Point, size: Size): Box {
    const edge = { x: at.x + x * (radius + gapPx), y: at.y + y * (radius + gapPx) };
    const longest = Math.max(Math.abs(x), Math.abs(y));
    const centre = { x: edge.x + (x / longest) * (size.width / 2), y: edge.y + (y / longest) * (size.height / 2) };
    return boxWithin(this.#area, centre, size);
  }

  #isFree(box: Box): boolean {
    const padded = grow(box, SPACING_PX);
    return !this.#taken.some((other) => overlap(padded, other));
  }

  #inSight(box: Box, anchor: Disc): boolean {
    const leader = leaderPoints(anchor, box);
    return !this.#taken.some((other) => leader.some((point) => contains(other, point)));
  }
}

function leaderPoints(anchor: Disc, box: Box): Point[] {
  const end = nearestIn(box, anchor.at);
  const steps = Math.floor(gap(anchor.at, end) / 14);
  return Array.from({ length: steps }, (_, step) => between(anchor.at, end, (step + 1) / (steps + 1)));
}
