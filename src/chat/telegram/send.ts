import { setTimeout as sleep } from "node:timers/promises";
import { LRUCache } from "lru-cache";
import { type Part, type PartSender, sendParts } from "../adapter-helpers/send-message-parts.js";
import type { Message } from "../message.js";
import { DeliveryMoved } from "../platform-interface.js";
import type { TelegramApi } from "./api.js";
import { type ChatAddress, isGroup, moveOf } from "./chat-address.js";
import { rejectedElement, replacementChatId, retryAfterMs } from "./errors.js";
import { markup } from "./markup.js";
import { keyboard, toParts } from "./outgoing-message-payload.js";

const MAX_REPLY_WAIT_MS = 90_000;
const MAX_HALF_SENT_POSTS = 1000;

export interface Sender {
  /** Waits out a rate limit, because nothing else will try a reply again. */
  reply(address: ChatAddress, message: Message): Promise<void>;
  /**
   * Tried again with the same key, it sends only the parts that had not arrived. Rejects with `DeliveryMoved` if the
   * chat has been replaced, and with whatever `takeTurn` throws between two parts.
   */
  post(address: ChatAddress, message: Message, key: string, takeTurn?: () => void): Promise<void>;
}

/** `stopping` ends any wait for a rate limit. `onAnswer` hears of each message of a reply that has arrived. */
export function createSender(
  api: TelegramApi,
  botName: string,
  stopping: AbortSignal,
  onAnswer?: (address: ChatAddress) => void,
): Sender {
  const halfSent = new LRUCache<string, Part[]>({ max: MAX_HALF_SENT_POSTS });

  function partSenderFor(address: ChatAddress, send: PartSender["send"]): PartSender {
    return { fit: (part) => toParts(part, isGroup(address) ? botName : undefined), send, rejectedElement };
  }

  async function answer(address: ChatAddress, part: Part): Promise<void> {
    let reached = address;
    try {
      await request(api, address, part);
    } catch (error) {
      const chatId = replacementChatId(address, error);
      if (chatId === undefined) throw error;
      reached = { chatId };
      await request(api, reached, part);
    }
    onAnswer?.(reached);
  }

  return {
    async reply(address, message) {
      const partSender = partSenderFor(address, (part) => answer(address, part));
      const unsent = partSender.fit(message);
      let waitedMs = 0;
      while (unsent.length > 0) {
        try {
          await sendParts(unsent, partSender);
        } catch (error) {
          const waitMs = retryAfterMs(error);
          if (waitMs === undefined || waitedMs + waitMs > MAX_REPLY_WAIT_MS) throw error;
          waitedMs += Math.max(waitMs, 1000);
          await sleep(waitMs, undefined, { signal: stopping });
        }
      }
    },

    async post(address, message, key, takeTurn) {
      let hasSent = false;
      const partSender = partSenderFor(address, async (part) => {
        if (hasSent) takeTurn?.();
        await request(api, address, part);
        hasSent = true;
      });
      const resumed = halfSent.get(key);
      const unsent = resumed ?? partSender.fit(message);
      halfSent.delete(key);
      try {
        await sendParts(unsent, partSender);
      } catch (error) {
        if (hasSent || resumed) halfSent.set(key, unsent);
        const newChatId = replacementChatId(address, error);
        throw newChatId === undefined ? error : new DeliveryMoved(moveOf(address, newChatId));
      }
    },
  };
}

async function request(api: TelegramApi, address: ChatAddress, part: Part): Promise<void> {
  const { chatId, topicId, replyToMessageId } = address;
  const text = markup(part.text);
  const common = {
    chat_id: chatId,
    message_thread_id: topicId,
    reply_parameters:
      replyToMessageId === undefined ? undefined : { message_id: replyToMessageId, allow_sending_without_reply: true },
    parse_mode: "HTML" as const,
    reply_markup: keyboard(part.buttons),
  };
  if (part.image !== undefined) await api.sendImage({ ...common, caption: text }, part.image);
  else await api.call("sendMessage", { ...common, text, link_preview_options: { is_disabled: true } });
}
