const FULL_WIDTH_OFFSET = 0xfee0;
const DIGIT = /\p{Nd}/u;

/** Unicode lays every script's digits out as runs from 0 to 9, so a digit's value is its place in its run. */
function digitValue(digit: string): string {
  const code = digit.codePointAt(0) ?? 0;
  let first = code;
  while (DIGIT.test(String.fromCodePoint(first - 1))) first--;
  return String((code - first) % 10);
}

/**
 * Undoes what keyboards and autocorrect do to a command: other dashes, digits and spaces, full-width forms and
 * invisible marks. Not NFKC, which would read `12²` as 122.
 */
export function normalise(text: string): string {
  return text
    .replace(/[\u200b\u200e\u200f\u061c\u202a-\u202e\u2060\u2066-\u2069\ufeff\u00ad]/g, "")
    .replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - FULL_WIDTH_OFFSET))
    .replace(/[\u2010-\u2015\u2212\ufe58\ufe63]|\u30fc(?=\p{Nd})/gu, "-")
    .replace(/[\u3001\u060c]/g, ",")
    .replace(/\p{Nd}/gu, digitValue)
    .replace(/\s+/g, " ")
    .trim();
}
