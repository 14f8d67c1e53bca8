import { afterEach, beforeEach, expect, test } from "vitest";
import { createApi, type TelegramApi } from "../../../src/chat/telegram/api.js";
import { ONE_PIXEL_PNG } from "../../support/local-api.js";
import { startTelegramServer, type TelegramServer } from "../../support/telegram/server.js";
import { hasTelegramSpec } from "../../support/telegram/spec.js";

let telegram: TelegramServer;
let api: TelegramApi;
let group: { chatId: number };

beforeEach(async () => {
  telegram = await startTelegramServer({ limitRates: true, webhookSet: true });
  api = createApi(telegram.token, telegram.apiUrl);
  group = telegram.addGroup();
});

afterEach(() => telegram.close());

const send = (fields) => api.call("sendMessage", { chat_id: group.chatId, text: "Hi", parse_mode: "HTML", ...fields });
const key = (action) => ({ reply_markup: { inline_keyboard: [[{ text: "Go", ...action }]] } });

test.skipIf(!hasTelegramSpec)(
  "the local Telegram checks calls against the Bot API description (skipped without ../shared/data/telegram-bot-api.json)",
  async () => {
    await expect(send({ ephemeral: true })).rejects.toThrow("ephemeral is not a field");
    await expect(send({ message_thread_id: "7" })).rejects.toThrow("not of type Integer");
    await expect(send({ reply_parameters: {} })).rejects.toThrow("message_id is missing");
  },
);

test.each([
  ["no text", { text: "<b> </b>" }],
  ["4097 characters", { text: "x".repeat(4097) }],
  ["an open tag", { text: "@everyone <b>" }],
  ["an unknown tag", { text: "<ship>1</ship>" }],
  ["a bare angle bracket", { text: "1 < 2" }],
  ["a cut entity", { text: "a &am" }],
  ["66 bytes of callback data in 33 characters", key({ callback_data: "é".repeat(33) })],
  ["a wallet link in a button", key({ url: "web+cardano://browse" })],
  ["a start token with a full stop", key({ url: "https://t.me/a_bot?start=a.b" })],
  ["a button that does nothing", key({})],
])("the local Telegram refuses a message with %s", async (_, fields) => {
  await expect(send(fields)).rejects.toThrow("400");
  expect(telegram.violations).toHaveLength(1);
  expect(telegram.messages(group)).toEqual([]);
});

test("the local Telegram refuses a long caption, a broken picture and a hyphen in the menu", async () => {
  const chat_id = group.chatId;
  await expect(api.sendImage({ chat_id, caption: "x".repeat(1025) }, { png: ONE_PIXEL_PNG, alt: "" })).rejects.toThrow(
    "too long",
  );
  await expect(api.sendImage({ chat_id }, { gif: ONE_PIXEL_PNG, alt: "" })).rejects.toThrow("not a GIF");
  await expect(api.sendImage({ chat_id }, { png: Buffer.from("text"), alt: "" })).rejects.toThrow(
    "IMAGE_PROCESS_FAILED",
  );
  await expect(api.call("setMyCommands", { commands: [{ command: "a-b", description: "A" }] })).rejects.toThrow("400");
});

test("the local Telegram makes mentions, commands and links of careless text", async () => {
  await send({ text: "@everyone /quit https://a.b <code>@nobody</code>" });
  const [{ pings, previews, styles }] = telegram.messages(group);
  expect({ pings, previews }).toEqual({ pings: ["@everyone"], previews: ["https://a.b"] });
  expect(styles).toContainEqual({ kind: "command", text: "/quit" });
});

test("the local Telegram lets no bot write to a user first", async () => {
  const ada = telegram.addUser("Ada");
  await expect(send({ chat_id: ada.id })).rejects.toThrow("403");
  ada.send(ada.dm, "/start");
  await expect(send({ chat_id: ada.id })).resolves.toBeDefined();
});

test("the local Telegram allows a group one message a second and twenty a minute", async () => {
  await send();
  await expect(send()).rejects.toThrow("retry after 1");
  for (let sent = 1; sent < 20; sent += 1) {
    telegram.skip(1000);
    await send();
  }
  telegram.skip(1000);
  await expect(send()).rejects.toThrow("retry after 40");
});

test("the local Telegram refuses to be polled while a webhook is set, or by two at once", async () => {
  await expect(api.call("getUpdates", {})).rejects.toThrow("409");
  await api.call("deleteWebhook", {});
  const first = api.call("getUpdates", { timeout: 50 }).catch(({ code }) => code);
  await expect.poll(() => telegram.requests).toHaveLength(3);
  await api.call("getUpdates", {});
  expect(await first).toBe(409);
});
