import { inspect } from "node:util";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { DeliveryDelayed, DeliveryMoved, DeliveryRefused } from "../../../src/chat/platform-interface.js";
import { createApi } from "../../../src/chat/telegram/api.js";
import { deliveryError } from "../../../src/chat/telegram/errors.js";
import { createSender, type Sender } from "../../../src/chat/telegram/send.js";
import { ONE_PIXEL_PNG } from "../../support/local-api.js";
import { startTelegramServer, type TelegramServer } from "../../support/telegram/server.js";

const image = { png: ONE_PIXEL_PNG, alt: "Two ships near Asteria" };
const photo = { png: ONE_PIXEL_PNG };
const ONE_PIXEL_GIF = Buffer.from("R0lGODlhAQABAIAAAAAAAP///ywAAAAAAQABAAACAUwAOw==", "base64");
const says = (...text) => ({ text, buttons: [] });

let telegram: TelegramServer;
let stopping: AbortController;
let sender: Sender;
let group: { chatId: number };

beforeEach(async () => {
  telegram = await startTelegramServer();
  stopping = new AbortController();
  sender = createSender(createApi(telegram.token, `${telegram.apiUrl}/proxy`), telegram.botName, stopping.signal);
  group = telegram.addGroup({ topics: [7] });
});

afterEach(async () => {
  await telegram.close();
  expect(telegram.violations).toEqual([]);
});

const post = (message, place = group) => sender.post(place, message, "key");
const failure = (posting) => posting.then(expect.unreachable, (error) => deliveryError(error, telegram.token));

describe("a post", () => {
  test("with a picture is one photo with a caption and buttons, in its topic", async () => {
    const topic = { ...group, topicId: 7 };
    const buttons = [
      { label: "Gather", id: "g".repeat(64) },
      { label: "Map", url: "https://asteria.example/rounds/1" },
    ];
    await post({ text: [{ user: "@everyone <b>" }, "\nlanded"], image, buttons }, topic);
    expect(telegram.messages(topic)).toMatchObject([
      { text: "@everyone <b>\nlanded", image: photo, buttons, pings: [] },
    ]);
  });

  test("with an animation is one upload by sendAnimation, with its caption and buttons", async () => {
    const buttons = [{ label: "Board", id: "board" }];
    await post({ ...says("Replay"), image: { gif: ONE_PIXEL_GIF, alt: "A race" }, buttons });
    expect(telegram.requests.map(({ method }) => method)).toEqual(["sendAnimation"]);
    expect(telegram.messages(group)).toMatchObject([{ text: "Replay", image: { gif: ONE_PIXEL_GIF }, buttons }]);
  });

  test("describes its animation in a group that allows none", async () => {
    telegram.change(group, { canSendGifs: false });
    await post({ ...says("Replay"), image: { gif: ONE_PIXEL_GIF, alt: "A race" } });
    expect(telegram.messages(group)).toMatchObject([
      { text: "Replay\n(I may not post pictures here. This one shows: A race)", image: undefined },
    ]);
  });

  test("fits 1024 characters in a caption however long their escapes are", async () => {
    await post({ ...says("&".repeat(1024)), image });
    expect(telegram.messages(group)).toMatchObject([{ text: "&".repeat(1024), image: photo }]);
  });

  test("too long for a caption arrives whole after its picture, with the buttons last", async () => {
    const text = "<line> & more\n".repeat(400);
    const buttons = [{ label: "More", id: "more" }];
    await post({ text: [text], image, buttons });
    const parts = telegram.messages(group);
    expect(parts.map((part) => part.text).join("")).toBe(text);
    expect(parts).toMatchObject([{ image: photo, buttons: [] }, { buttons: [] }, { buttons }]);
  });

  test("of more names than Telegram will style in one message still pings nobody", async () => {
    await post({ ...says(...Array.from({ length: 150 }, () => [{ user: "@ada_" }, " "]).flat()), image });
    expect(telegram.messages(group).flatMap(({ pings }) => pings)).toEqual([]);
  });

  test("names the bot in a group's commands, and makes code of those with arguments", async () => {
    const ada = telegram.addUser("Ada");
    ada.openChat();
    const message = says({ command: "ship move 5 -2" }, " or ", { command: "board" });
    await post(message);
    await post(message, ada.dm);
    expect(telegram.messages(group)[0].styles).toEqual([
      { kind: "code", text: "/ship@asteria_test_bot move 5 -2" },
      { kind: "command", text: "/board@asteria_test_bot" },
    ]);
    expect(telegram.messages(ada.dm)[0].text).toBe("/ship move 5 -2 or /board");
  });

  test.each(["http://localhost:3000/sign/a_b", "web+cardano://browse/v1"])(
    "writes out %s, which cannot be a button, and keeps the other buttons",
    async (url) => {
      const practice = { label: "Practice", id: "practice" };
      await post({ text: ["Ready"], image, buttons: [{ label: "Sign", url }, practice] });
      expect(telegram.messages(group)).toMatchObject([
        { text: `Ready\nSign: ${url}`, buttons: [practice], image: photo },
      ]);
    },
  );

  test("has no link preview", async () => {
    await post(says("See https://asteria.example/rounds/1"));
    expect(telegram.messages(group)[0].previews).toEqual([]);
  });

  test("describes its picture where the bot may not send photos", async () => {
    const strict = telegram.addGroup({ canSendPhotos: false });
    await post({ ...says("Landed"), image }, strict);
    expect(telegram.messages(strict)).toMatchObject([{ text: expect.stringContaining(image.alt), image: undefined }]);
  });

  test("to a deleted topic, or to a group that has become a supergroup, says where it belongs", async () => {
    const old = telegram.addGroup({ type: "group" });
    for (const [place, fromChannelId, { chatId }] of [
      [{ ...group, topicId: 8 }, `${group.chatId}:8`, group],
      [old, `${old.chatId}`, telegram.upgrade(old)],
    ]) {
      expect(await failure(post({ ...says("Landed"), image }, place))).toEqual(
        new DeliveryMoved({ fromChannelId, toChannelId: `${chatId}`, toCommunityId: `${chatId}` }),
      );
    }
  });

  test("with a picture is uploaded by Node's own fetch, in a body of known length", async () => {
    await post({ ...says("Landed"), image });
    await post(says("Landed"));
    const [upload, call] = telegram.requests.map(({ headers }) => headers);
    expect(upload).toMatchObject({ "user-agent": "node", "content-length": expect.stringMatching(/^\d+$/) });
    // Which tells it from what telegraf sends.
    expect(call["user-agent"]).toContain("node-fetch");
  });

  test("is refused for good by an unknown chat, a stranger and a user who blocked the bot", async () => {
    const blocker = telegram.addUser("Bob");
    blocker.block();
    for (const place of [{ chatId: -404 }, telegram.addUser("Ada").dm, blocker.dm]) {
      expect(await failure(post({ ...says("Hi"), image }, place))).toBeInstanceOf(DeliveryRefused);
    }
  });

  test("delayed half way sends only the rest when tried again", async () => {
    const message = { ...says("x".repeat(2000)), image };
    telegram.failNext("sendMessage", 429, "Too Many Requests: retry after 7", { retry_after: 7 });
    expect(await failure(post(message))).toEqual(new DeliveryDelayed(7000));
    await post(message);
    expect(telegram.messages(group)).toMatchObject([{ image: photo }, { text: "x".repeat(2000) }]);
  });

  test.each([
    ["sendMessage", 401],
    ["sendMessage", 502],
    ["sendPhoto", 502],
  ])("whose %s meets a %i may be tried again, and its error holds no secret", async (method, code) => {
    telegram.failNext(method, code, "Trouble");
    const message = { ...says("https://a.b/sign/secret"), ...(method === "sendPhoto" && { image }) };
    const error = await failure(post(message));
    expect(error.name).toBe("Error");
    expect(inspect(error, { depth: null })).not.toMatch(/secret|token-for-tests/);
  });
});

describe("a reply", () => {
  test("with a picture still points at the question", async () => {
    await sender.reply({ ...group, replyToMessageId: 42 }, { ...says("Here"), image });
    expect(telegram.messages(group)).toMatchObject([{ replyTo: 42 }]);
  });

  test("to a deleted topic, or to a group that has become a supergroup, goes to the chat that is left", async () => {
    const old = telegram.addGroup({ type: "group" });
    const supergroup = telegram.upgrade(old);
    await sender.reply({ ...group, topicId: 8 }, says("One"));
    await sender.reply(old, says("Two"));
    expect([group, supergroup].map(telegram.messages)).toMatchObject([[{ text: "One" }], [{ text: "Two" }]]);
  });

  test("waits out a rate limit", async () => {
    telegram.failNext("sendPhoto", 429, "Too Many Requests: retry after 1", { retry_after: 1 });
    await sender.reply(group, { ...says("Here"), image });
    expect(telegram.messages(group)).toMatchObject([{ text: "Here" }]);
  });

  test("is given up when Telegram asks for an hour's wait", async () => {
    telegram.failNext("sendMessage", 429, "Too Many Requests: retry after 3600", { retry_after: 3600 });
    await expect(sender.reply(group, says("Here"))).rejects.toThrow("429");
  });

  test("stops waiting when the bot stops", async () => {
    telegram.failNext("sendMessage", 429, "Too Many Requests: retry after 80", { retry_after: 80 });
    stopping.abort();
    await expect(sender.reply(group, says("Here"))).rejects.toThrow("aborted");
  });
});
