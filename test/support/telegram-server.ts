import { createRateWindow, Refusal, serveLocally } from "./local-api.js";
import { renderText } from "./telegram-html.js";
import { menuProblems, messageProblems } from "./telegram-limits.js";
import { callProblems, resultProblems, updateProblems } from "./telegram-spec.js";
import { BOT, createUser } from "./telegram-user.js";

const TOKEN = `${BOT.id}:local-telegram-token-for-tests`;
const QUERY_LIFE_MS = 15_000;
const MAX_DOWNLOAD_BYTES = 20 * 1024 * 1024;
const ADMIN_RIGHTS = [
  ...["be_edited", "manage_chat", "delete_messages", "manage_video_chats", "restrict_members", "promote_members"],
  ...["change_info", "invite_users", "post_stories", "edit_stories", "delete_stories"],
].map((right) => [`can_${right}`, false]);
const TEXT_FIELDS = ["caption", "text", "parse_mode"];

const refusal = (error_code, description, parameters?) =>
  new Refusal(error_code, { ok: false, error_code, description, parameters });

function refuseIfAny(problems) {
  if (problems.length === 0) return;
  const description = `Bad Request: ${problems.join("; ")}`;
  throw new Refusal(400, { ok: false, error_code: 400, description }, description);
}

/**
 * A local Bot API for the real telegraf client. A call that breaks the specification or a documented limit is refused
 * as Telegram would, and added to `violations`. Its clock moves only by `skip`, so a slow machine breaks no deadline;
 * for the same reason rates are limited only when `limitRates` is set.
 */
export async function startTelegramServer({ limitRates = false, webhookSet = false } = {}) {
  const violations = [];
  const requests = [];
  const interruptions = [];
  const rates = {
    overall: createRateWindow(30, 1000),
    chat: createRateWindow(1, 1000),
    group: createRateWindow(20, 60_000),
  };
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

  function checkReach(chatId, { message_thread_id, photo }) {
    const chat = world.chats.get(chatId);
    if (!chat) throw refusal(400, "Bad Request: chat not found");
    if (chat.blocked) throw refusal(403, "Forbidden: bot was blocked by the user");
    if (!chat.opened) throw refusal(403, "Forbidden: bot can't initiate conversation with a user");
    if (chat.migratedTo) {
      const parameters = { migrate_to_chat_id: chat.migratedTo };
      throw refusal(400, "Bad Request: group chat was upgraded to a supergroup chat", parameters);
    }
    if (message_thread_id !== undefined && !chat.topics.includes(message_thread_id)) {
      throw refusal(400, "Bad Request: message thread not found");
    }
    if (photo && !chat.canSendPhotos) throw refusal(400, "Bad Request: not enough rights to send photos to the chat");
  }

  function checkRate(chatId) {
    const wait =
      rates.overall("all", world.nowMs) ??
      rates.chat(chatId, world.nowMs) ??
      (chatId < 0 ? rates.group(chatId, world.nowMs) : undefined);
    if (wait) throw refusal(429, `Too Many Requests: retry after ${Math.ceil(wait)}`, { retry_after: Math.ceil(wait) });
  }

  function send(fields) {
    const chatId = Number(fields.chat_id);
    const { text, styles, problem } = renderText(fields.text ?? fields.caption ?? "", fields.parse_mode);
    refuseIfAny(problem ? [`can't parse entities: ${problem}`] : []);
    const keys = fields.reply_markup?.inline_keyboard?.flat() ?? [];
    refuseIfAny(messageProblems(text, fields.photo, keys));
    checkReach(chatId, fields);
    // Undocumented, so the bot cannot be blamed for trying.
    const dotless = keys.find(({ url }) => url?.startsWith("http") && !new URL(url).hostname.includes("."));
    if (dotless)
      throw refusal(400, `Bad Request: inline keyboard button URL '${dotless.url}' is invalid: Wrong HTTP URL`);
    if (limitRates) checkRate(chatId);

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
      previews: fields.photo || fields.link_preview_options?.is_disabled ? [] : found("link"),
      buttons: keys.map(({ text: label, url, callback_data }) => (url ? { label, url } : { label, id: callback_data })),
      image: fields.photo && { png: fields.photo },
    });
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
    getChatAdministrators({ chat_id }) {
      const chat = world.chats.get(Number(chat_id));
      refuseIfAny(chat?.type === "private" ? ["there are no administrators in the private chat"] : []);
      checkReach(Number(chat_id), {});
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

  async function interrupt(method) {
    const next = interruptions.findIndex((interruption) => interruption.method === method);
    if (next >= 0) await interruptions.splice(next, 1)[0].act();
  }

  async function download(path) {
    requests.push({ method: "download", fields: { path } });
    await interrupt("download");
    const file = [...world.files.values()].find((candidate) => candidate.path === path);
    if (!file) throw refusal(404, "Not Found");
    return file.bytes;
  }

  async function handle({ url, json, form, closed }) {
    const [, filePath] = url.pathname.split(`/file/bot${TOKEN}/`);
    if (filePath !== undefined) return download(decodeURIComponent(filePath));
    const [, token, method] = /\/bot([^/]*)\/(\w+)$/.exec(url.pathname) ?? [];
    if (!/^\d+:/.test(token)) throw refusal(404, "Not Found");
    if (token !== TOKEN) throw refusal(401, "Unauthorized");
    const fields = form ? await readForm(form) : (json ?? {});
    requests.push({ method, fields });
    refuseIfAny(callProblems(method, fields));
    refuseIfAny(method in methods ? [] : [`${method} is not served here`]);
    await interrupt(method);
    const result = await methods[method](fields, closed);
    violations.push(...resultProblems(method, result));
    return { ok: true, result };
  }

  function addGroup({ type = "supergroup", topics = [], canSendPhotos = true } = {}) {
    const chatId = (type === "supergroup" ? -1_000_000_000_000 : 0) - world.nextId();
    world.chats.set(chatId, { type, topics, canSendPhotos, opened: true, admins: new Map() });
    return { chatId };
  }

  const local = await serveLocally(handle, violations);
  const apiUrl = `http://${local.host}`;

  return {
    token: TOKEN,
    apiUrl,
    botName: BOT.username,
    env: { TELEGRAM_TOKEN: TOKEN, TELEGRAM_API_URL: apiUrl },
    violations,
    /** Every call so far, as `{method, fields}`. Fetching a file counts as the method "download". */
    requests,
    menu: () => menu,
    addUser: (name) => createUser(world, name),
    /** Gives a place. One of its topics is `{...place, topicId}`. */
    addGroup,
    /** Turns a group into a supergroup, and gives its new place. */
    upgrade({ chatId }) {
      const supergroup = addGroup();
      world.chats.get(chatId).migratedTo = supergroup.chatId;
      return supergroup;
    },
    /** The bot's messages in a place. */
    messages: ({ chatId, topicId }) =>
      world.messages.filter((message) => message.chatId === chatId && message.topicId === topicId),
    /** Updates that the bot has not confirmed, and would be given again. */
    unconfirmed: () => updates,
    failNext(method, code, description, parameters?) {
      interruptions.push({ method, act: () => Promise.reject(refusal(code, description, parameters)) });
    },
    /** Leaves the next such call unanswered until `release`. `reached` resolves when it comes. */
    holdNext(method) {
      let release = () => {};
      const released = new Promise((resolve) => {
        release = resolve;
      });
      const reached = new Promise((resolve) => {
        const act = () => {
          resolve(undefined);
          return released;
        };
        interruptions.push({ method, act });
      });
      return { reached, release };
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
