import { createRequire } from "node:module";
import type { Gifenc, Palette } from "gifenc";
import { colourOf, type Pixels } from "../canvas/backend.js";
import { COLOURS } from "../picture-dimensions.js";

// Node finds no named export in its CommonJS build.
const gifenc: Gifenc = createRequire(import.meta.url)("gifenc");

/** The last of a GIF's 256 colours says that a pixel stays as it was. */
const UNCHANGED = 255;
const KEEP_LAST_FRAME = 1;
/** The commonest colours are kept exactly: they are the sky and the grid, where a near miss shows as a stripe. */
const EXACT_COLOURS = 64;
/** A prime, so that the sample follows no line of the grid. */
const SAMPLE_EVERY = 7;
const HASH_BITS = 16;

const channelsOf = (colour: number): number[] => [colour >> 16, (colour >> 8) & 255, colour & 255];

/** Counts the colours of some typical frames, to find one palette for all. */
export class ColourCount {
  readonly #counts = new Map<number, number>();

  add({ words, lowest }: Pixels): void {
    for (let at = 0; at < words.length; at += SAMPLE_EVERY) {
      const colour = colourOf(words[at] ?? 0, lowest);
      this.#counts.set(colour, (this.#counts.get(colour) ?? 0) + 1);
    }
  }

  /** It has the theme's colours exactly. */
  palette(): Palette {
    const seen = [...this.#counts].sort(([, a], [, b]) => b - a).map(([colour]) => colour);
    const theme = Object.values(COLOURS).map((hex) => Number.parseInt(hex.slice(1), 16));
    const exact = [...new Set([...theme, ...seen.slice(0, EXACT_COLOURS)])].map(channelsOf);
    const all = new Uint8Array(4 * seen.length);
    for (const [index, colour] of seen.entries()) all.set(channelsOf(colour), 4 * index);
    return [...exact, ...gifenc.quantize(all, UNCHANGED - exact.length, { format: "rgb444" })].slice(0, UNCHANGED);
  }
}

/** Writes a looping GIF in which each frame holds only the pixels that changed. */
export class GifWriter {
  readonly #encoder = gifenc.GIFEncoder();
  /** For each hash of a colour: the colour that last had it, and below that its place in the palette. */
  readonly #found = new Int32Array(2 ** HASH_BITS).fill(UNCHANGED);
  readonly #channels: Uint8Array;
  /** No opaque pixel is 0, so all of the first frame counts as changed. */
  readonly #last: Int32Array;
  readonly #indices: Uint8Array;
  #isFirst = true;

  constructor(
    private readonly widthPx: number,
    private readonly heightPx: number,
    private readonly palette: Palette,
  ) {
    this.#channels = Uint8Array.from(palette.flat());
    this.#last = new Int32Array(widthPx * heightPx);
    this.#indices = new Uint8Array(widthPx * heightPx);
  }

  get bytes(): number {
    return this.#encoder.bytesView().length;
  }

  /** No frame takes more: at worst each pixel is a code of 12 bits, and the tables and block lengths add under 3%. */
  get mostFrameBytes(): number {
    return Math.ceil(this.widthPx * this.heightPx * 1.55);
  }

  /** Notes what the next frame changes. It keeps nothing of the pixels, so their memory is free at once. */
  compare(pixels: Pixels): void {
    this.#indices.fill(UNCHANGED);
    // Row by row, because V8 compiles a function that is called often better than one long loop.
    for (let y = 0; y < this.heightPx; y++) this.#compareRow(pixels, y * this.widthPx, (y + 1) * this.widthPx);
  }

  /** Adds the frame that was last compared. */
  write(delayMs: number): void {
    const table = Array.from({ length: 256 }, (_, index) => this.palette[index] ?? [0, 0, 0]);
    this.#encoder.writeFrame(this.#indices, this.widthPx, this.heightPx, {
      palette: this.#isFirst ? table : undefined,
      delay: delayMs,
      transparent: !this.#isFirst,
      transparentIndex: UNCHANGED,
      dispose: KEEP_LAST_FRAME,
    });
    this.#isFirst = false;
  }

  finish(): Buffer {
    this.#encoder.finish();
    return Buffer.from(this.#encoder.bytesView());
  }

  #compareRow({ words, lowest }: Pixels, start: number, end: number): void {
    const last = this.#last;
    for (let at = start; at < end; at++) {
      const word = words[at] ?? 0;
      if (word === last[at]) continue;
      last[at] = word;
      this.#indices[at] = this.#indexOf(colourOf(word, lowest));
    }
  }

  #indexOf(colour: number): number {
    const hash = Math.imul(colour, 0x9e3779b1) >>> (32 - HASH_BITS);
    const found = this.#found[hash] ?? UNCHANGED;
    if (found >>> 8 === colour && found !== UNCHANGED) return found & 255;
    const index = nearest(this.#channels, colour);
    this.#found[hash] = (colour << 8) | index;
    return index;
  }
}

/** gifenc's own search takes so long that a frame of new colours would hold up a picture. */
function nearest(channels: Uint8Array, colour: number): number {
  let best = 0;
  let least = 3 * 256 * 256;
  for (let at = 0; at < channels.length; at += 3) {
    const red = (channels[at] ?? 0) - (colour >> 16);
    const green = (channels[at + 1] ?? 0) - ((colour >> 8) & 255);
    const blue = (channels[at + 2] ?? 0) - (colour & 255);
    const apart = red * red + green * green + blue * blue;
    if (apart >= least) continue;
    best = at / 3;
    least = apart;
  }
  return best;
}
