// What moves by itself: the camera on its way somewhere, and ships on their way to a new cell.
import type { MapCell } from "../map-protocol.js";
import type { Camera, Pose } from "./camera.js";
import { type Field, stepsBetween } from "./field.js";

const FLY_MS = 320;
const GLIDE_MS = 1100;
/** More than this many at once means that the page was away, and then they simply appear. */
const MOST_GLIDES = 50;

const between = (from: number, to: number, share: number): number => from + (to - from) * share;

/** How much of a motion is done. Nothing takes any time for one who has asked for reduced motion. */
function shareOf(startMs: number, lastsMs: number): number {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return 1;
  return 1 - (1 - Math.min(1, (performance.now() - startMs) / lastsMs)) ** 3;
}

export class Motion {
  #flight: { readonly from: Pose; readonly to: Pose; readonly startMs: number } | undefined;
  #glides: { readonly name: string; readonly from: MapCell; readonly to: MapCell; readonly startMs: number }[] = [];

  constructor(private readonly camera: Camera) {}

  get isMoving(): boolean {
    return this.#flight !== undefined || this.#glides.length > 0;
  }

  /** Where the camera will come to rest, so that quick presses of a key add up. */
  get goal(): Pose {
    return this.#flight?.to ?? this.camera.pose;
  }

  jumpTo(pose: Pose): void {
    this.#flight = undefined;
    this.camera.pose = pose;
  }

  flyTo(pose: Pose): void {
    const from = this.camera.pose;
    // Through the camera, which keeps it within bounds.
    this.camera.pose = pose;
    this.#flight = { from, to: this.camera.pose, startMs: performance.now() };
    this.camera.pose = from;
  }

  /** Sets off the ships that stand elsewhere in the new field. */
  follow(before: Field, after: Field): void {
    const glides = after.fleet.ships.flatMap((to) => {
      const from = before.ship(to.name);
      return from && stepsBetween(from, to) > 0 ? { name: to.name, from, to, startMs: performance.now() } : [];
    });
    this.#glides = glides.length > MOST_GLIDES ? [] : glides;
  }

  /** Moves the camera on to now, and gives where the ships that glide are. */
  advance(): Map<string, MapCell> {
    if (this.#flight) {
      const { from, to, startMs } = this.#flight;
      const share = shareOf(startMs, FLY_MS);
      const cellPx = from.cellPx * (to.cellPx / from.cellPx) ** share;
      if (share === 1) this.jumpTo(to);
      else this.camera.pose = { x: between(from.x, to.x, share), y: between(from.y, to.y, share), cellPx };
    }
    this.#glides = this.#glides.filter(({ startMs }) => shareOf(startMs, GLIDE_MS) < 1);
    return new Map(
      this.#glides.map(({ name, from, to, startMs }) => {
        const share = shareOf(startMs, GLIDE_MS);
        return [name, { x: between(from.x, to.x, share), y: between(from.y, to.y, share) }];
      }),
    );
  }
}
