import type { Document, Message as Incoming, User } from "telegraf/types";
import { toAttachment } from "../adapting/download.js";
import type { Attachment, Caller } from "../platform.js";
import type { Api } from "./api.js";
import { personOf } from "./people.js";
import { channelIdOf, isGroup, type Place } from "./place.js";

/** What it takes to ask Telegram more about a caller. */
export interface Lookup {
  readonly api: Api;
  /** Logs an error without its secrets. */
  warn(what: string): (error: unknown) => void;
}

export function callerOf(user: User, place: Place, lookup: Lookup, document?: Document): Caller {
  const { userId, displayName, handle } = personOf(user);
  return {
    platform: "telegram",
    userId,
    displayName,
    handle,
    channelId: channelIdOf(place),
    isModerator: async () => isGroup(place) && isAdmin(user, place, lookup),
    attachment: document && attachmentOf(document, lookup),
    ...(isGroup(place) && { communityId: String(place.chatId) }),
  };
}

/** The file that a message carries, or else the one in the message that it replies to. */
export function documentOf(message: Incoming.TextMessage | Incoming.DocumentMessage): Document | undefined {
  const carrier = "document" in message ? message : message.reply_to_message;
  // Telegram sends a GIF as a document too.
  return carrier && "document" in carrier && !("animation" in carrier) ? carrier.document : undefined;
}

/** Not by `getChatMember`, which is guaranteed to work only where the bot is an admin itself. */
async function isAdmin({ id }: User, { chatId }: Place, { api, warn }: Lookup): Promise<boolean> {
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
