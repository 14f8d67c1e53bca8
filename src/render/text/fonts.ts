import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";

export interface Face {
  /** A name of our own, so that no font installed on the host can answer to it. */
  readonly family: string;
  readonly path: string;
  /** Whether the file has a glyph for this character. */
  readonly covers: (character: string) => boolean;
}

const { resolve } = createRequire(import.meta.url);

/** What the canvases draw text with. A name that needs more is shaped from the files that `filesFor` gives. */
export const FACES = {
  text: face("AsteriaText", "@expo-google-fonts/inter/600SemiBold/Inter_600SemiBold.ttf"),
  strong: face("AsteriaStrong", "@expo-google-fonts/inter/800ExtraBold/Inter_800ExtraBold.ttf"),
};

export type FaceName = keyof typeof FACES;

function face(family: string, file: string): Face {
  const path = resolve(file);
  let codePoints: ReadonlySet<number> | undefined;
  return {
    family,
    path,
    covers(character) {
      codePoints ??= readCodePoints(readFileSync(path));
      return codePoints.has(character.codePointAt(0) ?? 0);
    },
  };
}

/**
 * Reads a TrueType file's character map. Neither canvas tells whether a font has a glyph: they draw a box, or borrow
 * from whatever the host has installed.
 */
function readCodePoints(font: Buffer): Set<number> {
  const records = (start: number, count: number, bytes: number): number[] =>
    Array.from({ length: count }, (_, index) => start + index * bytes);

  const entry = records(12, font.readUInt16BE(4), 16).find((at) => font.toString("latin1", at, at + 4) === "cmap");
  if (entry === undefined) throw new Error("The font has no character map.");
  const cmap = font.readUInt32BE(entry + 8);
  // Format 12 lists all of Unicode as plain ranges, and both faces have it.
  const table = records(cmap + 4, font.readUInt16BE(cmap + 2), 8)
    .map((at) => cmap + font.readUInt32BE(at + 4))
    .find((at) => font.readUInt16BE(at) === 12);
  if (table === undefined) throw new Error("The font has no character map in format 12.");

  const codePoints = new Set<number>();
  for (const range of records(table + 16, font.readUInt32BE(table + 12), 12)) {
    for (let code = font.readUInt32BE(range); code <= font.readUInt32BE(range + 4); code++) codePoints.add(code);
  }
  return codePoints;
}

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

/** The files to try for one character of a name, best first. No font is read here. */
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
