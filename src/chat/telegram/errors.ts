import { TelegramError } from "telegraf";
import { safeSummary } from "../adapter-helpers/error-without-secrets.js";
import type { RejectedElement } from "../adapter-helpers/send-message-parts.js";
import { DeliveryDelayed, DeliveryMoved, DeliveryRefused } from "../platform-interface.js";
import type { ChatAddress } from "./chat-address.js";

const DEFAULT_RETRY_SECONDS = 5;

// Telegram has no codes for these, only words. Those that match neither cost one post, and never a follow.
const GONE = /kicked|blocked|not a member|deactivated|chat was deleted|chat not found|can't initiate/i;
const FORBIDDEN = /rights|WRITE_FORBIDDEN|CHAT_RESTRICTED|TOPIC_CLOSED/i;

export function hasCode(error: unknown, ...codes: readonly number[]): error is TelegramError {
  return error instanceof TelegramError && codes.includes(error.code);
}

/** Telegram answers 404 to a token of the wrong shape. */
export function isBadToken(error: unknown): boolean {
  return hasCode(error, 401, 404);
}

/** The chat that takes over from a group that has become a supergroup, or from a topic that was deleted. */
export function replacementChatId({ chatId, topicId }: ChatAddress, error: unknown): number | undefined {
  if (!hasCode(error, 400)) return undefined;
  const isTopicGone = topicId !== undefined && /thread.not.found|TOPIC_DELETED/i.test(error.description);
  return error.parameters?.migrate_to_chat_id ?? (isTopicGone ? chatId : undefined);
}

export function retryAfterMs(error: unknown): number | undefined {
  return hasCode(error, 429) ? (error.parameters?.retry_after ?? DEFAULT_RETRY_SECONDS) * 1000 : undefined;
}

export function rejectedElement(error: unknown): RejectedElement | undefined {
  if (!hasCode(error, 400, 403)) return undefined;
  if (/URL/.test(error.description)) return "link";
  return /photo|image|animation|\bgifs?\b|SEND_GIFS|document/i.test(error.description) ? "image" : undefined;
}

/** What `post` rejects with. It has no `cause`, because the library's error holds the message that was sent. */
export function deliveryError(error: unknown, token: string): Error {
  if (error instanceof DeliveryDelayed || error instanceof DeliveryMoved) return error;
  const waitMs = retryAfterMs(error);
  if (waitMs !== undefined) return new DeliveryDelayed(waitMs);
  const summary = safeSummary(error, token);
  if (!hasCode(error, 400, 403)) return new Error(`Telegram did not take the message: ${summary}`);
  if (GONE.test(error.description)) return new DeliveryRefused(`Telegram: ${summary}`, "for-good");
  return new DeliveryRefused(`Telegram: ${summary}`, FORBIDDEN.test(error.description) ? "until-allowed" : undefined);
}

export function startError(error: unknown, token: string): Error {
  if (isBadToken(error)) return new Error("Telegram refused TELEGRAM_TOKEN. Copy it again from @BotFather.");
  return new Error(
    `Could not start on Telegram: ${safeSummary(error, token)}. Check the network and TELEGRAM_API_URL.`,
  );
}
