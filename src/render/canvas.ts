import type { SKRSContext2D } from "@napi-rs/canvas";
import { FACES } from "./fonts.js";

/**
 * The part of the 2D context that both backends implement alike. Gradients are left out on purpose: Skia dithers them,
 * and one large glow then takes 400 KB of PNG.
 */
export type Pen = Pick<
  SKRSContext2D,
  | "arc"
  | "beginPath"
  | "bezierCurveTo"
  | "clip"
  | "closePath"
  | "fill"
  | "fillRect"
  | "fillStyle"
  | "fillText"
  | "font"
  | "globalAlpha"
  | "lineCap"
  | "lineJoin"
  | "lineTo"
  | "lineWidth"
  | "moveTo"
  | "quadraticCurveTo"
  | "restore"
  | "rotate"
  | "roundRect"
  | "save"
  | "scale"
  | "setLineDash"
  | "stroke"
  | "strokeStyle"
  | "translate"
> & { measureText(text: string): { readonly width: number } };

export interface Surface {
  readonly pen: Pen;
  /** Encodes off the main thread. */
  toPng(): Promise<Buffer>;
  /** A copy of what is drawn, in four bytes a pixel. */
  pixels(): Uint8ClampedArray;
}

/** A canvas library with our fonts registered. */
export interface Backend {
  readonly name: "canvas" | "@napi-rs/canvas";
  createSurface(widthPx: number, heightPx: number): Surface;
}

/** 8 is libpng's "no filter". Flat colours compress best as they are, and encode faster too. */
const PNG = { compressionLevel: 7, filters: 8 };

/** What we use of node-canvas. Its own types are not there when its optional install has failed. */
interface NodeCanvas {
  registerFont(path: string, face: { family: string }): void;
  createCanvas(
    width: number,
    height: number,
  ): {
    getContext(kind: "2d"): Pen & Pick<SKRSContext2D, "getImageData">;
    toBuffer(done: (error: Error | null, png: Buffer) => void, type: "image/png", options: typeof PNG): void;
  };
}

function isNodeCanvas(library: unknown): library is NodeCanvas {
  return typeof library === "object" && library !== null && "createCanvas" in library && "registerFont" in library;
}

/** node-canvas, on Cairo. Rejects where it is not installed or its binary does not load. */
export async function loadNodeCanvas(): Promise<Backend> {
  // The compiler would look for the package if the import named it.
  const name = "canvas";
  const library: unknown = await import(name);
  if (!isNodeCanvas(library)) throw new Error("The package `canvas` is not node-canvas 3.");
  for (const { path, family } of Object.values(FACES)) library.registerFont(path, { family });
  return {
    name,
    createSurface(widthPx, heightPx) {
      const canvas = library.createCanvas(widthPx, heightPx);
      const pen = canvas.getContext("2d");
      return {
        pen,
        pixels: () => pen.getImageData(0, 0, widthPx, heightPx).data,
        toPng: () =>
          new Promise((resolve, reject) => {
            canvas.toBuffer((error, png) => (error ? reject(error) : resolve(png)), "image/png", PNG);
          }),
      };
    },
  };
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
      const canvas = createCanvas(widthPx, heightPx);
      const pen = canvas.getContext("2d");
      return {
        pen,
        pixels: () => pen.getImageData(0, 0, widthPx, heightPx).data,
        toPng: () => canvas.encode("png", PNG),
      };
    },
  };
}

/** The first choice, or the stand-in when that fails to load. */
export function chooseBackend(first = loadNodeCanvas, standIn = loadNapiCanvas): Promise<Backend> {
  return first().catch(standIn);
}

// Both libraries register fonts for the whole process, so once is enough.
let chosen: Promise<Backend> | undefined;

/** The backend that pictures are drawn with unless the caller brings one. */
export function defaultBackend(): Promise<Backend> {
  chosen ??= chooseBackend();
  return chosen;
}
