import { type Box, clamp, type Disc, gap } from "../art/geometry.js";

export interface Obstacle extends Disc {
  /** What hiding it costs. Infinite for what no label may cover. */
  readonly weight: number;
}

const SQUARE_PX = 48;

/** Obstacles, filed under each square of the area that they reach into, so that a box meets only those near it. */
export class Obstacles {
  readonly #columns: number;
  readonly #rows: number;
  readonly #squares: Obstacle[][];

  constructor(private readonly area: Box) {
    this.#columns = Math.ceil((area.right - area.left) / SQUARE_PX);
    this.#rows = Math.ceil((area.bottom - area.top) / SQUARE_PX);
    this.#squares = Array.from({ length: this.#columns * this.#rows }, () => []);
  }

  add(obstacle: Obstacle): void {
    const { at, radius } = obstacle;
    for (let row = this.#rowOf(at.y - radius); row <= this.#rowOf(at.y + radius); row++) {
      for (let column = this.#columnOf(at.x - radius); column <= this.#columnOf(at.x + radius); column++) {
        this.#squares[row * this.#columns + column]?.push(obstacle);
      }
    }
  }

  /** What a label for `anchor` would hide in this box. Infinite as soon as the sum is over the limit. */
  weightUnder(box: Box, anchor: Disc, limit: number): number {
    const { left, top, right, bottom } = box;
    const firstColumn = this.#columnOf(left);
    const lastColumn = this.#columnOf(right);
    const lastRow = this.#rowOf(bottom);
    let sum = 0;
    for (let row = this.#rowOf(top); row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++) {
        for (const { at, radius, weight } of this.#squares[row * this.#columns + column] ?? []) {
          const x = clamp(at.x, left, right);
          const y = clamp(at.y, top, bottom);
          if ((x - at.x) * (x - at.x) + (y - at.y) * (y - at.y) >= radius * radius) continue;
          // It counts once: in the square where the box comes nearest to it.
          if (this.#columnOf(x) !== column || this.#rowOf(y) !== row) continue;
          // A label may come close to what it names.
          if (radius > anchor.radius + 4 && gap(at, anchor.at) <= 1) continue;
          sum += weight;
          if (sum > limit) return Infinity;
        }
      }
    }
    return sum;
  }

  #columnOf(x: number): number {
    return clamp(Math.floor((x - this.area.left) / SQUARE_PX), 0, this.#columns - 1);
  }

  #rowOf(y: number): number {
    return clamp(Math.floor((y - this.area.top) / SQUARE_PX), 0, this.#rows - 1);
  }
}
