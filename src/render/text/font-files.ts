// Which shipped file may hold a character. No font is read here.

import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { FACES, type FaceName } from "./fonts.js";

const { resolve } = createRequire(import.meta.url);

/** Noto Sans for each script, as Fontsource names it. The first that has a character draws it. */
const FAMILIES = Object.entries({
  arabic: /\p{scx=Arabic}/u,
  hebrew: /\p{scx=Hebrew}/u,
  thai: /\p{scx=Thai}/u,
  devanagari: /\p{scx=Devanagari}/u,
  bengali: /\p{scx=Bengali}/u,
  gujarati: /\p{scx=Gujarati}/u,
  gurmukhi: /\p{scx=Gurmukhi}/u,
  kannada: /\p{scx=Kannada}/u,
  malayalam: /\p{scx=Malayalam}/u,
  sinhala: /\p{scx=Sinhala}/u,
  tamil: /\p{scx=Tamil}/u,
  telugu: /\p{scx=Telugu}/u,
  khmer: /\p{scx=Khmer}/u,
  ethiopic: /\p{scx=Ethiopic}/u,
});
const KANA = /[\p{sc=Hiragana}\p{sc=Katakana}]/u;
const HANGUL = /\p{sc=Hangul}/u;

export const EMOJI = /\p{Extended_Pictographic}|\p{Emoji_Presentation}|\u20e3/u;
const EMOJI_FILE = resolve("twemoji-colr-font/twemoji.woff2");
/** Adds Armenian, Georgian, Lao and many symbols. */
const DEJAVU_FILE = resolve("dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf");

/** A family comes in files of a few hundred characters each, so a name costs only those that it uses. */
interface Slice {
  readonly path: string;
  readonly ranges: readonly (readonly number[])[];
}

// What is installed does not change while the process runs.
const slicesByFamily = new Map<string, Promise<Slice[]>>();

/** The files to try for one character of a name, best first. */
export async function* filesFor(character: string, name: string, face: FaceName): AsyncGenerator<string> {
  if (EMOJI.test(character)) yield EMOJI_FILE;
  yield FACES[face].path;
  for (const [family, script] of FAMILIES) if (script.test(character)) yield* await slicesWith(family, character);
  yield DEJAVU_FILE;
  // The languages draw the Han characters that they share differently, and only the rest of a name tells which it is.
  const own = KANA.test(name) ? "jp" : HANGUL.test(name) ? "kr" : "sc";
  for (const family of new Set([own, "sc", "tc", "jp", "kr"])) yield* await slicesWith(family, character);
}

async function slicesWith(family: string, character: string): Promise<string[]> {
  const slices = slicesByFamily.get(family) ?? readSlices(family);
  slicesByFamily.set(family, slices);
  const code = character.codePointAt(0) ?? 0;
  return (await slices)
    .filter(({ ranges }) => ranges.some(([first = 0, last = first]) => code >= first && code <= last))
    .map(({ path }) => path);
}

async function readSlices(family: string): Promise<Slice[]> {
  const name = `@fontsource-variable/noto-sans-${family}`;
  // It maps `[12]` or `thai` to a list such as `U+20-22,U+27`.
  const lists: Record<string, string> = JSON.parse(await readFile(resolve(`${name}/unicode.json`), "utf8"));
  return Object.entries(lists).map(([slice, list]) => ({
    path: resolve(`${name}/files/noto-sans-${family}-${slice.replace(/[[\]]/g, "")}-wght-normal.woff2`),
    ranges: list.split(",").map((range) =>
      range
        .replace("U+", "")
        .split("-")
        .map((hex) => Number.parseInt(hex, 16)),
    ),
  }));
}
