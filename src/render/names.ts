import { FACES, type FaceName } from "./fonts.js";

/** No name is shown at this length. Cutting first keeps a huge one cheap. */
const READ_CHARACTERS = 400;

/** An untrusted name on one line, without controls, invisible characters or piles of accents. May be empty. */
export function tidyName(name: string, mostCharacters: number): string {
  const tidy = name
    .slice(0, READ_CHARACTERS)
    // Turns the ornate alphabets that are popular in chat names into plain letters.
    .normalize("NFKC")
    .replace(/[\p{White_Space}\u2800]/gu, " ")
    .replace(/[\p{C}\p{Default_Ignorable_Code_Point}]/gu, "")
    .replace(/(\p{M}{2})\p{M}+/gu, "$1")
    .replace(/ +/g, " ")
    .trim();
  const characters = [...tidy];
  return characters.length > mostCharacters
    ? `${characters
        .slice(0, mostCharacters - 1)
        .join("")
        .trimEnd()}…`
    : tidy;
}

export interface DrawableName {
  readonly text: string;
  readonly face: FaceName;
}

/** As much of a name as one shipped font can draw, or nothing if too little is left to know it by. */
export function drawableName(name: string | undefined, preferred: FaceName): DrawableName | undefined {
  // Emoji go even where a font has them, because Pango would take them from the host's emoji font.
  const wanted = tidyName(name ?? "", 64).replace(/[\p{M}\p{Extended_Pictographic}\p{Emoji_Presentation}]/gu, "");
  const drawnIn = (face: FaceName): DrawableName => ({
    text: [...wanted].filter(FACES[face].covers).join("").replace(/ +/g, " ").trim(),
    face,
  });
  const [first, second] = [drawnIn(preferred), drawnIn("fallback")];
  const best = letters(second.text) > letters(first.text) ? second : first;
  return letters(best.text) >= Math.max(1, letters(wanted) / 2) ? best : undefined;
}

function letters(text: string): number {
  return text.match(/[\p{L}\p{N}]/gu)?.length ?? 0;
}
