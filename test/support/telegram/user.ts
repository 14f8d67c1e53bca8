import { eventually } from "../local-api.js";

export const BOT = { id: 7_000_000_001, is_bot: true, first_name: "Asteria", username: "asteria_test_bot" };
const ANONYMOUS_ADMIN = { id: 1_087_968_824, is_bot: true, first_name: "Group", username: "GroupAnonymousBot" };

/**
 * A person at Telegram's client. A place is `{chatId, topicId?}`. The bot hears all of a group, as it does when it is
 * an admin: privacy mode would only hide some of what it must ignore.
 */
export function createUser(world, name, { username = undefined } = {}) {
  const id = world.nextId();
  const from = { id, is_bot: false, first_name: name, username };
  const dm = { chatId: id };
  world.chats.set(id, { type: "private", opened: false, topics: [], canSendPhotos: true });

  function envelope({ chatId, topicId }, message_id, ageSeconds = 0) {
    return {
      message_id,
      date: Math.floor(Date.now() / 1000) - ageSeconds,
      chat: { id: chatId, type: world.chats.get(chatId).type },
      ...(topicId && { message_thread_id: topicId, is_topic_message: true }),
    };
  }

  /** `path` replaces the one that `getFile` would give, and `fields` those of the document. */
  function upload({ bytes, path, ...fields }) {
    const file_id = `file-${world.nextId()}`;
    world.files.set(file_id, { bytes, path: path ?? `documents/${file_id}.csv` });
    return { file_id, file_unique_id: file_id, file_name: "board.csv", file_size: bytes.length, ...fields };
  }

  /** A message that is not an answer, such as a confirmation, can be mistaken for one, as it can by a person. */
  const nextMessage = (chatId, afterId) => world.messages.find((each) => each.chatId === chatId && each.id > afterId);

  const user = {
    id,
    dm,
    /**
     * Sends a line without waiting, and gives its message id. With `file`, as `{bytes}`, the line is that document's
     * caption. `extra` holds further fields of the message.
     */
    send(place, text, { ageSeconds = 0, anonymously = false, asCode = false, file = undefined, extra = {} } = {}) {
      world.chats.get(place.chatId).opened = true;
      const message = { ...envelope(place, world.nextId(), ageSeconds), from, ...extra };
      Object.assign(message, file ? { document: upload(file), caption: text } : { text });
      const entities = file ? "caption_entities" : "entities";
      const length = /^\/\w+(@\w+)?/.exec(text)?.[0].length;
      if (asCode) message[entities] = [{ type: "code", offset: 0, length: text.length }];
      else if (length) message[entities] = [{ type: "bot_command", offset: 0, length }, ...(extra.entities ?? [])];
      if (anonymously) Object.assign(message, { from: ANONYMOUS_ADMIN, sender_chat: message.chat });
      world.push({ message });
      return message.message_id;
    },
    /** Resolves with the bot's next message in that chat. */
    say(place, text, options) {
      const messageId = user.send(place, text, options);
      return eventually(() => nextMessage(place.chatId, messageId));
    },
    /** Resolves with the words of the bot's reply to this very message, whatever else the group hears meanwhile. */
    ask(group, text, options) {
      const messageId = user.send(group, text, options);
      return eventually(() => world.messages.find((each) => each.replyTo === messageId && each.text !== ""));
    },
    /** Says something that is no command. Gives the message, to be another's `reply_to_message`. */
    talk(place, text) {
      const message = { ...envelope(place, world.nextId()), from: { ...from }, text };
      world.push({ message });
      return message;
    },

    /** The entity that Telegram adds when a writer picks this user from its list, and their name goes into the text. */
    mentionIn: (text) => ({ type: "text_mention", offset: text.indexOf(name), length: name.length, user: from }),

    rename: (newUsername) => Object.assign(from, { username: newUsername }),

    /** Sends a document with no caption. Gives the message, to be another's `reply_to_message`. */
    share(place, file) {
      const message = { ...envelope(place, world.nextId()), from, document: upload(file) };
      world.push({ message });
      return message;
    },
    /** Makes them a group's "creator", an "administrator" or a "member". */
    become(status, { chatId }) {
      const { admins } = world.chats.get(chatId);
      if (status === "member") admins.delete(from);
      else admins.set(from, status);
      return user;
    },
    /** Taps a button. Resolves with `{popUp}` or the bot's next message, in the private chat for a start link. */
    async press(message, label) {
      const button = message.buttons.find((candidate) => candidate.label === label);
      const visible = message.chatId < 0 || message.chatId === id;
      if (!visible || !button) throw new Error(`${name} sees no button "${label}" on: ${message.text}`);
      const start = button.url?.split(`https://t.me/${BOT.username}?start=`)[1];
      if (start) return user.say(dm, `/start ${start}`);
      if (button.url) throw new Error(`"${label}" opens a browser`);
      return user.pressId(message, button.id);
    },
    /** Sends any callback data, as a modified client could. */
    async pressId(message, data) {
      const queryId = world.nextId();
      const query = { answered: false, atMs: world.nowMs };
      world.queries.set(String(queryId), query);
      const pressed = { ...envelope(message, message.id), from: BOT, text: message.text };
      world.push({ callback_query: { id: String(queryId), from, chat_instance: "1", message: pressed, data } });
      await eventually(() => query.answered);
      return query.popUp ? { popUp: query.popUp } : eventually(() => nextMessage(message.chatId, queryId));
    },
    /** Lets the bot write to them, as having once pressed Start does. */
    openChat: () => Object.assign(world.chats.get(id), { opened: true }),
    block: () => Object.assign(world.chats.get(id), { blocked: true }),
  };
  return user;
}
