import { plainSpan, type Span } from "../../text/formatted-text.js";

/** A span, or the address of a button that the platform would not take. */
export type Piece = Span | { readonly link: string };

/** How much of a platform's length limit a piece uses. */
export type Measure = (piece: Piece) => number;

const ELLIPSIS = "…";

export function plainPiece(piece: Piece): string {
  return typeof piece !== "string" && "link" in piece ? piece.link : plainSpan(piece);
}

/** Shortens to at most `max` UTF-16 units, ending in an ellipsis and never in half a character. */
export function clip(text: string, max: number): string {
  return text.length <= max ? text : head(text, max - ELLIPSIS.length) + ELLIPSIS;
}

/** Shortens a whole text to about `max` characters as read, so that no reply can flood a channel. */
export function clipPieces(pieces: readonly Piece[], max: number): Piece[] {
  const kept: Piece[] = [];
  let room = max;
  for (const piece of pieces) {
    const { length } = plainPiece(piece);
    if (length > room) return [...kept, cut(piece, room)?.[0] ?? "", ELLIPSIS];
    kept.push(piece);
    room -= length;
  }
  return kept;
}

/**
 * Divides a text into pages within `limit`, between lines where it can. It works on pieces, before any escaping, so no
 * cut can fall inside an escape or leave markup open.
 */
export function paginate(pieces: readonly Piece[], limit: number, measure: Measure): Piece[][] {
  const pages: Piece[][] = [];
  let page: Piece[] = [];
  let used = 0;
  for (const line of toLines(pieces)) {
    const runs = total(line, measure) <= limit ? [line] : line.flatMap((piece) => splitToFit(piece, limit, measure));
    for (const run of runs) {
      const size = total(run, measure);
      if (used + size > limit) {
        pages.push(page);
        page = [];
        used = 0;
      }
      page.push(...run);
      used += size;
    }
  }
  // Both platforms refuse a message of nothing but white space.
  return [...pages, page].filter((candidate) => candidate.some((piece) => plainPiece(piece).trim() !== ""));
}

export function total(pieces: readonly Piece[], measure: Measure): number {
  return pieces.reduce((sum, piece) => sum + measure(piece), 0);
}

export function inRows<T>(items: readonly T[], perRow: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / perRow) }, (_, row) =>
    items.slice(row * perRow, (row + 1) * perRow),
  );
}

/** Each line keeps its own line break. */
function toLines(pieces: readonly Piece[]): Piece[][] {
  const lines: Piece[][] = [[]];
  for (const piece of pieces) {
    for (const fragment of typeof piece === "string" ? piece.split(/(?<=\n)/) : [piece]) {
      lines.at(-1)?.push(fragment);
      if (typeof fragment === "string" && fragment.endsWith("\n")) lines.push([]);
    }
  }
  return lines;
}

/** Halves a piece until each part fits a page. */
function splitToFit(piece: Piece, limit: number, measure: Measure): Piece[][] {
  if (measure(piece) <= limit) return [[piece]];
  const text = plainPiece(piece);
  const middle = Math.ceil(text.length / 2);
  const gap = ["\n", " "].map((mark) => text.lastIndexOf(mark, middle) + 1).find((at) => at > middle / 2);
  const halves = text.length > 3 ? cut(piece, gap ?? middle) : undefined;
  return halves?.flatMap((half) => splitToFit(half, limit, measure)) ?? [[piece]];
}

function cut(piece: Piece, at: number): [Piece, Piece] | undefined {
  if (typeof piece !== "string" && "atMs" in piece) return undefined;
  const text = plainPiece(piece);
  const first = head(text, at);
  return [restyle(piece, first), restyle(piece, text.slice(first.length))];
}

/** Part of a command or link would do the wrong thing if tapped, so it becomes code. */
function restyle(piece: Piece, text: string): Piece {
  if (typeof piece === "string") return text;
  if ("bold" in piece) return { bold: text };
  return "user" in piece ? { user: text } : { code: text };
}

function head(text: string, units: number): string {
  return text.slice(0, units).replace(/[\ud800-\udbff]$/, "");
}
