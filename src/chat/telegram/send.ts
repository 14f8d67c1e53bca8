import { setTimeout as sleep } from "node:timers/promises";
import { type Outlet, type Part, sendParts } from "../fit-parts.js";
import type { Message } from "../message.js";
import type { Api } from "./api.js";
import { isUnknownTopic, migratedChatId, objection, retryAfterMs } from "./errors.js";
import { markup } from "./markup.js";
import { keyboard, toParts } from "./payload.js";
import { channelIdOf, isGroup, type Place } from "./place.js";

const MAX_REPLY_WAIT_MS = 90_000;
const MAX_HALF_SENT_POSTS = 100;

export interface Sender {
  /** Waits out a rate limit, because nothing else will try a reply again. */
  reply(place: Place, message: Message): Promise<void>;
  /** Tried again with the same key, it sends only the parts that had not arrived. */
  post(place: Place, message: Message, key: string): Promise<void>;
}

/** `stopping` ends any wait for a rate limit. */
export function createSender(api: Api, botName: string, stopping: AbortSignal): Sender {
  const supergroupIds = new Map<number, number>();
  const halfSent = new Map<string, Part[]>();

  async function send(place: Place, part: Part): Promise<void> {
    const supergroupId = supergroupIds.get(place.chatId);
    const { topicId, ...outsideTopic } = place;
    try {
      await request(api, supergroupId === undefined ? place : { chatId: supergroupId }, part);
    } catch (error) {
      const movedTo = migratedChatId(error);
      if (movedTo !== undefined && supergroupId === undefined) {
        supergroupIds.set(place.chatId, movedTo);
        return send(place, part);
      }
      if (topicId !== undefined && isUnknownTopic(error)) return send(outsideTopic, part);
      throw error;
    }
  }

  function outletTo(place: Place): Outlet {
    return {
      fit: (part) => toParts(part, isGroup(place) ? botName : undefined),
      send: (part) => send(place, part),
      objection,
    };
  }

  return {
    async reply(place, message) {
      const outlet = outletTo(place);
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

    async post(place, message, key) {
      const outlet = outletTo(place);
      const id = `${channelIdOf(place)} ${key}`;
      const whole = outlet.fit(message);
      const unsent = halfSent.get(id) ?? [...whole];
      halfSent.delete(id);
      try {
        await sendParts(unsent, outlet);
      } catch (error) {
        if (unsent[0] !== whole[0]) halfSent.set(id, unsent);
        for (const oldest of [...halfSent.keys()].slice(0, -MAX_HALF_SENT_POSTS)) halfSent.delete(oldest);
        throw error;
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
  if (part.image !== undefined) await api.sendPhoto({ ...common, caption: text }, part.image.png);
  else await api.call("sendMessage", { ...common, text, link_preview_options: { is_disabled: true } });
}
