// What keeps a well-formed message from reaching a chat. Telegram documents few of these descriptions: the rest are as
// other bots' authors report them.
import { createRateWindow, Refusal } from "../local-api.js";

export const refusal = (error_code, description, parameters?) =>
  new Refusal(error_code, { ok: false, error_code, description, parameters });

export function checkReach(chat, { message_thread_id, photo, animation, text }) {
  if (!chat) throw refusal(400, "Bad Request: chat not found");
  if (chat.blocked) throw refusal(403, "Forbidden: bot was blocked by the user");
  if (chat.kicked) throw refusal(403, `Forbidden: bot was kicked from the ${chat.type} chat`);
  if (chat.deleted) throw refusal(403, "Forbidden: the group chat was deleted");
  if (!chat.opened) throw refusal(403, "Forbidden: bot can't initiate conversation with a user");
  if (chat.migratedTo) {
    const parameters = { migrate_to_chat_id: chat.migratedTo };
    throw refusal(400, "Bad Request: group chat was upgraded to a supergroup chat", parameters);
  }
  if (message_thread_id !== undefined && !chat.topics.includes(message_thread_id)) {
    throw refusal(400, "Bad Request: message thread not found");
  }
  if (chat.closedTopics?.includes(message_thread_id)) throw refusal(400, "Bad Request: TOPIC_CLOSED");
  if (photo && (chat.muted || !chat.canSendPhotos)) {
    throw refusal(400, "Bad Request: not enough rights to send photos to the chat");
  }
  if (animation && (chat.muted || chat.canSendGifs === false)) {
    throw refusal(400, "Bad Request: not enough rights to send animations to the chat");
  }
  if (text && chat.muted) throw refusal(400, "Bad Request: not enough rights to send text messages to the chat");
}

/** Thirty messages a second in all, one a second in a chat, and twenty a minute in a group, whatever their topics. */
export function createTelegramRates() {
  const [overall, chat, group] = [createRateWindow(30, 1000), createRateWindow(1, 1000), createRateWindow(20, 60_000)];
  return (chatId, nowMs) => {
    const wait = overall("all", nowMs) ?? chat(chatId, nowMs) ?? (chatId < 0 ? group(chatId, nowMs) : undefined);
    if (wait) throw refusal(429, `Too Many Requests: retry after ${Math.ceil(wait)}`, { retry_after: Math.ceil(wait) });
  };
}
