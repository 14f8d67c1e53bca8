import { createInterruptions, Refusal, serveLocally } from "../local-api.js";
import { checkReach, createTelegramRates, refusal } from "./chats.js";
import { renderText } from "./html.js";
import { menuProblems, messageProblems } from "./limits.js";
import { callProblems, resultProblems, updateProblems } from "./spec.js";
import { BOT, createUser } from "./user.js";

const TOKEN = `${BOT.id}:local-telegram-token-for-tests`;
const QUERY_LIFE_MS = 15_000;
const MAX_DOWNLOAD_BYTES = 20 * 1024 * 1024;
const ADMIN_RIGHTS = [
  ...["be_edited", "manage_chat", "delete_messages", "manage_video_chats", "restrict_members", "promote_members"],
  ...["change_info", "invite_users", "post_stories", "edit_stories", "delete_stories"],
].map((right) => [`can_${right}`, false]);
const TEXT_FIELDS = ["caption", "text", "parse_mode"];

const named = (method) => new RegExp(`^${method}$`);

function refuseIfAny(problems) {
  if (problems.length === 0) return;
  const description = `Bad Request: ${problems.join("; ")}`;
  throw new Refusal(400, { ok: false, error_code: 400, description }, description);
}

/**
 * A local Bot API for the real telegraf client. A call that breaks the specification or a documented limit is refused
 * as Telegram would, and added to `violations`. Its clock moves only by `skip`, so a slow machine breaks no deadline;
 * for the same reason rates are limited only when `limitRates` is set. `onMessage` hears of each of the bot's messages.
 */
export async function startTelegramServer({
  limitRates = false,
  webhookSet = false,
  onMessage = (_message) => {},
} = {}) {
  const violations = [];
  const requests = [];
  const interruptions = createInterruptions();
  const checkRate = createTelegramRates();
  let hasWebhook = webhookSet;
  let menu = [];
  let updates = [];
  let endPoll = (_reason) => {};
  let lastId = 1000;
  const world = {
    nowMs: 0,
    chats: new Map(),
    queries: new Map(),
    messages: [],
    files: new Map(),
    nextId: () => ++lastId,
    push(fields) {
      const update = { update_id: world.nextId(), ...fields };
      violations.push(...updateProblems(update));
      updates.push(update);
      endPoll("update");
    },
  };

  async function getUpdates({ offset = 0, limit = 100, timeout = 0 }, closed) {
    if (hasWebhook) throw refusal(409, "Conflict: can't use getUpdates method while webhook is active");
    endPoll("rival");
    updates = updates.filter(({ update_id }) => update_id >= offset);
    if (updates.length === 0 && timeout > 0) {
      const reason = await new Promise((resolve) => {
        endPoll = resolve;
        setTimeout(resolve, timeout * 1000).unref();
        closed.then(resolve);
      });
      if (reason === "rival") throw refusal(409, "Conflict: terminated by other getUpdates request");
    }
    return updates.slice(0, limit);
  }

  function send(fields) {
    const chatId = Number(fields.chat_id);
    const { text, styles, problem } = renderText(fields.text ?? fields.caption ?? "", fields.parse_mode);
    refuseIfAny(problem ? [`can't parse entities: ${problem}`] : []);
    const keys = fields.reply_markup?.inline_keyboard?.flat() ?? [];
    refuseIfAny(messageProblems(text, fields, keys));
    checkReach(world.chats.get(chatId), fields);
    // Undocumented, so the bot cannot be blamed for trying.
    const dotless = keys.find(({ url }) => url?.startsWith("http") && !new URL(url).hostname.includes("."));
    if (dotless)
      throw refusal(400, `Bad Request: inline keyboard button URL '${dotless.url}' is invalid: Wrong HTTP URL`);
    if (limitRates) checkRate(chatId, world.nowMs);

    const found = (kind) => styles.filter((style) => style.kind === kind).map((style) => style.text);
    const id = world.nextId();
    world.messages.push({
      id,
      chatId,
      topicId: fields.message_thread_id,
      replyTo: fields.reply_parameters?.message_id,
      text,
      styles,
      pings: found("mention"),
      previews: fields.photo || fields.animation || fields.link_preview_options?.is_disabled ? [] : found("link"),
      buttons: keys.map(({ text: label, url, callback_data }) => (url ? { label, url } : { label, id: callback_data })),
      image: (fields.photo && { png: fields.photo }) ?? (fields.animation && { gif: fields.animation }),
    });
    onMessage(world.messages.at(-1));
    return {
      message_id: id,
      date: Math.floor(Date.now() / 1000),
      chat: { id: chatId, type: world.chats.get(chatId).type },
    };
  }

  const methods = {
    getMe: () => BOT,
    getUpdates,
    sendMessage: send,
    sendPhoto: send,
    sendAnimation: send,
    getChatAdministrators({ chat_id }) {
      const chat = world.chats.get(Number(chat_id));
      refuseIfAny(chat?.type === "private" ? ["there are no administrators in the private chat"] : []);
      checkReach(chat, {});
      return [...chat.admins].map(([user, status]) => ({
        status,
        user,
        is_anonymous: false,
        ...(status === "administrator" && Object.fromEntries(ADMIN_RIGHTS)),
      }));
    },
    getFile({ file_id }) {
      const file = world.files.get(file_id);
      refuseIfAny(file ? [] : ["invalid file_id"]);
      if (file.bytes.length > MAX_DOWNLOAD_BYTES) throw refusal(400, "Bad Request: file is too big");
      return { file_id, file_unique_id: file_id, file_size: file.bytes.length, file_path: file.path };
    },
    getWebhookInfo: () => ({
      url: hasWebhook ? "https://rival.example/hook" : "",
      has_custom_certificate: false,
      pending_update_count: 0,
    }),
    deleteWebhook() {
      hasWebhook = false;
      return true;
    },
    setMyCommands({ commands }) {
      refuseIfAny(menuProblems(commands));
      menu = commands;
      return true;
    },
    answerCallbackQuery({ callback_query_id, text = "" }) {
      refuseIfAny(text.length > 200 ? ["MESSAGE_TOO_LONG"] : []);
      const query = world.queries.get(callback_query_id);
      refuseIfAny(!query || query.answered ? ["query ID is invalid"] : []);
      query.answered = true;
      if (world.nowMs - query.atMs > QUERY_LIFE_MS) throw refusal(400, "Bad Request: query is too old");
      query.popUp = text;
      return true;
    },
  };

  async function download(path) {
    requests.push({ method: "download", fields: { path } });
    const file = await interruptions.around("download", () =>
      [...world.files.values()].find((one) => one.path === path),
    );
    if (!file) throw refusal(404, "Not Found");
    return file.bytes;
  }

  async function handle({ url, headers, json, form, closed }) {
    const [, filePath] = url.pathname.split(`/file/bot${TOKEN}/`);
    if (filePath !== undefined) return download(decodeURIComponent(filePath));
    const [, token, method] = /\/bot([^/]*)\/(\w+)$/.exec(url.pathname) ?? [];
    if (!/^\d+:/.test(token)) throw refusal(404, "Not Found");
    if (token !== TOKEN) throw refusal(401, "Unauthorized");
    const fields = form ? await readForm(form) : (json ?? {});
    requests.push({ method, fields, headers });
    refuseIfAny(callProblems(method, fields));
    refuseIfAny(method in methods ? [] : [`${method} is not served here`]);
    const result = await interruptions.around(method, () => methods[method](fields, closed));
    violations.push(...resultProblems(method, result));
    return { ok: true, result };
  }

  function addGroup({ type = "supergroup", topics = [], canSendPhotos = true, canSendGifs = true } = {}) {
    const chatId = (type === "supergroup" ? -1_000_000_000_000 : 0) - world.nextId();
    world.chats.set(chatId, { type, topics, canSendPhotos, canSendGifs, opened: true, admins: new Map() });
    return { chatId };
  }

  function upgrade({ chatId }, { isHeard = false } = {}) {
    const [old, supergroup] = [world.chats.get(chatId), addGroup()];
    old.migratedTo = supergroup.chatId;
    world.chats.get(supergroup.chatId).admins = old.admins;
    const tell = (chat, fields) =>
      world.push({ message: { message_id: world.nextId(), date: Math.floor(Date.now() / 1000), chat, ...fields } });
    if (isHeard) {
      tell({ id: chatId, type: "group" }, { migrate_to_chat_id: supergroup.chatId });
      tell({ id: supergroup.chatId, type: "supergroup" }, { migrate_from_chat_id: chatId });
    }
    return supergroup;
  }

  const local = await serveLocally(handle, violations);
  const apiUrl = `http://${local.host}`;

  return {
    token: TOKEN,
    apiUrl,
    botName: BOT.username,
    env: { TELEGRAM_TOKEN: TOKEN, TELEGRAM_API_URL: apiUrl },
    violations,
    /** Every call so far, as `{method, fields, headers}`. Fetching a file counts as the method "download". */
    requests,
    /** The status of every refusal so far. */
    refusals: local.refusals,
    menu: () => menu,
    addUser: (name, options) => createUser(world, name, options),
    /** Gives a place. One of its topics is `{...place, topicId}`. */
    addGroup,
    /** Turns a group into a supergroup, and gives its new place. With `isHeard`, the bot gets the service messages. */
    upgrade,
    /** Sets a group's `kicked`, `deleted`, `muted`, `canSendPhotos`, `canSendGifs`, `topics` or `closedTopics`. */
    change: ({ chatId }, state) => Object.assign(world.chats.get(chatId), state),
    /** The bot's messages in a place. */
    messages: ({ chatId, topicId }) =>
      world.messages.filter((message) => message.chatId === chatId && message.topicId === topicId),
    /** Updates that the bot has not confirmed, and would be given again. */
    unconfirmed: () => updates,
    /** Refuses the next such call. For `options` here and in `holdNext`, see `createInterruptions`. */
    failNext: (method, code, description, parameters?, options?) =>
      interruptions.fail(named(method), refusal(code, description, parameters), options),
    holdNext: (method, options?) => interruptions.hold(named(method), options),
    /** For a long run: drops the record of calls and messages. */
    forget() {
      requests.length = 0;
      world.messages.length = 0;
    },
    skip(ms) {
      world.nowMs += ms;
    },
    close: local.close,
  };
}

export type TelegramServer = Awaited<ReturnType<typeof startTelegramServer>>;
export type TelegramUser = ReturnType<typeof createUser>;

async function readForm(form) {
  const fields = {};
  for (const [name, value] of form) {
    if (typeof value !== "string") fields[name] = Buffer.from(await value.arrayBuffer());
    // Forms send every line break as CRLF, and Telegram drops the carriage returns.
    else fields[name] = TEXT_FIELDS.includes(name) ? value.replaceAll("\r", "") : JSON.parse(value);
  }
  return fields;
}
