import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

export interface Face {
  /** A name of our own, so that no font installed on the host can answer to it. */
  readonly family: string;
  readonly path: string;
  /** Whether the file has a glyph for this character. */
  readonly covers: (character: string) => boolean;
}

const { resolve } = createRequire(import.meta.url);

/** What the canvases draw text with. A name that needs more is shaped from the files of font-files.ts. */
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
