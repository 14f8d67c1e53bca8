import type { BoardRefusal } from "./refusal.js";

/** A zip, as .xlsx, .ods and .numbers are, and the container of .xls. */
const WORKBOOK_MARKS = [
  [0x50, 0x4b, 0x03, 0x04],
  [0xd0, 0xcf, 0x11, 0xe0],
];

function startsWith(bytes: Uint8Array, mark: readonly number[]): boolean {
  return mark.every((byte, at) => bytes[at] === byte);
}

function decode(bytes: Uint8Array): string {
  // Without a byte-order mark, UTF-16 shows in the zero half of its first character.
  if (startsWith(bytes, [0xff, 0xfe]) || bytes[1] === 0) return new TextDecoder("utf-16le").decode(bytes);
  if (startsWith(bytes, [0xfe, 0xff]) || bytes[0] === 0) return new TextDecoder("utf-16be").decode(bytes);
  const text = new TextDecoder().decode(bytes);
  // Names and values are ASCII, which the code pages share, so a wrong guess here cannot change a pellet.
  const isLegacy = text.includes("\ufffd") && !startsWith(bytes, [0xef, 0xbb, 0xbf]);
  return isLegacy ? new TextDecoder("windows-1252").decode(bytes) : text;
}

/** The lines of a text file, in whichever encoding and with whichever line ends it was saved. */
export function decodeLines(bytes: Uint8Array): string[] | BoardRefusal {
  if (WORKBOOK_MARKS.some((mark) => startsWith(bytes, mark))) return { refused: "board-not-text", kind: "workbook" };
  const text = decode(bytes);
  if (text.includes("\0") || text.startsWith("%PDF")) return { refused: "board-not-text", kind: "binary" };
  // Invisible marks come along with pasted text. Two CRs come from writing CRLF through Windows' text mode.
  return text.replace(/[\u200b\u200e\u200f\u2060\ufeff]/g, "").split(/\r{0,2}\n|\r/);
}
