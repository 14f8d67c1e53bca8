import type { Point } from "./geometry.js";
import type { Pen } from "./shapes.js";

/** A small canvas of its own, and the pen that draws on it. */
export interface Sprite<Image> {
  /** A browser that is short of memory gives none, and the sprite stays empty. */
  readonly pen: Pen | null;
  readonly image: Image;
}

/** A figure that is drawn around the origin. */
export interface SpriteDesign {
  /** Designs with the same key must look the same. */
  readonly key: string | number;
  /** Nothing is drawn further out than this. */
  readonly reachPx: number;
  draw(pen: Pen): void;
}

interface Target<Image> {
  drawImage(image: Image, left: number, top: number): void;
  setTransform(a: number, b: number, c: number, d: number, e: number, f: number): void;
}

/** An allowance for what a canvas takes besides its pixels. */
const CANVAS_BYTES = 8000;

/** `density` is the canvas's pixels to one of the design's. */
export function spriteOf<Image>(
  { reachPx, draw }: SpriteDesign,
  density: number,
  createSprite: (sizePx: number) => Sprite<Image>,
): { readonly image: Image; readonly sizePx: number } {
  const sizePx = 2 * Math.ceil(reachPx * density);
  const { pen, image } = createSprite(sizePx);
  if (!pen) return { image, sizePx };
  pen.translate(sizePx / 2, sizePx / 2);
  pen.scale(density, density);
  pen.lineJoin = "round";
  draw(pen);
  return { image, sizePx };
}

/** Draws each figure once and copies it from then on, on whole pixels, which is what keeps thousands of them quick. */
export class SpriteCache<Image> {
  readonly #sprites = new Map<SpriteDesign["key"], { readonly image: Image; readonly sizePx: number }>();
  #bytes = 0;

  /** The target must be scaled by `density`, and not otherwise transformed, whenever `put` is called. */
  constructor(
    private readonly target: Target<Image>,
    readonly density: number,
    private readonly createSprite: (sizePx: number) => Sprite<Image>,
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

  #createAndStore(design: SpriteDesign): { readonly image: Image; readonly sizePx: number } {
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
