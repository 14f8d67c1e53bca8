import { Stamps } from "../art/stamps.js";
import { type Backend, chooseBackend, type Pen, type Surface } from "./canvas.js";
import { PngEncoder } from "./png.js";
import type { Stamper } from "./sprites.js";
import type { Lettering } from "./text/lettering.js";
import type { Scribe } from "./text/text.js";
import { HEIGHT_PX, WIDTH_PX } from "./theme.js";

const MOST_STAMP_BYTES = 8_000_000;

/** All that a picture is drawn with. */
export interface Painter extends Scribe {
  readonly stamps: Stamper;
}

/** A surface for pictures, with its stamps. It is used again and again, since a new one costs time and megabytes. */
export class Easel {
  readonly widthPx: number;
  readonly heightPx: number;
  readonly surface: Surface;
  readonly #stamps: Stamps<unknown>;

  /** Whatever the scale, it is drawn on as if it were `WIDTH_PX` by `HEIGHT_PX`. */
  constructor(
    backend: Backend,
    private readonly scale: number,
  ) {
    this.widthPx = Math.round(WIDTH_PX * scale);
    this.heightPx = Math.round(HEIGHT_PX * scale);
    this.surface = backend.createSurface(this.widthPx, this.heightPx);
    this.#stamps = new Stamps(
      this.surface.pen,
      scale,
      (sizePx) => backend.createSurface(sizePx, sizePx),
      MOST_STAMP_BYTES,
    );
  }

  /** Pictures share the surface, so read the pixels of one before the next begins. */
  begin(lettering: Lettering): Painter {
    const pen: Pen = this.surface.pen;
    pen.setTransform(this.scale, 0, 0, this.scale, 0, 0);
    pen.lineCap = "round";
    pen.lineJoin = "round";
    return { pen, lettering, stamps: this.#stamps };
  }
}

/** What is kept from one picture to the next. Memory that is never drawn on is never taken. */
export class Kit {
  readonly board: Easel;
  readonly replay: Easel;
  readonly png = new PngEncoder(WIDTH_PX, HEIGHT_PX);

  constructor(readonly backend: Backend) {
    this.board = new Easel(backend, 1);
    this.replay = new Easel(backend, 2 / 3);
  }
}

// Both libraries register fonts for the whole process, so once is enough.
let chosen: Promise<Kit> | undefined;

/** What pictures are drawn with unless the caller brings a kit. */
export function defaultKit(): Promise<Kit> {
  chosen ??= chooseBackend().then((backend) => new Kit(backend));
  return chosen;
}
