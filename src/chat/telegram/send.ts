import { setTimeout as sleep } from "node:timers/promises";
import { LRUCache } from "lru-cache";
import { type Outlet, type Part, sendParts } from "../adapting/fit-parts.js";
import type { Message } from "../message.js";
import { DeliveryMoved } from "../platform.js";
import type { Api } from "./api.js";
import { heirOf, objection, retryAfterMs } from "./errors.js";
import { markup } from "./markup.js";
import { keyboard, toParts } from "./payload.js";
import { isGroup, moveOf, type Place } from "./place.js";

const MAX_REPLY_WAIT_MS = 90_000;
const MAX_HALF_SENT_POSTS = 1000;

export interface Sender {
  /** Waits out a rate limit, because nothing else will try a reply again. */
  reply(place: Place, message: Message): Promise<void>;
  /**
   * Tried again with the same key, it sends only the parts that had not arrived. Rejects with `DeliveryMoved` if the
   * place has an heir, and with whatever `takeTurn` throws between two parts.
   */
  post(place: Place, message: Message, key: string, takeTurn?: () => void): Promise<void>;
}

/** `stopping` ends any wait for a rate limit. `onAnswer` hears of each message of a reply that has arrived. */
export function createSender(
  api: Api,
  botName: string,
  stopping: AbortSignal,
  onAnswer?: (place: Place) => void,
): Sender {
  const halfSent = new LRUCache<string, Part[]>({ max: MAX_HALF_SENT_POSTS });

  function outletTo(place: Place, send: Outlet["send"]): Outlet {
    return { fit: (part) => toParts(part, isGroup(place) ? botName : undefined), send, objection };
  }

  async function answer(place: Place, part: Part): Promise<void> {
    let reached = place;
    try {
      await request(api, place, part);
    } catch (error) {
      const chatId = heirOf(place, error);
      if (chatId === undefined) throw error;
      reached = { chatId };
      await request(api, reached, part);
    }
    onAnswer?.(reached);
  }

  return {
    async reply(place, message) {
      const outlet = outletTo(place, (part) => answer(place, part));
      const unsent = outlet.fit(message);
      let waitedMs = 0;
      while (unsent.length > 0) {
        try {
          await sendParts(unsent, outlet);
        } catch (error) {
          const waitMs = retryAfterMs(error);
          if (waitMs === undefined || waitedMs + waitMs > MAX_REPLY_WAIT_MS) throw error;
          waitedMs += Math.max(waitMs, 1000);
          await sleep(waitMs, undefined, { signal: stopping });
        }
      }
    },

    async post(place, message, key, takeTurn) {
      let hasSent = false;
      const outlet = outletTo(place, async (part) => {
        if (hasSent) takeTurn?.();
        await request(api, place, part);
        hasSent = true;
      });
      const resumed = halfSent.get(key);
      const unsent = resumed ?? outlet.fit(message);
      halfSent.delete(key);
      try {
        await sendParts(unsent, outlet);
      } catch (error) {
        if (hasSent || resumed) halfSent.set(key, unsent);
        const heirId = heirOf(place, error);
        throw heirId === undefined ? error : new DeliveryMoved(moveOf(place, heirId));
      }
    },
  };
}

async function request(api: Api, { chatId, topicId, replyToMessageId }: Place, part: Part): Promise<void> {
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
