import { inspect } from "node:util";
import { REST, Routes } from "discord.js";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { deliveryError } from "../../../src/chat/discord/errors.js";
import { createSender, isPostLimit, type Sender } from "../../../src/chat/discord/send.js";
import { DeliveryDelayed, DeliveryRefused } from "../../../src/chat/platform-interface.js";
import { APPLICATION_ID } from "../../support/discord/gateway.js";
import { type DiscordServer, type DiscordUser, startDiscordServer } from "../../support/discord/server.js";
import { ONE_PIXEL_PNG } from "../../support/local-api.js";

const image = { png: ONE_PIXEL_PNG, alt: "Two ships near Asteria" };
const says = (...text) => ({ text, buttons: [] });
const longText = Array.from({ length: 150 }, (_, line) => `*line* ${line} of many`).join("\n");

let discord: DiscordServer;
let rest: REST;
let sender: Sender;
let channelId: string;

beforeEach(async () => {
  discord = await startDiscordServer({ limitRates: true });
  rest = new REST({ api: discord.apiUrl, rejectOnRateLimit: isPostLimit, retries: 0 }).setToken(discord.token);
  sender = createSender(rest, []);
  channelId = discord.addChannel();
});

afterEach(async () => {
  await discord.close();
  expect(discord.violations).toEqual([]);
});

const post = (message, key = "key") => sender.post({ channelId }, message, key);
const failure = (posting) => posting.then(expect.unreachable, (error) => deliveryError(error, discord.token));

describe("a post", () => {
  test("carries its picture with alt text, and its buttons", async () => {
    const buttons = [
      { label: "Gather", id: "gather" },
      { label: "Map", url: "https://asteria.example/rounds/1" },
    ];
    await post({ text: ["Landed"], image, buttons });
    expect(discord.messages(channelId)).toMatchObject([{ text: "Landed", image, buttons }]);
  });

  test.each(["@everyone <b>", "<@123> **x** https://a.b"])(
    "shows the name %s as typed and pings nobody",
    async (user) => {
      await post(says({ user }, " moved"));
      expect(discord.messages(channelId)).toMatchObject([
        { text: `${user} moved`, styles: [], pings: [], previews: [] },
      ]);
    },
  );

  test("tried twice with one key appears once", async () => {
    await post(says("Once"), "k".repeat(25));
    await post(says("Once"), "k".repeat(25));
    await post(says("Once"), "other");
    expect(discord.messages(channelId)).toHaveLength(2);
  });

  test("too long for one message arrives whole and once, with the picture and buttons last", async () => {
    const message = { text: [longText], image, buttons: [{ label: "More", id: "more" }] };
    await post(message);
    await post(message);
    const parts = discord.messages(channelId);
    expect(parts.map(({ text }) => text).join("")).toBe(longText);
    expect(parts).toMatchObject([
      { image: undefined, buttons: [] },
      { image, buttons: message.buttons },
    ]);
  });

  test("with too many buttons, long labels and long alt text is cut to fit", async () => {
    const buttons = Array.from({ length: 30 }, (_, index) => ({ label: "L".repeat(99), id: `b${index}` }));
    await post({ text: ["Pick"], image: { ...image, alt: "a".repeat(2000) }, buttons });
    expect(discord.messages(channelId)[0].buttons).toHaveLength(25);
  });

  test.each(["http://localhost:3000/sign/a_b_c", "web+cardano://browse/v1", `https://a.example/${"x".repeat(512)}`])(
    "writes out a link that cannot be a button, and keeps the other buttons (%#)",
    async (url) => {
      const practice = { label: "Practice", id: "practice" };
      await post({ text: ["Ready"], buttons: [{ label: "Sign", url }, practice] });
      expect(discord.messages(channelId)).toMatchObject([
        { text: `Ready\nSign: ${url}`, buttons: [practice], previews: [] },
      ]);
    },
  );

  test("describes its picture where the bot may not attach files", async () => {
    channelId = discord.addChannel({ canAttach: false });
    await post({ ...says("Landed"), image });
    expect(discord.messages(channelId)).toMatchObject([{ text: expect.stringContaining(image.alt), image: undefined }]);
  });

  test("to a user goes to their direct messages", async () => {
    const ada = discord.addUser("Ada");
    await sender.post({ userId: ada.id }, says("Your ship is ready"), "key");
    expect(ada.reads(ada.dm)).toMatchObject([{ text: "Your ship is ready" }]);
  });

  test("is refused for good by a deleted channel, a forbidden one and closed direct messages", async () => {
    const ada = discord.addUser("Ada");
    discord.closeDms(ada);
    for (const to of [
      { channelId: "404" },
      { channelId: discord.addChannel({ canSend: false }) },
      { userId: ada.id },
    ]) {
      expect(await failure(sender.post(to, { ...says("Hi"), image }, "key"))).toBeInstanceOf(DeliveryRefused);
    }
  });

  test("over the channel's rate is delayed for as long as Discord asks", async () => {
    for (const key of "abcde") await post(says("Hi"), key);
    const error = await failure(post(says("Hi")));
    expect(error).toBeInstanceOf(DeliveryDelayed);
    expect(error.retryAfterMs).toBeGreaterThanOrEqual(5000);
  });

  test.each([401, 502])("that meets a %i may be tried again, and its error holds no secret", async (status) => {
    discord.failNext(/messages/, status, { code: 0, message: "Trouble" });
    const error = await failure(post({ text: ["Hi"], buttons: [{ label: "Sign", url: "https://a.b/sign/secret" }] }));
    expect(error.name).toBe("Error");
    expect(inspect(error, { depth: null })).not.toMatch(/secret|token-for-tests/);
  });
});

describe("a reply", () => {
  const secret = { text: ["Sign here"], buttons: [{ label: "Sign", url: "https://a.b/sign/secret" }], private: true };
  const standIn = { ...says("Open your private chat"), reveal: { label: "Open", id: "reveal" } };
  let ada: DiscordUser;

  async function defer(ephemeral) {
    await rest.put(Routes.applicationCommands(APPLICATION_ID), { body: [{ name: "board", description: "Look" }] });
    ada = discord.addUser("Ada");
    const { id, token } = ada.send(channelId, "board");
    const body = { type: 5, data: { flags: ephemeral ? 64 : 0 } };
    await rest.post(Routes.interactionCallback(id, token), { body, auth: false });
    return { applicationId: APPLICATION_ID, token, ephemeral };
  }

  test("that is public fills a public placeholder", async () => {
    await sender.reply(await defer(false), { ...says("The board"), image, private: false });
    expect(discord.messages(channelId)).toMatchObject([{ text: "The board", image }]);
  });

  test.each([
    ["is private", secret],
    ["has a stand-in", { ...secret, private: false, standIn }],
  ])("that %s takes away a public placeholder and reaches the asker alone", async (_, reply) => {
    await sender.reply(await defer(false), reply);
    expect(discord.messages(channelId)).toEqual([]);
    expect(ada.reads(channelId)).toMatchObject([{ text: "Sign here", buttons: secret.buttons }]);
  });

  test("that is private is withheld if the public placeholder cannot be taken away", async () => {
    discord.failNext(/^DELETE/, 500, {});
    await expect(sender.reply(await defer(false), secret)).rejects.toThrow();
    expect(ada.reads(channelId)).toMatchObject([{ thinking: true, buttons: [] }]);
  });

  test.each([true, false])("that is private stays so in every part (placeholder ephemeral: %s)", async (ephemeral) => {
    const buttons = [{ label: "Sign", url: "http://localhost/sign/secret" }];
    await sender.reply(await defer(ephemeral), { text: [longText], buttons, private: true });
    expect(discord.messages(channelId)).toEqual([]);
    expect(ada.reads(channelId).at(-1).text).toContain("Sign: http://localhost/sign/secret");
  });

  test("waits out a rate limit", async () => {
    discord.failNext(/^PATCH/, 429, { message: "You are being rate limited.", retry_after: 0.1, global: false });
    await sender.reply(await defer(true), secret);
    expect(ada.reads(channelId)).toMatchObject([{ text: "Sign here" }]);
  });
});
