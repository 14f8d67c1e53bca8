import { type Box, clamp, type Disc } from "../../art/geometry.js";

export interface Obstacle extends Disc {
  /** What hiding it costs. Infinite for what no label may cover. */
  readonly weight: number;
}

const SQUARE_PX = 48;

/** Obstacles, filed under each square of the area that they reach into, so that a box meets only those near it. */
export class Obstacles {
  readonly #columns: number;
  readonly #rows: number;
  /** x, y, radius and weight of each, in a row: objects would take twice as long to look through. */
  readonly #squares: number[][];

  constructor(private readonly area: Box) {
    this.#columns = Math.ceil((area.right - area.left) / SQUARE_PX);
    this.#rows = Math.ceil((area.bottom - area.top) / SQUARE_PX);
    this.#squares = Array.from({ length: this.#columns * this.#rows }, () => []);
  }

  add({ at, radius, weight }: Obstacle): void {
    for (let row = this.#rowOf(at.y - radius); row <= this.#rowOf(at.y + radius); row++) {
      for (let column = this.#columnOf(at.x - radius); column <= this.#columnOf(at.x + radius); column++) {
        this.#squares[row * this.#columns + column]?.push(at.x, at.y, radius, weight);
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
        const square = this.#squares[row * this.#columns + column] ?? [];
        for (let at = 0; at < square.length; at += 4) {
          const x = square[at] ?? 0;
          const y = square[at + 1] ?? 0;
          const radius = square[at + 2] ?? 0;
          const nearX = clamp(x, left, right);
          const nearY = clamp(y, top, bottom);
          if ((nearX - x) * (nearX - x) + (nearY - y) * (nearY - y) >= radius * radius) continue;
          // It counts once: in the square where the box comes nearest to it.
          if (this.#columnOf(nearX) !== column || this.#rowOf(nearY) !== row) continue;
          // A label may come close to what it names.
          if (radius > anchor.radius + 4 && Math.hypot(x - anchor.at.x, y - anchor.at.y) <= 1) continue;
          sum += square[at + 3] ?? 0;
          if (sum > limit) return Infinity;
        }
      }
    }
    return sum;
  }

  #columnOf(x: number): number {
    return squareOf(x - this.area.left, this.#columns);
  }

  #rowOf(y: number): number {
    return squareOf(y - this.area.top, this.#rows);
  }
}

/** What lies outside the area belongs to the square at its edge. */
function squareOf(px: number, squares: number): number {
  return px <= 0 ? 0 : px >= squares * SQUARE_PX ? squares - 1 : (px / SQUARE_PX) | 0;
}
