/** No name is shown at this length. Cutting first keeps a huge one cheap. */
const READ_CHARACTERS = 400;

/** Zero-width joiners, the emoji selector and the tags of flags: invisible, but they choose a neighbour's shape. */
const SHAPING = /\u200c|\u200d|\ufe0f|[\u{e0020}-\u{e007f}]/u;
const INVISIBLE = /[\p{C}\p{Default_Ignorable_Code_Point}]/gu;
/** The accents that belong to no script, with which names are piled up to spill over their neighbours. */
const PILE = /(?:[\u0300-\u036f]|[\u0483-\u0489]|[\u1ab0-\u1aff]|[\u1dc0-\u1dff]|[\u20d0-\u20e2]){2,}/gu;

const GRAPHEMES = new Intl.Segmenter("en", { granularity: "grapheme" });

function clean(name: string, keeps: (invisible: string) => boolean): string {
  return (
    name
      .slice(0, READ_CHARACTERS)
      // Turns the ornate alphabets that are popular in chat names into plain letters.
      .normalize("NFKC")
      // It also takes the vowel AM of Thai and Lao apart, which misplaces a tone mark before it.
      .replaceAll("\u0e4d\u0e32", "\u0e33")
      .replaceAll("\u0ecd\u0eb2", "\u0eb3")
      .replace(/[\p{White_Space}\u2800]/gu, " ")
      .replace(INVISIBLE, (invisible) => (keeps(invisible) ? invisible : ""))
      .replace(PILE, "")
      .replace(/((?:\p{M}\p{Cf}*){3})[\p{M}\p{Cf}]+/gu, "$1")
      .replace(/ +/g, " ")
      .trim()
  );
}

/** An untrusted name on one line, without controls, invisible characters or piles of accents. May be empty. */
export function tidyName(name: string, mostCharacters: number): string {
  const tidy = clean(name, () => false);
  const characters = [...tidy];
  if (characters.length <= mostCharacters) return tidy;
  const kept = characters.slice(0, mostCharacters - 1).join("");
  return `${kept.trimEnd()}…`;
}

/** Splits an untrusted name into graphemes. It is tidied, but keeps the joiners and selectors that shaping needs. */
export function charactersOf(name: string): string[] {
  const tidy = clean(name, (invisible) => SHAPING.test(invisible));
  // A combining mark with no letter before it is dropped.
  return Array.from(GRAPHEMES.segment(tidy), ({ segment }) => segment.replace(/^( ?)[\p{M}\p{Cf}]+/u, "$1")).filter(
    (character) => character !== "",
  );
}
