import type { Pen } from "./canvas-shapes.js";
import type { Point } from "./geometry.js";

/** Makes a small canvas. A browser that is short of memory gives no pen for it, and the sprite stays empty. */
type CreateSprite<Image> = (sizePx: number) => { readonly pen: Pen | null; readonly image: Image };

interface Sprite<Image = unknown> {
  readonly image: Image;
  readonly sizePx: number;
}

/** A figure that is drawn around the origin. */
export interface SpriteDesign {
  /** Designs with the same key must look the same. */
  readonly key: string | number;
  /** Nothing is drawn further out than this. */
  readonly reachPx: number;
  draw(pen: Pen): void;
}

/** A pen, with cached sprites for what it would otherwise draw hundreds of times. */
export interface SpriteContext {
  readonly pen: Pen;
  readonly spriteCache: Pick<SpriteCache, "put">;
}

/** An allowance for what a canvas takes besides its pixels. */
const CANVAS_BYTES = 8000;

/** Draws a design on a new square canvas. `density` is the canvas's pixels to one of the design's. */
export function spriteOf<Image>(design: SpriteDesign, density: number, create: CreateSprite<Image>): Sprite<Image> {
  const sizePx = 2 * Math.ceil(design.reachPx * density);
  const { pen, image } = create(sizePx);
  if (!pen) return { image, sizePx };
  pen.translate(sizePx / 2, sizePx / 2);
  pen.scale(density, density);
  pen.lineJoin = "round";
  design.draw(pen);
  return { image, sizePx };
}

/** Draws each figure once and copies it from then on, on whole pixels, which is what keeps thousands of them quick. */
export class SpriteCache {
  readonly #sprites = new Map<SpriteDesign["key"], Sprite>();
  #bytes = 0;

  /** The target must be scaled by `density`, and not otherwise transformed, whenever `put` is called. */
  constructor(
    private readonly target: Pen,
    readonly density: number,
    private readonly createSprite: CreateSprite<unknown>,
    /** Beyond this, all are forgotten and drawn again as they are needed. */
    private readonly mostBytes: number,
  ) {}

  put(design: SpriteDesign, at: Point): void {
    const { target, density } = this;
    const { image, sizePx } = this.#sprites.get(design.key) ?? this.#createAndStore(design);
    // Copying is far quicker where nothing is scaled.
    if (density !== 1) target.setTransform(1, 0, 0, 1, 0, 0);
    target.drawImage(image, Math.round(at.x * density) - sizePx / 2, Math.round(at.y * density) - sizePx / 2);
    if (density !== 1) target.setTransform(density, 0, 0, density, 0, 0);
  }

  #createAndStore(design: SpriteDesign): Sprite {
    const sprite = spriteOf(design, this.density, this.createSprite);
    const bytes = 4 * sprite.sizePx ** 2 + CANVAS_BYTES;
    if (this.#bytes + bytes > this.mostBytes) {
      this.#sprites.clear();
      this.#bytes = 0;
    }
    this.#bytes += bytes;
    this.#sprites.set(design.key, sprite);
    return sprite;
  }
}
