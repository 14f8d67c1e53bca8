import { SpriteCache, type SpriteContext } from "../../art/sprite-cache.js";
import { HEIGHT_PX, WIDTH_PX } from "../picture-dimensions.js";
import type { TextContext } from "../text/draw-text.js";
import type { NameLookup } from "../text/drawable-names.js";
import { type Backend, chooseBackend, type Surface } from "./backend.js";
import { PngEncoder } from "./png-encoder.js";

const MOST_SPRITE_BYTES = 8_000_000;

/** All that a picture is drawn with. */
export type PictureContext = TextContext & SpriteContext;

/** A canvas with its sprite cache. It is reused, since a new one costs time and megabytes. */
export class ScaledSurface {
  readonly widthPx: number;
  readonly heightPx: number;
  readonly surface: Surface;
  readonly #spriteCache: SpriteCache;

  /** Whatever the scale, it is drawn on as if it were `WIDTH_PX` by `HEIGHT_PX`. */
  constructor(
    backend: Backend,
    private readonly scale: number,
  ) {
    this.widthPx = Math.round(WIDTH_PX * scale);
    this.heightPx = Math.round(HEIGHT_PX * scale);
    this.surface = backend.createSurface(this.widthPx, this.heightPx);
    const createSprite = (sizePx: number): Surface => backend.createSurface(sizePx, sizePx);
    this.#spriteCache = new SpriteCache(this.surface.pen, scale, createSprite, MOST_SPRITE_BYTES);
  }

  /** Pictures share the surface, so read the pixels of one before the next begins. */
  begin(nameLookup: NameLookup): PictureContext {
    const { pen } = this.surface;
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
