import type { Pen } from "../../art/canvas-shapes.js";
import { FACES } from "../text/fonts.js";

/** An opaque picture, one number for each pixel, in its canvas's own byte order. Reordering would take milliseconds. */
export interface Pixels {
  readonly words: Int32Array;
  /** What the lowest byte is. Green is always the next, and the highest means nothing. */
  readonly lowest: "red" | "blue";
}

function pixelsOf(bytes: Uint8Array | Uint8ClampedArray, lowest: Pixels["lowest"]): Pixels {
  return { words: new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4), lowest };
}

/** A pixel's colour as it is usually written, as in `0xff7a45`. */
export function colourOf(word: number, lowest: Pixels["lowest"]): number {
  return lowest === "blue" ? word & 0xffffff : ((word & 0xff) << 16) | (word & 0xff00) | ((word >> 16) & 0xff);
}

/** A canvas, as either library makes it. */
interface CanvasImage {
  /** With the library's own encoder, which is several times slower than png-encoder.ts. */
  toBuffer(type: "image/png"): Buffer;
}

export interface Surface {
  readonly pen: Pen;
  readonly image: CanvasImage;
  /** A copy of what is drawn, which must be opaque. */
  pixels(): Pixels;
}

/** A canvas library with our fonts registered. */
export interface Backend {
  readonly name: "canvas" | "@napi-rs/canvas";
  createSurface(widthPx: number, heightPx: number): Surface;
}

/** What we use of node-canvas. Its own types are not there when its optional install has failed. */
interface NodeCanvas {
  registerFont(path: string, face: { family: string }): void;
  createCanvas(
    width: number,
    height: number,
  ): CanvasImage & {
    getContext(kind: "2d"): Pen & { textDrawingMode: "glyph" | "path" };
    toBuffer(type: "raw"): Buffer;
  };
}

function isNodeCanvas(library: unknown): library is NodeCanvas {
  return typeof library === "object" && library !== null && "createCanvas" in library && "registerFont" in library;
}

/** node-canvas, on Cairo. Rejects where it is not installed or its binary does not load. */
async function loadNodeCanvas(): Promise<Backend> {
  // The compiler would look for the package if the import named it.
  const name = "canvas";
  const library: unknown = await import(name);
  if (!isNodeCanvas(library)) throw new Error("The package `canvas` is not node-canvas 3.");
  for (const { path, family } of Object.values(FACES)) library.registerFont(path, { family });
  const createSurface = (widthPx: number, heightPx: number, text: "glyph" | "path"): Surface => {
    const image = library.createCanvas(widthPx, heightPx);
    const pen = image.getContext("2d");
    pen.textDrawingMode = text;
    return { pen, image, pixels: () => pixelsOf(image.toBuffer("raw"), "blue") };
  };
  // Cairo keeps glyphs that it has drawn, and is then three times as quick. But it may smooth them with coloured subpixels.
  const text = hasFringes(createSurface(32, 32, "glyph")) ? "path" : "glyph";
  return { name, createSurface: (widthPx, heightPx) => createSurface(widthPx, heightPx, text) };
}

/** Whether white text gets coloured edges, as it does on a host that is set up for the subpixels of its screen. */
function hasFringes({ pen, pixels }: Surface): boolean {
  pen.fillRect(0, 0, 32, 32);
  pen.fillStyle = "#ffffff";
  pen.font = `30px ${FACES.text.family}`;
  pen.fillText("W", 0, 28);
  return pixels().words.some((word) => (word & 0xff) !== ((word >> 16) & 0xff));
}

/** `@napi-rs/canvas`, on Skia, which always comes prebuilt. */
export async function loadNapiCanvas(): Promise<Backend> {
  const { createCanvas, GlobalFonts } = await import("@napi-rs/canvas");
  for (const { path, family } of Object.values(FACES)) {
    if (!GlobalFonts.registerFromPath(path, family)) throw new Error(`The font ${path} could not be loaded.`);
  }
  return {
    name: "@napi-rs/canvas",
    createSurface(widthPx, heightPx) {
      const image = createCanvas(widthPx, heightPx);
      const pen = image.getContext("2d");
      return { pen, image, pixels: () => pixelsOf(pen.getImageData(0, 0, widthPx, heightPx).data, "red") };
    },
  };
}

/** The first choice, or the fallback when that fails to load. */
export function chooseBackend(first = loadNodeCanvas, fallback = loadNapiCanvas): Promise<Backend> {
  return first().catch(fallback);
}
