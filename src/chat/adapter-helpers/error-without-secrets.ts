import { clip } from "./clip-and-paginate.js";

/** All of a chat library's error that may be logged. */
export interface SafeError {
  readonly name: string;
  readonly code?: string | number;
  readonly message: string;
}

/**
 * The libraries' errors carry the request and its URL, hence signing links and the bot's token. Their messages quote
 * them too, so whatever is in quotes or looks like a path is left out.
 */
export function safeError(error: unknown, token: string): SafeError {
  if (!(error instanceof Error)) return { name: "UnknownError", message: "something other than an error was thrown" };
  const message = error.message
    .replaceAll(token, "[hidden]")
    .replace(/(?<!\w)(["']).*?\1(?!\w)|\S*\/\S*/g, "[hidden]")
    .replace(/\s+/g, " ");
  const code = codeOf(error) ?? codeOf(error.cause);
  return { name: error.name, ...(code !== undefined && { code }), message: clip(message, 300) };
}

/** The same in one line, for the message of an error of our own. */
export function safeSummary(error: unknown, token: string): string {
  const { name, code, message } = safeError(error, token);
  const text = message || name;
  return code === undefined || text.includes(String(code)) ? text : `${text} (${code})`;
}

function codeOf(error: unknown): string | number | undefined {
  const code = error instanceof Error && "code" in error ? error.code : undefined;
  return typeof code === "string" || typeof code === "number" ? code : undefined;
}
