import type { Message as Incoming, User } from "telegraf/types";
import { mentionOf } from "../dispatch/people.js";
import type { Person } from "../platform.js";

/** What may stand between a command and the person whom it is for: a small word, or the amount. */
const BEFORE_THE_PERSON = /^\s*\/\S+\s+(?:[₳\p{Nd}][\p{Nd}.,\s]*(?:ada\s+|₳\s+)?)?(?:to\s+|person:\s*)?$/iu;

export function personOf(user: User): Person {
  return {
    userId: String(user.id),
    displayName: [user.first_name, user.last_name].filter(Boolean).join(" "),
    handle: user.username,
    isBot: user.is_bot,
  };
}

/** Who wrote the message that this one answers. */
export function repliedToIn({ reply_to_message: earlier }: Incoming.CommonMessage): Person | undefined {
  // In a forum every message counts as a reply to the one that opened its topic.
  if (!earlier?.from || "forum_topic_created" in earlier) return undefined;
  return { ...personOf(earlier.from), ...(earlier.sender_chat && { isBot: true }) };
}

/**
 * Someone who is picked from Telegram's list and has no username shows in the text by their name alone. This gives the
 * text with a mention in its place. A name further on is part of the writer's own words, and stays.
 */
export function withMention({ text, entities = [] }: Incoming.TextMessage): { text: string; people: Person[] } {
  const mention = entities.find((entity) => entity.type === "text_mention");
  if (!mention || !BEFORE_THE_PERSON.test(text.slice(0, mention.offset))) return { text, people: [] };
  const person = personOf(mention.user);
  return {
    text: `${text.slice(0, mention.offset)}${mentionOf(person.userId)} ${text.slice(mention.offset + mention.length).replace(/^[,:]?\s*/, "")}`,
    people: [person],
  };
}
