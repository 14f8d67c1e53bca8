import { Client, GatewayIntentBits } from "discord.js";
import { afterEach, beforeEach, expect, test } from "vitest";
import { APPLICATION_ID } from "../../support/discord/gateway.js";
import { type DiscordServer, startDiscordServer } from "../../support/discord/server.js";
import { hasDiscordSpec } from "../../support/discord/spec.js";

let discord: DiscordServer;
let channelId: string;

beforeEach(async () => {
  discord = await startDiscordServer();
  channelId = discord.addChannel();
});

afterEach(() => discord.close());

async function call(method, path, body) {
  const headers = { authorization: `Bot ${discord.token}`, "content-type": "application/json" };
  const response = await fetch(`${discord.apiUrl}/v10${path}`, { method, headers, body: JSON.stringify(body) });
  return response.ok ? "accepted" : (await response.json()).code;
}

const post = (body) => call("POST", `/channels/${channelId}/messages`, body);
const register = (command) => call("PUT", `/applications/${APPLICATION_ID}/commands`, [command]);
const row = (...components) => ({ type: 1, components });
const button = (custom_id, label = "Go") => ({ type: 2, style: 1, label, custom_id });
const link = (url) => ({ type: 2, style: 5, label: "Go", url });

async function interaction() {
  await register({ name: "board", description: "Look" });
  const { id, token } = discord.addUser("Ada").send(channelId, "board");
  return {
    defer: () => call("POST", `/interactions/${id}/${token}/callback`, { type: 5 }),
    followUp: (body) => call("POST", `/webhooks/${APPLICATION_ID}/${token}`, body),
  };
}

test.skipIf(!hasDiscordSpec)(
  "the local Discord checks requests against the OpenAPI description (skipped without ../shared/data/discord-openapi.json)",
  async () => {
    expect(await post({ content: "Hi", allowed_mentions: { parse: ["nobody"] } })).toBe(50035);
    expect(await post({ content: "Hi", tts: "yes" })).toBe(50035);
    expect(discord.violations).toEqual([expect.stringContaining("allowed_mentions"), expect.stringContaining("tts")]);
  },
);

test.each([
  ["no content", { content: " " }],
  ["2001 characters", { content: "x".repeat(2001) }],
  ["six rows", { components: [..."abcdef"].map((id) => row(button(id))) }],
  ["six buttons in a row", { components: [row(...[..."abcdef"].map((id) => button(id)))] }],
  ["a repeated button id", { components: [row(button("a"), button("a"))] }],
  ["a label of 81 characters", { components: [row(button("a", "x".repeat(81)))] }],
  ["a wallet link in a button", { components: [row(link("web+cardano://browse"))] }],
  ["a link of over 512 characters", { components: [row(link(`https://a.b/${"x".repeat(512)}`))] }],
  ["a nonce of 26 characters", { content: "Hi", nonce: "x".repeat(26) }],
  ["the ephemeral flag", { content: "Hi", flags: 64 }],
])("the local Discord refuses a channel message with %s", async (_, body) => {
  expect(await post(body)).toBe(50035);
  expect(discord.violations).toHaveLength(1);
  expect(discord.messages(channelId)).toEqual([]);
});

test("the local Discord refuses capitals in a command, and a required option after an optional one", async () => {
  const option = (name, required) => ({ type: 3, name, description: name, required });
  expect(await register({ name: "Board", description: "Look" })).toBe(50035);
  expect(await register({ name: "a", description: "A", options: [option("b", false), option("c", true)] })).toBe(50035);
});

test("the local Discord pings, styles and previews a careless message", async () => {
  await post({ content: "\\@everyone <@123> **x** https://a.b" });
  const [{ pings, previews, styles }] = discord.messages(channelId);
  expect(pings).toEqual(["@everyone", "<@123>"]);
  expect(previews).toEqual(["https://a.b"]);
  expect(styles.map(({ kind }) => kind)).toEqual(["mention", "bold", "link"]);
});

test("the local Discord refuses an acknowledgement after three seconds", async () => {
  const { defer } = await interaction();
  discord.skip(3001);
  expect(await defer()).toBe(10062);
});

test("the local Discord refuses a second acknowledgement, and a follow-up after fifteen minutes", async () => {
  const { defer, followUp } = await interaction();
  expect([await defer(), await defer()]).toEqual(["accepted", 40060]);
  discord.skip(15 * 60_000 + 1);
  expect(await followUp({ content: "Late" })).toBe(50027);
});

test("the local Discord shows everyone an ephemeral follow-up to a public placeholder", async () => {
  const { defer, followUp } = await interaction();
  await defer();
  await followUp({ content: "Secret", flags: 64 });
  expect(discord.messages(channelId)).toMatchObject([{ text: "Secret" }]);
});

test("the local Discord refuses a privileged intent", async () => {
  const client = new Client({ intents: [GatewayIntentBits.MessageContent], rest: { api: discord.apiUrl } });
  await expect(client.login(discord.token)).rejects.toThrow(/intents/);
  expect(discord.violations).toEqual(["asked for a privileged intent"]);
});
