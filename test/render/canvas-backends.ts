import { createCanvas, loadImage } from "@napi-rs/canvas";
import { colourOf, loadNapiCanvas, type Pixels } from "../../src/render/canvas/backend.js";
import { defaultResources, RenderResources } from "../../src/render/canvas/drawing-resources.js";

const first = await defaultResources();
const hasNodeCanvas = first.backend.name === "canvas";

/** The resources for each canvas library. node-canvas has none where it is not installed. */
export const BACKENDS = [
  { name: "node-canvas", resources: hasNodeCanvas ? first : undefined },
  { name: "@napi-rs/canvas", resources: hasNodeCanvas ? new RenderResources(await loadNapiCanvas()) : first },
];

/** Red, green, blue and 255 for each pixel. */
export function rgbaOf({ words, lowest }: Pixels): Buffer {
  const bytes = Buffer.alloc(4 * words.length);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  for (let at = 0; at < words.length; at++) view.setInt32(4 * at, (colourOf(words[at], lowest) << 8) | 255);
  return bytes;
}

/** A PNG as Skia's decoder reads it, in the same form. */
export async function decode(png: Buffer): Promise<Buffer> {
  const image = await loadImage(png);
  const context = createCanvas(image.width, image.height).getContext("2d");
  context.drawImage(image, 0, 0);
  return Buffer.from(context.getImageData(0, 0, image.width, image.height).data.buffer);
}
