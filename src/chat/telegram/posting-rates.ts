import type { Limits, Rate } from "../platform-interface.js";
import { addressOf, type ChatAddress, isGroup } from "./chat-address.js";
import { fitsCaption } from "./outgoing-message-payload.js";

/**
 * The rates that answers use up as well as posts. Telegram lets a short burst exceed a chat's one message a second, so
 * an answer does not make a post wait for that.
 */
export function sharedRates(address: ChatAddress): Rate[] {
  return [
    ...(isGroup(address) ? [{ scope: `telegram group ${address.chatId}`, most: 20, perMs: 60_000 }] : []),
    { scope: "telegram", most: 30, perMs: 1000 },
  ];
}

/** From Telegram's FAQ for bots. A group's topics are all one chat. */
export const LIMITS: Limits = {
  rates(to) {
    const address = addressOf(to);
    return address ? [{ scope: `telegram chat ${address.chatId}`, most: 1, perMs: 1000 }, ...sharedRates(address)] : [];
  },
  fits: fitsCaption,
};
