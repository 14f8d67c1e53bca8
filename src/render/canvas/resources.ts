import type { Point } from "../../art/geometry.js";
import { SpriteCache, type SpriteDesign } from "../../art/sprite-cache.js";
import type { CanvasPen } from "../canvas-pen.js";
import type { TextContext } from "../text/draw-text.js";
import type { NameLookup } from "../text/drawable-names.js";
import { HEIGHT_PX, WIDTH_PX } from "../theme.js";
import { type Backend, chooseBackend, type Surface } from "./backend.js";
import { PngEncoder } from "./png-encoder.js";

const MOST_SPRITE_BYTES = 8_000_000;

export interface SpriteDrawer {
  put(design: SpriteDesign, at: Point): void;
}

/** All that a picture is drawn with. */
export interface PictureContext extends TextContext {
  readonly spriteCache: SpriteDrawer;
}

/** A canvas with its sprite cache. It is reused, since a new one costs time and megabytes. */
export class ScaledSurface {
  readonly widthPx: number;
  readonly heightPx: number;
  readonly surface: Surface;
  readonly #spriteCache: SpriteCache<unknown>;

  /** Whatever the scale, it is drawn on as if it were `WIDTH_PX` by `HEIGHT_PX`. */
  constructor(
    backend: Backend,
    private readonly scale: number,
  ) {
    this.widthPx = Math.round(WIDTH_PX * scale);
    this.heightPx = Math.round(HEIGHT_PX * scale);
    this.surface = backend.createSurface(this.widthPx, this.heightPx);
    this.#spriteCache = new SpriteCache(
      this.surface.pen,
      scale,
      (sizePx) => backend.createSurface(sizePx, sizePx),
      MOST_SPRITE_BYTES,
    );
  }

  /** Pictures share the surface, so read the pixels of one before the next begins. */
  begin(nameLookup: NameLookup): PictureContext {
    const pen: CanvasPen = this.surface.pen;
    pen.setTransform(this.scale, 0, 0, this.scale, 0, 0);
    pen.lineCap = "round";
    pen.lineJoin = "round";
    return { pen, nameLookup, spriteCache: this.#spriteCache };
  }
}

/** The canvases and the encoder that all pictures reuse. A canvas takes memory only once it is drawn on. */
export class RenderResources {
  readonly board: ScaledSurface;
  readonly replay: ScaledSurface;
  readonly png = new PngEncoder(WIDTH_PX, HEIGHT_PX);

  constructor(readonly backend: Backend) {
    this.board = new ScaledSurface(backend, 1);
    this.replay = new ScaledSurface(backend, 2 / 3);
  }
}

// Both libraries register fonts for the whole process, so once is enough.
let chosen: Promise<RenderResources> | undefined;

/** What pictures are drawn with unless the caller passes its own resources. */
export function defaultResources(): Promise<RenderResources> {
  chosen ??= chooseBackend().then((backend) => new RenderResources(backend));
  return chosen;
}
