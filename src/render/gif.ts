import { createRequire } from "node:module";
import type { Gifenc, Palette } from "gifenc";
import { COLOURS } from "./theme.js";

// Node finds no named export in its CommonJS build.
const gifenc: Gifenc = createRequire(import.meta.url)("gifenc");

/** The last of a GIF's 256 colours says that a pixel stays as it was. */
const UNCHANGED = 255;
const KEEP_LAST_FRAME = 1;
/** The commonest colours are kept exactly: they are the sky and the grid, where a near miss shows as a stripe. */
const EXACT_COLOURS = 64;
/** A prime, so that the sample follows no line of the grid. */
const SAMPLE_EVERY = 7;

/** Four bytes a pixel, as a canvas gives them. */
export type Pixels = Uint8ClampedArray;

const colourAt = (pixels: Pixels, at: number): number =>
  ((pixels[at] ?? 0) << 16) | ((pixels[at + 1] ?? 0) << 8) | (pixels[at + 2] ?? 0);
const channelsOf = (colour: number): number[] => [colour >> 16, (colour >> 8) & 255, colour & 255];

/** One palette for all frames, from some that are typical. It has the theme's colours exactly. */
export function paletteOf(samples: readonly Pixels[]): Palette {
  const counts = new Map<number, number>();
  for (const pixels of samples) {
    for (let at = 0; at < pixels.length; at += 4 * SAMPLE_EVERY) {
      const colour = colourAt(pixels, at);
      counts.set(colour, (counts.get(colour) ?? 0) + 1);
    }
  }
  const seen = [...counts].sort(([, a], [, b]) => b - a).map(([colour]) => colour);
  const theme = Object.values(COLOURS).map((hex) => Number.parseInt(hex.slice(1), 16));
  const exact = [...new Set([...theme, ...seen.slice(0, EXACT_COLOURS)])].map(channelsOf);
  const all = Uint8Array.from(seen.flatMap((colour) => [...channelsOf(colour), 255]));
  return [...exact, ...gifenc.quantize(all, UNCHANGED - exact.length, { format: "rgb444" })].slice(0, UNCHANGED);
}

/** Writes a looping GIF in which each frame holds only the pixels that changed. */
export class GifWriter {
  readonly #encoder = gifenc.GIFEncoder();
  readonly #indexOf = new Map<number, number>();
  #last: Pixels | undefined;

  constructor(
    private readonly widthPx: number,
    private readonly heightPx: number,
    private readonly palette: Palette,
  ) {}

  get bytes(): number {
    return this.#encoder.bytesView().length;
  }

  /** No frame takes more: at worst each pixel is a code of 12 bits, and the tables and block lengths add under 3%. */
  get mostFrameBytes(): number {
    return Math.ceil(this.widthPx * this.heightPx * 1.55);
  }

  add(pixels: Pixels, delayMs: number): void {
    const last = this.#last;
    const indices = new Uint8Array(this.widthPx * this.heightPx).fill(UNCHANGED);
    for (let pixel = 0; pixel < indices.length; pixel++) {
      const colour = colourAt(pixels, 4 * pixel);
      if (!last || colour !== colourAt(last, 4 * pixel)) indices[pixel] = this.#nearest(colour);
    }
    const table = Array.from({ length: 256 }, (_, index) => this.palette[index] ?? [0, 0, 0]);
    this.#encoder.writeFrame(indices, this.widthPx, this.heightPx, {
      palette: last ? undefined : table,
      delay: delayMs,
      transparent: last !== undefined,
      transparentIndex: UNCHANGED,
      dispose: KEEP_LAST_FRAME,
    });
    this.#last = pixels;
  }

  finish(): Buffer {
    this.#encoder.finish();
    return Buffer.from(this.#encoder.bytesView());
  }

  #nearest(colour: number): number {
    let index = this.#indexOf.get(colour);
    if (index === undefined) {
      index = gifenc.nearestColorIndex(this.palette, channelsOf(colour));
      this.#indexOf.set(colour, index);
    }
    return index;
  }
}
