// Checks the pages and pictures that an installed bot serves.
import { createCanvas, GlobalFonts, loadImage } from "@napi-rs/canvas";
import { expect } from "vitest";
import { FACES } from "../../src/render/text/fonts.js";

export async function download(url: string | URL) {
  const response = await fetch(url);
  expect(response.status, String(url)).toBe(200);
  return Buffer.from(await response.arrayBuffer());
}

const REFERENCES = /(?:src|href)="(\/[^"]+)"|(?:from|import) ?\(?"(\.[^"]+)"|url\("?([^"):#]+)"?\)/g;

/** Downloads a page and all that it leads a browser to load, and gives their paths. */
export async function loadPage(url: string) {
  const found = new Set([url]);
  for (const file of found) {
    for (const [, ...groups] of (await download(file)).toString().matchAll(REFERENCES)) {
      found.add(new URL(groups.find(Boolean), file).href);
    }
  }
  return [...found].map((file) => new URL(file).pathname);
}

/** The corner of a board picture that holds the round's name, and nothing else. */
const CORNER = { widthPx: 500, heightPx: 70 };

/** The bright pixels of a drawing, measured from the top left of them all. */
function inkOf(draw) {
  const { widthPx, heightPx } = CORNER;
  const pen = createCanvas(widthPx, heightPx).getContext("2d");
  draw(pen);
  const { data } = pen.getImageData(0, 0, widthPx, heightPx);
  const blues = data.filter((_, index) => index % 4 === 2);
  const middle = (blues[0] + blues.reduce((most, blue) => Math.max(most, blue))) / 2;
  const ink = [...blues.keys()]
    .filter((at) => blues[at] > middle)
    .map((at) => [at % widthPx, Math.floor(at / widthPx)]);
  const [left, top] = [0, 1].map((axis) => Math.min(...ink.map((pixel) => pixel[axis])));
  return new Set(ink.map(([x, y]) => `${x - left},${y - top}`));
}

/** From 0 to 1: how well the round's name in a board picture covers this word, written in the bot's font. */
export async function likeness(png: Buffer, word: string) {
  const picture = await loadImage(png);
  GlobalFonts.registerFromPath(FACES.text.path, "Expected");
  const drawn = inkOf((pen) => pen.drawImage(picture, 0, 0));
  const expected = inkOf((pen) => {
    pen.fillRect(0, 0, CORNER.widthPx, CORNER.heightPx);
    Object.assign(pen, { fillStyle: "#ffffff", font: "34px Expected" }).fillText(word, 32, 50);
  });
  return [...drawn].filter((pixel) => expected.has(pixel)).length / new Set([...drawn, ...expected]).size;
}
