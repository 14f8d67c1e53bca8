import { clamp, type Point } from "../../art/geometry.js";
import type { Bounds, Viewport } from "../../art/grid.js";
import type { MapCell } from "../map-protocol.js";

/** The cell in the middle, and how wide a cell is. */
export interface CameraPose extends MapCell {
  readonly cellPx: number;
}

const MOST_CELL_PX = 96;
/** At which a phone shows all of the two million cells that the bot sends ships to. */
const LEAST_CELL_PX = 0.0001;
/** Beyond this, numbers are too coarse to tell pixels apart. A ship that lies farther stays pinned to the edge. */
const FARTHEST_CELL = 1e12;
/** Room for the outermost labels, and on the left and below also for the axes' numbers. */
const FIT_MARGIN_PX = 36;
const FIT_SHIFT_PX = 10;

/** Turns cells into CSS pixels from the map's top left corner, and back. North is up, so y grows the other way on the screen. */
export class Camera {
  widthPx = 0;
  heightPx = 0;
  #pose: CameraPose = { x: 0, y: 0, cellPx: 20 };

  get pose(): CameraPose {
    return this.#pose;
  }

  set pose({ x, y, cellPx }: CameraPose) {
    this.#pose = {
      x: clamp(x, -FARTHEST_CELL, FARTHEST_CELL),
      y: clamp(y, -FARTHEST_CELL, FARTHEST_CELL),
      cellPx: clamp(cellPx, LEAST_CELL_PX, MOST_CELL_PX),
    };
  }

  get middle(): Point {
    return { x: this.widthPx / 2, y: this.heightPx / 2 };
  }

  get viewport(): Viewport {
    const plot = { left: 0, top: 0, right: this.widthPx, bottom: this.heightPx };
    return { plot, centre: this.#pose, cellPx: this.#pose.cellPx };
  }

  pointOf(cell: MapCell): Point {
    const { x, y, cellPx } = this.#pose;
    return { x: this.widthPx / 2 + (cell.x - x) * cellPx, y: this.heightPx / 2 - (cell.y - y) * cellPx };
  }

  /** Not rounded. */
  cellAt(point: Point): MapCell {
    const { x, y, cellPx } = this.#pose;
    return { x: x + (point.x - this.widthPx / 2) / cellPx, y: y - (point.y - this.heightPx / 2) / cellPx };
  }

  /** Whether the point is on the map, or within `marginPx` of it. */
  shows({ x, y }: Point, marginPx = 0): boolean {
    return x >= -marginPx && y >= -marginPx && x <= this.widthPx + marginPx && y <= this.heightPx + marginPx;
  }

  /** The pose in which what lies under `from` lies under `to`, and is `times` as large. */
  moved(from: Point, to: Point, times = 1): CameraPose {
    const held = this.cellAt(from);
    const cellPx = clamp(this.#pose.cellPx * times, LEAST_CELL_PX, MOST_CELL_PX);
    return { x: held.x - (to.x - this.widthPx / 2) / cellPx, y: held.y + (to.y - this.heightPx / 2) / cellPx, cellPx };
  }

  fitting({ low, high }: Bounds): CameraPose {
    const across = (px: number, cells: number): number => Math.max(px / 2, px - 2 * FIT_MARGIN_PX) / cells;
    const cellPx = Math.min(across(this.widthPx, high.x - low.x), across(this.heightPx, high.y - low.y));
    const shift = FIT_SHIFT_PX / cellPx;
    return { x: (low.x + high.x) / 2 - shift, y: (low.y + high.y) / 2 - shift, cellPx };
  }
}
