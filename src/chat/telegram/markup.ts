import { formatUtc } from "../../text/formatted-text.js";
import type { Piece } from "../adapter-helpers/clip-and-paginate.js";

/** Telegram HTML that shows the pieces as they are written. */
export function markup(pieces: readonly Piece[]): string {
  return pieces.map(markupPiece).join("");
}

function markupPiece(piece: Piece): string {
  if (typeof piece === "string") return escapeHtml(piece);
  if ("bold" in piece) return tag("b", piece.bold);
  if ("code" in piece) return tag(piece.code.includes("\n") ? "pre" : "code", piece.code);
  // Telegram finds mentions, links and commands by itself, everywhere but in code.
  if ("user" in piece) return tag("code", piece.user);
  // Tapping a command sends its first word alone, while tapping code copies all of it.
  if ("command" in piece)
    return /^[\w@]+$/.test(piece.command) ? `/${piece.command}` : tag("code", `/${piece.command}`);
  if ("link" in piece) return isDetectable(piece.link) ? escapeHtml(piece.link) : tag("code", piece.link);
  return formatUtc(piece.atMs);
}

/** Telegram makes no link of a host without a dot, so such an address is better as code that a tap copies. */
function isDetectable(url: string): boolean {
  return /^https?:\/\/[^/\s]+\.[^/\s]/i.test(url);
}

function tag(name: string, text: string): string {
  return text === "" ? "" : `<${name}>${escapeHtml(text)}</${name}>`;
}

function escapeHtml(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}
