import { type Logger, pino } from "pino";
import { API_KEY_PREFIX } from "../../store/api-keys.js";
import type { Settings } from "./settings.js";

const API_KEY = new RegExp(`${API_KEY_PREFIX}[0-9a-f]{16,}`, "gi");

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Errors of the chat and chain libraries carry whole requests, so nothing but these fields is kept. */
function describeError(error: unknown): object {
  return error instanceof Error
    ? { name: error.name, message: error.message, stack: error.stack }
    : { message: String(error) };
}

/** Blanks every token, API key, signing link and password of an address in a text. */
export function scrubber(settings: Settings): (text: string) => string {
  const { DISCORD_TOKEN, TELEGRAM_TOKEN, BLOCKFROST_PROJECT_ID, BLOCKFROST_WEBHOOK_TOKEN } = settings;
  const secrets = [DISCORD_TOKEN, TELEGRAM_TOKEN, BLOCKFROST_PROJECT_ID, BLOCKFROST_WEBHOOK_TOKEN];
  // As it is, as in an address, and as in a JSON string.
  const encodings = secrets.flatMap((secret) =>
    secret ? [...new Set([secret, encodeURIComponent(secret), JSON.stringify(secret).slice(1, -1)])] : [],
  );
  return (text) =>
    encodings
      .reduce((clean, secret) => clean.replaceAll(secret, "[secret]"), text)
      .replace(/(?<=:\/\/)[^\s/@"\\]+@/g, "[secret]@")
      .replace(API_KEY, "[secret]")
      .replace(/eyJ[\w-]{8,512}\.[\w-]+\.[\w-]*/g, "[secret]")
      .replace(/(\/|%2F)sign\1[\w-]{16,}/gi, "/sign/[secret]");
}

/** JSON lines. Each is scrubbed on its way out, whoever wrote it. */
export function createLog(settings: Settings, write: (line: string) => void): Logger {
  const scrub = scrubber(settings);
  return pino(
    {
      level: settings.LOG_LEVEL,
      base: undefined,
      timestamp: pino.stdTimeFunctions.isoTime,
      serializers: { err: describeError },
    },
    { write: (line) => write(scrub(line)) },
  );
}
