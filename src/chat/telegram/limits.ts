import type { Limits, Rate } from "../platform.js";
import { fitsCaption } from "./payload.js";
import { isGroup, type Place, placeOf } from "./place.js";

/**
 * The rates that answers use up as well as posts. Telegram lets a short burst exceed a chat's one message a second, so
 * an answer does not make a post wait for that.
 */
export function sharedRates(place: Place): Rate[] {
  return [
    ...(isGroup(place) ? [{ scope: `telegram group ${place.chatId}`, most: 20, perMs: 60_000 }] : []),
    { scope: "telegram", most: 30, perMs: 1000 },
  ];
}

/** From Telegram's FAQ for bots. A group's topics are all one chat. */
export const LIMITS: Limits = {
  rates(to) {
    const place = placeOf(to);
    return place ? [{ scope: `telegram chat ${place.chatId}`, most: 1, perMs: 1000 }, ...sharedRates(place)] : [];
  },
  fits: fitsCaption,
};
