import type { Document, Message as Incoming, User } from "telegraf/types";
import { toAttachment } from "../adapter-helpers/download-attachment.js";
import { type Attachment, type Caller, mentionOf, type Person } from "../platform-interface.js";
import type { TelegramApi } from "./api.js";
import { type ChatAddress, channelIdOf, isGroup } from "./chat-address.js";

/** What it takes to ask Telegram more about a caller. */
export interface Lookup {
  readonly api: TelegramApi;
  /** Logs an error without its secrets. */
  warn(what: string): (error: unknown) => void;
}

export function callerOf(user: User, address: ChatAddress, lookup: Lookup, document?: Document): Caller {
  const { userId, displayName, handle } = personOf(user);
  return {
    platform: "telegram",
    userId,
    displayName,
    handle,
    channelId: channelIdOf(address),
    isModerator: async () => isGroup(address) && isAdmin(user, address, lookup),
    attachment: document && attachmentOf(document, lookup),
    ...(isGroup(address) && { communityId: String(address.chatId) }),
  };
}

/** The file that a message carries, or else the one in the message that it replies to. */
export function documentOf(message: Incoming.TextMessage | Incoming.DocumentMessage): Document | undefined {
  const carrier = "document" in message ? message : message.reply_to_message;
  // Telegram sends a GIF as a document too.
  return carrier && "document" in carrier && !("animation" in carrier) ? carrier.document : undefined;
}

/** Not by `getChatMember`, which is guaranteed to work only where the bot is an admin itself. */
async function isAdmin({ id }: User, { chatId }: ChatAddress, { api, warn }: Lookup): Promise<boolean> {
  try {
    const admins = await api.call("getChatAdministrators", { chat_id: chatId });
    return admins.some(({ user, status }) => user.id === id && (status === "creator" || status === "administrator"));
  } catch (error) {
    warn("Could not ask Telegram who is an admin")(error);
    return false;
  }
}

function attachmentOf({ file_id, file_size }: Document, { api, warn }: Lookup): Attachment {
  const locate = async () => api.fileUrl((await api.call("getFile", { file_id })).file_path);
  return toAttachment({ sizeBytes: file_size, locate }, warn("Could not download a file from Telegram"));
}

/** What may stand between a command and the person whom it is for: a small word, or the amount. */
const BEFORE_THE_PERSON = /^\s*\/\S+\s+(?:[₳\p{Nd}][\p{Nd}.,\s]*(?:ada\s+|₳\s+)?)?(?:to\s+|person:\s*)?$/iu;

function personOf(user: User): Person {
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
