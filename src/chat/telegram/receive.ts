import type { CallbackQuery, Message as Incoming, Update, User } from "telegraf/types";
import { lines, plain } from "../../text/formatted-text.js";
import { addressedTo, anonymousSender } from "../../words/chat-platform-notes.js";
import { personOption } from "../command-definition.js";
import type { Message, Reply } from "../message.js";
import type { Caller, ChannelMove, Chat } from "../platform-interface.js";
import type { TelegramApi } from "./api.js";
import { type ChatAddress, isGroup, moveOf } from "./chat-address.js";
import { isOurs, readCommand, type TypedCommand } from "./command-menu-and-parsing.js";
import { hasCode } from "./errors.js";
import { callerOf, documentOf, type Lookup, repliedToIn, withMention } from "./read-incoming-message.js";
import type { Sender } from "./send.js";

/** Telegram keeps a day's messages for a bot that is down. By then the board is not the one their senders saw. */
const STALE_AFTER_MS = 5 * 60_000;
const MAX_CALLBACK_ANSWER_CHARS = 200;
const BUTTON_ID = /^[\w-]{1,64}$/;

export interface Adapter extends Lookup {
  readonly chat: Chat;
  readonly sender: Sender;
  readonly botName: string;
}

/** A message with words in it. Those of a document are its caption. */
type Written = Incoming.TextMessage | Incoming.DocumentMessage;

/** Something to do for a user, or a command that is too old to run. */
export type UserRequest = { readonly userId: number; readonly answer: () => Promise<void> } | "stale";

/** What an update asks of the bot, if anything. */
export function receive(update: Update, adapter: Adapter, nowMs: number): UserRequest | undefined {
  if ("callback_query" in update) {
    const query = update.callback_query;
    return { userId: query.from.id, answer: () => answerPress(query, adapter) };
  }
  // A forwarded command is somebody else's words.
  if (!("message" in update) || "forward_origin" in update.message) return undefined;
  const { message } = update;
  if (!("text" in message || "document" in message) || wordsOf(message) === "") return undefined;
  const command = readCommand(wordsOf(message), adapter.botName);
  const inGroup = isGroup(addressOfMessage(message));
  if (inGroup && (command === undefined || !isOurs(command, adapter.chat.commands))) return undefined;
  if (nowMs - message.date * 1000 > STALE_AFTER_MS) return "stale";
  return { userId: message.from.id, answer: () => answerText(message, message.from, command, adapter) };
}

/** When a group becomes a supergroup, each of the two gets a service message that names the other. */
export function moveIn(update: Update): ChannelMove | undefined {
  if (!("message" in update)) return undefined;
  const { message } = update;
  if ("migrate_to_chat_id" in message) return moveOf({ chatId: message.chat.id }, message.migrate_to_chat_id);
  if ("migrate_from_chat_id" in message) return moveOf({ chatId: message.migrate_from_chat_id }, message.chat.id);
  return undefined;
}

function wordsOf(message: Written): string {
  return "text" in message ? message.text : (message.caption ?? "");
}

async function answerText(message: Written, from: User, command: TypedCommand | undefined, adapter: Adapter) {
  const address = addressOfMessage(message);
  const underQuestion = isGroup(address) ? { ...address, replyToMessageId: message.message_id } : address;
  // Every anonymous admin and channel shares one stand-in `from`, and so would share one ship.
  if (message.sender_chat !== undefined) {
    return adapter.sender.reply(underQuestion, { text: anonymousSender, buttons: [] });
  }
  const takesPerson = adapter.chat.commands.some((spec) => spec.name === command?.name && personOption(spec));
  const mentioning = takesPerson && "text" in message ? withMention(message) : undefined;
  const meant = mentioning ? readCommand(mentioning.text, adapter.botName) : command;
  const caller = {
    ...callerOf(from, address, adapter, documentOf(message)),
    people: mentioning?.people,
    repliedTo: repliedToIn(message),
  };
  const reply = await (meant === undefined
    ? adapter.chat.type(caller, wordsOf(message))
    : runCommand(meant, caller, address, adapter.chat));
  await adapter.sender.reply(isForAsker(reply) ? underQuestion : address, shown(reply, address, adapter.botName));
}

function runCommand({ name, rest }: TypedCommand, caller: Caller, address: ChatAddress, chat: Chat): Promise<Reply> {
  if (name !== "start") return chat.type(caller, `/${name}${rest}`);
  // What a start token reveals is secret, so it counts only in a private chat.
  const token = rest.trim();
  return BUTTON_ID.test(token) && !isGroup(address) ? chat.reveal(caller, token) : chat.type(caller, "/help");
}

async function answerPress(query: CallbackQuery, adapter: Adapter): Promise<void> {
  const { chat, api, sender, botName } = adapter;
  if (query.message === undefined || !("data" in query)) {
    await acknowledge(api, query);
    return;
  }
  const address = addressOfMessage(query.message);
  const caller = callerOf(query.from, address, adapter);
  const reply = await chat.press(caller, query.data);
  const popUp = isGroup(address) ? popUpText(reply) : undefined;
  if (popUp !== undefined && (await acknowledge(api, query, popUp))) return;

  const message = shown(reply, address, botName);
  const named = isGroup(address) && isForAsker(reply);
  const outcomes = await Promise.allSettled([
    popUp === undefined && acknowledge(api, query),
    sender.reply(
      named ? { ...address, replyToMessageId: query.message.message_id } : address,
      named ? { ...message, text: lines(addressedTo(caller.displayName), message.text) } : message,
    ),
  ]);
  for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
}

/** Stops the button's spinner. False when the press is too old to answer. */
async function acknowledge(api: TelegramApi, query: CallbackQuery, text?: string): Promise<boolean> {
  try {
    const popUp = text !== undefined && { text, show_alert: true };
    return await api.call("answerCallbackQuery", { callback_query_id: query.id, ...popUp });
  } catch (error) {
    if (hasCode(error, 400, 429)) return false;
    throw error;
  }
}

/** A short private answer needs no message in the group. */
function popUpText(reply: Reply): string | undefined {
  const text = plain(reply.text);
  const bare = reply.standIn === undefined && reply.image === undefined && reply.buttons.length === 0;
  return reply.private && bare && text.length <= MAX_CALLBACK_ANSWER_CHARS ? text : undefined;
}

/** Every reply passes through this. In a group, a secret reply is replaced by its stand-in. */
function shown(reply: Reply, address: ChatAddress, botName: string): Message {
  if (reply.standIn === undefined || !isGroup(address)) return reply;
  const { reveal, ...standIn } = reply.standIn;
  const open = { label: reveal.label, url: `https://t.me/${botName}?start=${reveal.id}` };
  return { ...standIn, buttons: [open, ...standIn.buttons] };
}

function isForAsker(reply: Reply): boolean {
  return reply.private || reply.standIn !== undefined;
}

/** A reply in an ordinary group has a thread id too, but sending to that one fails. */
function addressOfMessage(message: Pick<Incoming, "chat" | "is_topic_message" | "message_thread_id">): ChatAddress {
  const topicId = message.is_topic_message ? message.message_thread_id : undefined;
  return { chatId: message.chat.id, ...(topicId !== undefined && { topicId }) };
}
