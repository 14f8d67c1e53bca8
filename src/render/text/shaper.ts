// Turns text into outlines with HarfBuzz, so that both canvases draw the same shapes and neither asks the host for a
// font. It is imported only once a name needs it.

import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import type { Bidi } from "bidi-js";
import * as harfbuzz from "harfbuzzjs";
import decompress from "woff2-encoder/decompress";
import { type FaceName, filesFor } from "./fonts.js";
import type { GlyphShape, Outline } from "./glyph-outlines.js";

// Its types describe an ES module, and its main file is not one.
const createBidi: () => Bidi = createRequire(import.meta.url)("bidi-js");
const bidi = createBidi();

const WEIGHT = 700;
/** They steer the shaping and have no glyph of their own. */
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;

interface Typeface {
  readonly font: harfbuzz.Font;
  readonly unitsPerEm: number;
  /** Empty but for emoji. */
  readonly palette: readonly string[];
}

/** One grapheme, with a font that can draw all of it. */
export interface FontGrapheme {
  readonly text: string;
  readonly typeface: Typeface;
}

// At most every shipped file, once.
const typefaces = new Map<string, Promise<Typeface>>();

async function readTypeface(path: string): Promise<Typeface> {
  const file = await readFile(path);
  const face = new harfbuzz.Face(new harfbuzz.Blob(path.endsWith(".woff2") ? await decompress(file) : file));
  const font = new harfbuzz.Font(face);
  font.setVariations([new harfbuzz.Variation("wght", WEIGHT)]);
  const colours = face.getColorPalettes()[0]?.colors ?? [];
  const palette = colours.map(({ red, green, blue, alpha }) => `rgba(${red}, ${green}, ${blue}, ${alpha / 255})`);
  return { font, unitsPerEm: face.upem, palette };
}

/** Finds a font for one character of a name, without its marks if need be. Nothing if no shipped font has it. */
export async function graphemeOf(text: string, name: string, face: FaceName): Promise<FontGrapheme | undefined> {
  const visible = [...text.replace(INVISIBLE, "")];
  for await (const path of filesFor(text, name, face)) {
    const reading = typefaces.get(path) ?? readTypeface(path);
    typefaces.set(path, reading);
    const typeface = await reading;
    if (visible.every((one) => typeface.font.nominalGlyph(one.codePointAt(0) ?? 0))) return { text, typeface };
  }
  const bare = text.replace(/\p{M}/gu, "");
  return bare === text || bare === "" ? undefined : graphemeOf(bare, name, face);
}

interface Stretch extends FontGrapheme {
  /** Odd where it runs from right to left. */
  readonly level: number;
  /** Its place from the left. */
  readonly rank: number;
}

/** Runs of one font and one direction, from left to right. */
function stretchesOf(letters: readonly FontGrapheme[]): Stretch[] {
  // bidi-js reads UTF-16 units, and would take the halves of an emoji for left-to-right letters.
  const bases = letters.map(({ text }) => (/^[\u{10000}-\u{10ffff}]/u.test(text) ? "\ufffc" : text.charAt(0))).join("");
  const embedding = bidi.getEmbeddingLevels(bases);
  const order = bidi.getReorderedIndices(bases, embedding);
  const stretches: Stretch[] = [];
  for (const [index, { text, typeface }] of letters.entries()) {
    const [last, level] = [stretches.at(-1), embedding.levels[index] ?? 0];
    if (last?.typeface === typeface && last.level === level)
      stretches.splice(-1, 1, { ...last, text: last.text + text });
    else stretches.push({ text, typeface, level, rank: order.indexOf(index) });
  }
  return stretches.sort((a, b) => a.rank - b.rank);
}

/** Joins, reorders and places the letters as their scripts ask. */
export function outlineOf(letters: readonly FontGrapheme[]): Outline {
  const shapes: GlyphShape[] = [];
  let widthEm = 0;
  for (const { text, typeface, level } of stretchesOf(letters)) {
    const { font, unitsPerEm, palette } = typeface;
    const buffer = new harfbuzz.Buffer();
    buffer.addText(text);
    buffer.setDirection(level % 2 === 1 ? harfbuzz.Direction.RTL : harfbuzz.Direction.LTR);
    buffer.setFlags(harfbuzz.BufferFlag.REMOVE_DEFAULT_IGNORABLES | harfbuzz.BufferFlag.DO_NOT_INSERT_DOTTED_CIRCLE);
    buffer.guessSegmentProperties();
    harfbuzz.shape(font, buffer);
    for (const { codepoint: glyph, xAdvance = 0, xOffset = 0, yOffset = 0 } of buffer.getGlyphInfosAndPositions()) {
      // Glyph 0 is the empty box.
      if (glyph === 0) continue;
      const origin = { x: widthEm + xOffset / unitsPerEm, y: yOffset / unitsPerEm };
      const layers = palette.length > 0 ? font.face.getGlyphColorLayers(glyph) : [];
      for (const layer of layers.length > 0 ? layers : [{ glyph, colorIndex: undefined }]) {
        const colour = layer.colorIndex === undefined ? undefined : palette[layer.colorIndex];
        shapes.push({ origin, unitsPerEm, colour, path: () => font.glyphToJson(layer.glyph) });
      }
      widthEm += xAdvance / unitsPerEm;
    }
  }
  return { widthEm, shapes };
}
