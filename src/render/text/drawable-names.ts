import { LRUCache } from "lru-cache";
import { charactersOf } from "../tidy-names.js";
import { EMOJI, FACES, type FaceName } from "./fonts.js";
import type { Outline } from "./glyph-outlines.js";
import type { FontGrapheme } from "./shaper.js";

/** No more of a name than this fits anywhere on a picture. */
const MOST_CHARACTERS = 64;
/** Tidying and shaping a name is slow, and the same pilots lead in picture after picture. */
const KEPT_NAMES = 256;

/** As much of a name as the shipped fonts can draw. */
export interface DrawableName {
  readonly characters: readonly string[];
  /** Shapes the first characters, with an ellipsis if they are not all. Absent where the canvas's own font will do. */
  readonly outline?: (shown: number) => Outline;
}

/** Finds a prepared name. Gives nothing if too few of its characters can be drawn to recognise it. */
export type NameLookup = (name: string, face: FaceName) => DrawableName | undefined;

// The shipped fonts do not change while the process runs.
const known = new LRUCache<string, Promise<DrawableName | undefined>>({ max: KEPT_NAMES });
const knownPlain = new LRUCache<string, { readonly drawable: DrawableName | undefined }>({ max: KEPT_NAMES });

/**
 * Reads the fonts that these names need, so that a picture can then be laid out without waiting. Any other name can be
 * drawn only if it needs none. `yieldToOthers` is awaited after each name.
 */
export async function prepareNames(
  names: Readonly<Record<FaceName, readonly (string | undefined)[]>>,
  yieldToOthers?: () => Promise<void>,
): Promise<NameLookup> {
  const shaped = new Map<string, DrawableName | undefined>();
  for (const face of ["text", "strong"] as const) {
    for (const name of new Set(names[face])) {
      if (name === undefined) continue;
      const key = `${face} ${name}`;
      const drawable = known.get(key) ?? Promise.resolve(plainName(name, face) ?? shapedName(name, face));
      known.set(key, drawable);
      drawable.catch(() => known.delete(key));
      shaped.set(key, await drawable);
      await yieldToOthers?.();
    }
  }
  return (name, face) => {
    const key = `${face} ${name}`;
    if (shaped.has(key)) return shaped.get(key);
    const plain = knownPlain.get(key) ?? { drawable: plainName(name, face) };
    knownPlain.set(key, plain);
    return plain.drawable;
  };
}

const wantedOf = (name: string): string[] => charactersOf(name).slice(0, MOST_CHARACTERS);

/** Counts the letters, digits and emoji, but not spaces or punctuation. */
function weight(characters: readonly string[]): number {
  return characters.filter((character) => /[\p{L}\p{N}]/u.test(character) || EMOJI.test(character)).length;
}

function plainName(name: string, face: FaceName): DrawableName | undefined {
  const characters = wantedOf(name);
  // An emoji is never plain, even where the font has it, because Pango would take it from the host's emoji font.
  const isPlain = (character: string): boolean =>
    character.length === 1 && !EMOJI.test(character) && FACES[face].covers(character);
  return characters.every(isPlain) && weight(characters) > 0 ? { characters } : undefined;
}

async function shapedName(name: string, face: FaceName): Promise<DrawableName | undefined> {
  const wanted = wantedOf(name);
  if (weight(wanted) === 0) return undefined;
  const { graphemeOf, outlineOf } = await import("./shaper.js");
  const found: FontGrapheme[] = [];
  for (const character of wanted) {
    const letter = await graphemeOf(character, name, face);
    if (letter && (letter.text !== " " || (found.at(-1)?.text ?? " ") !== " ")) found.push(letter);
  }
  const trimmed = (letters: FontGrapheme[]): FontGrapheme[] =>
    letters.at(-1)?.text === " " ? letters.slice(0, -1) : letters;
  const letters = trimmed(found);
  const characters = letters.map(({ text }) => text);
  if (weight(characters) < weight(wanted) / 2) return undefined;

  const ellipsis = await graphemeOf("…", name, face);
  const outlines = new Map<number, Outline>();
  return {
    characters,
    outline(shown) {
      const cut = shown < letters.length && ellipsis ? [...trimmed(letters.slice(0, shown)), ellipsis] : letters;
      const outline = outlines.get(shown) ?? outlineOf(cut);
      outlines.set(shown, outline);
      return outline;
    },
  };
}
