import type { Piece } from "../adapter-helpers/clip-and-paginate.js";
import { isWebUrl } from "../adapter-helpers/send-message-parts.js";

/** Inline marks; a colon that could begin a link or emoji; a dash or full stop that could begin a list. */
const MARKS = /[\\*_~`|<>[\]#@]|:(?!\s)|-(?![\p{L}\d])|(?<=^\s*\d*)\.(?!\S)/gmu;

/** Discord finds invitations such as `discord.gg/x` with no scheme, so a user's text keeps no bare punctuation. */
const ASCII_PUNCTUATION = /[!-/:-@[-`{-~]/g;

/** Discord markdown that shows the pieces as they are written. */
export function markup(pieces: readonly Piece[]): string {
  return pieces.map(markupPiece).join("");
}

export function markupPiece(piece: Piece): string {
  if (typeof piece === "string") return literal(piece);
  if ("bold" in piece) return piece.bold.trim() === "" ? piece.bold : `**${literal(piece.bold)}**`;
  if ("code" in piece) return code(piece.code);
  if ("user" in piece) return inert(piece.user);
  if ("command" in piece) return code(`/${piece.command}`);
  if ("link" in piece) return isWebUrl(piece.link) ? `<${piece.link}>` : code(piece.link);
  return `<t:${Math.floor(piece.atMs / 1000)}:f>`;
}

function literal(text: string): string {
  return text.replace(MARKS, "\\$&");
}

function inert(text: string): string {
  return text.replace(ASCII_PUNCTUATION, "\\$&");
}

/** Nothing can be escaped inside code, so text with a backtick gives up the typeface. */
function code(text: string): string {
  if (text.includes("`") || text.trim() === "") return inert(text);
  return text.includes("\n") ? `\`\`\`\n${text}\`\`\`` : `\`${text}\``;
}
