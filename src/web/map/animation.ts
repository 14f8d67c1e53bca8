// The map's animations: the camera moving to a new view, and ships gliding to a new cell.
import { between } from "../../art/geometry.js";
import type { MapCell } from "../map-protocol.js";
import { type MapBoard, stepsBetween } from "./board.js";
import type { Camera, CameraPose } from "./camera.js";

const FLY_MS = 320;
const GLIDE_MS = 1100;
/** More than this many at once means that the page was away, and then they simply appear. */
const MOST_GLIDES = 50;

/** How much of an animation is done, from 0 to 1. It is 1 at once if the user prefers reduced motion. */
function shareOf(startMs: number, lastsMs: number): number {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return 1;
  return 1 - (1 - Math.min(1, (performance.now() - startMs) / lastsMs)) ** 3;
}

export class MapAnimator {
  #cameraMove: { readonly from: CameraPose; readonly to: CameraPose; readonly startMs: number } | undefined;
  #glides: { readonly name: string; readonly from: MapCell; readonly to: MapCell; readonly startMs: number }[] = [];

  constructor(private readonly camera: Camera) {}

  get isMoving(): boolean {
    return this.#cameraMove !== undefined || this.#glides.length > 0;
  }

  /** Where the camera will come to rest, so that quick presses of a key add up. */
  get goal(): CameraPose {
    return this.#cameraMove?.to ?? this.camera.pose;
  }

  jumpTo(pose: CameraPose): void {
    this.#cameraMove = undefined;
    this.camera.pose = pose;
  }

  flyTo(pose: CameraPose): void {
    const from = this.camera.pose;
    // Through the camera, which keeps it within bounds.
    this.camera.pose = pose;
    this.#cameraMove = { from, to: this.camera.pose, startMs: performance.now() };
    this.camera.pose = from;
  }

  /** Starts a glide for each ship that is on another cell of the new board. */
  follow(before: MapBoard, after: MapBoard): void {
    const glides = after.fleet.ships.flatMap((to) => {
      const from = before.ship(to.name);
      return from && stepsBetween(from, to) > 0 ? { name: to.name, from, to, startMs: performance.now() } : [];
    });
    this.#glides = glides.length > MOST_GLIDES ? [] : glides;
  }

  /** Moves the camera on to now, and gives where the ships that glide are. */
  advance(): Map<string, MapCell> {
    if (this.#cameraMove) {
      const { from, to, startMs } = this.#cameraMove;
      const share = shareOf(startMs, FLY_MS);
      const cellPx = from.cellPx * (to.cellPx / from.cellPx) ** share;
      if (share === 1) this.jumpTo(to);
      else this.camera.pose = { ...between(from, to, share), cellPx };
    }
    this.#glides = this.#glides.filter(({ startMs }) => shareOf(startMs, GLIDE_MS) < 1);
    return new Map(
      this.#glides.map(({ name, from, to, startMs }) => [name, between(from, to, shareOf(startMs, GLIDE_MS))]),
    );
  }
}
