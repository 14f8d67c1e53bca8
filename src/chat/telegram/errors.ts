import { TelegramError } from "telegraf";
import type { Objection } from "../fit-parts.js";
import { DeliveryDelayed, DeliveryRefused } from "../platform.js";
import { safeSummary } from "../safe-error.js";

const DEFAULT_RETRY_SECONDS = 5;

export function hasCode(error: unknown, ...codes: readonly number[]): error is TelegramError {
  return error instanceof TelegramError && codes.includes(error.code);
}

/** Telegram answers 404 to a token of the wrong shape. */
export function isBadToken(error: unknown): boolean {
  return hasCode(error, 401, 404);
}

export function isUnknownTopic(error: unknown): boolean {
  return hasCode(error, 400) && /thread not found|TOPIC_DELETED/i.test(error.description);
}

/** The new id of a group that has become a supergroup. */
export function migratedChatId(error: unknown): number | undefined {
  return hasCode(error, 400) ? error.parameters?.migrate_to_chat_id : undefined;
}

export function retryAfterMs(error: unknown): number | undefined {
  return hasCode(error, 429) ? (error.parameters?.retry_after ?? DEFAULT_RETRY_SECONDS) * 1000 : undefined;
}

export function objection(error: unknown): Objection | undefined {
  if (!hasCode(error, 400, 403)) return undefined;
  if (/URL/.test(error.description)) return "link";
  return /photo|image/i.test(error.description) ? "image" : undefined;
}

/** What `post` rejects with. It has no `cause`, because the library's error holds the message that was sent. */
export function deliveryError(error: unknown, token: string): Error {
  const waitMs = retryAfterMs(error);
  if (waitMs !== undefined) return new DeliveryDelayed(waitMs);
  const summary = safeSummary(error, token);
  if (hasCode(error, 400, 403)) return new DeliveryRefused(`Telegram: ${summary}`);
  return new Error(`Telegram did not take the message: ${summary}`);
}

export function startError(error: unknown, token: string): Error {
  if (isBadToken(error)) return new Error("Telegram refused TELEGRAM_TOKEN. Copy it again from @BotFather.");
  return new Error(
    `Could not start on Telegram: ${safeSummary(error, token)}. Check the network and TELEGRAM_API_URL.`,
  );
}
