// A message in a transaction's metadata, as CIP-20 lays it out.
import { list, map, record, text } from "../ledger/cbor-writer.js";

const LABEL = 674;
const MAX_LINE_BYTES = 64;

const fits = (line: string): boolean => Buffer.byteLength(line) <= MAX_LINE_BYTES;

/** A character as people see it stays whole, unless it is longer than a line: then its code points do. */
function wrapped(paragraph: string): string[] {
  const characters = [...new Intl.Segmenter().segment(paragraph)].flatMap(({ segment }) =>
    fits(segment) ? [segment] : [...segment],
  );
  const lines: string[] = [];
  let line = "";
  for (const character of characters) {
    if (!fits(line + character)) {
      lines.push(line);
      line = "";
    }
    line += character;
  }
  return [...lines, line];
}

/** The auxiliary data that carries the message. An empty message needs none. */
export function messageMetadata(message: string | undefined): string | undefined {
  if (!message) return undefined;
  const lines = message.split(/\r\n?|\n/).flatMap(wrapped);
  return record([[LABEL, map([[text("msg"), list(lines.map(text))]])]]);
}
