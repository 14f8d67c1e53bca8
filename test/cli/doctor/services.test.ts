import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { startDiscordServer } from "../../support/discord/server.js";
import { scratchFolder } from "../../support/folders.js";
import { startTelegramServer } from "../../support/telegram/server.js";
import { blockfrostError, contentsOf, freePort, launch, running, serve } from "../support.js";
import { examine, onPreview, PROJECT_ID } from "./support.js";

const MINUTE_MS = 60_000;

async function started(start) {
  const server = await start();
  onTestFinished(server.close);
  return server;
}

describe("asteria-bot doctor", () => {
  test("passes in practice mode, and makes no data folder", async () => {
    const folder = scratchFolder();
    const { code, output } = await launch(folder, {}, ["doctor"]).exited;
    expect([code, output.trim().split("\n").at(-1), contentsOf(folder)]).toEqual([0, "Nothing is wrong.", {}]);
  });

  test("names everything that is wrong in one run, each with a fix, and shows no secret", async () => {
    const [discord, telegram] = [await started(startDiscordServer), await started(startTelegramServer)];
    const folder = scratchFolder();
    writeFileSync(join(folder, ".env"), "pastedSecret\nc2VjcmV0=\nSETTLE_DEPTH=soonSecret\nPUBLIC_ULR=x\n");
    const env = {
      ...(await onPreview()),
      BLOCKFROST_PROJECT_ID: "previewOtherSecret",
      DISCORD_TOKEN: "discordSecret",
      DISCORD_API_URL: discord.apiUrl,
      TELEGRAM_TOKEN: "12:telegramSecret",
      TELEGRAM_API_URL: telegram.apiUrl,
      BLOCKFROST_WEBHOOK_TOKEN: "webhookSecret",
    };
    const { code, output } = await launch(folder, env, ["doctor"]).exited;
    expect(code).toBe(1);
    expect([...output.matchAll(/^WRONG +(\S+): .*\n +Fix: \w/gm)].map(([, name]) => name)).toEqual([
      ...[".env", "SETTLE_DEPTH", "BLOCKFROST_PROJECT_ID", "DISCORD_TOKEN", "TELEGRAM_TOKEN", "PUBLIC_URL"],
    ]);
    expect(output).toContain("PUBLIC_ULR is not a setting");
    expect(output).not.toMatch(/secret|c2VjcmV0/i);
  });

  test("gives up on servers that never answer", async () => {
    const { url } = await serve(() => undefined);
    const env = { DISCORD_TOKEN: "a.b.c", TELEGRAM_TOKEN: "12:key", BLOCKFROST_PROJECT_ID: PROJECT_ID };
    const urls = { DISCORD_API_URL: url, TELEGRAM_API_URL: url, BLOCKFROST_URL: url };
    const { on } = await examine({ ...env, ...urls }, { timeoutMs: 200 });
    for (const name of Object.keys(urls)) expect(on(name)).toMatch(/^WRONG .* cannot be reached: nothing came/);
  });
});

describe("the chat tokens", () => {
  test("right ones are accepted, by calls that only read", async () => {
    const [discord, telegram] = [await started(startDiscordServer), await started(startTelegramServer)];
    const { on, exitCode } = await examine({ ...discord.env, ...telegram.env });
    expect([exitCode, on("DISCORD_TOKEN"), on("TELEGRAM_TOKEN")]).toEqual([
      0,
      "ok DISCORD_TOKEN: Discord accepts it.",
      `ok TELEGRAM_TOKEN: Telegram accepts it, as @${telegram.botName}.`,
    ]);
    expect(discord.requests.map(({ line }) => line)).toEqual(["GET /gateway/bot"]);
    expect(telegram.requests.map(({ method }) => method).sort()).toEqual(["getMe", "getWebhookInfo"]);
    expect([...discord.violations, ...telegram.violations]).toEqual([]);
  });

  test("a Telegram webhook is pointed out, without its address", async () => {
    const { on, text } = await examine((await started(() => startTelegramServer({ webhookSet: true }))).env);
    expect(on("TELEGRAM_TOKEN")).toMatch(/^warning .* sends its messages to a webhook.* Fix: /);
    expect(text).not.toContain("rival");
  });

  test("a Discord token that is running out of logins is pointed out", async () => {
    const { url } = await serve(() => [200, { session_start_limit: { total: 1000, remaining: 12 } }]);
    const { on } = await examine({ DISCORD_TOKEN: "a.b.c", DISCORD_API_URL: url });
    expect(on("DISCORD_TOKEN")).toMatch(/^warning .* only 12 of today's 1000 logins/);
  });

  test("a token of the wrong shape is never sent", async () => {
    const { url, requests } = await serve(() => [500]);
    const env = { DISCORD_TOKEN: "two halves", DISCORD_API_URL: url, TELEGRAM_TOKEN: "../key", TELEGRAM_API_URL: url };
    expect([(await examine(env)).wrong, requests]).toEqual([["DISCORD_TOKEN", "TELEGRAM_TOKEN"], []]);
  });

  test("an address that is some other server's is blamed, and not the token", async () => {
    const { url } = await serve(() => [404]);
    const env = { DISCORD_TOKEN: "a.b.c", DISCORD_API_URL: url, TELEGRAM_TOKEN: "12:key", TELEGRAM_API_URL: url };
    expect((await examine(env)).wrong).toEqual(["DISCORD_API_URL", "TELEGRAM_API_URL"]);
  });

  test("a token is left unchecked while the address for it is malformed", async () => {
    // Tokens that could not be sent anyway, so that this test can reach no real host even when it fails.
    const tokens = { DISCORD_TOKEN: "a b", TELEGRAM_TOKEN: "a b", BLOCKFROST_PROJECT_ID: "preview b" };
    const { on } = await examine({ ...tokens, DISCORD_API_URL: "x", TELEGRAM_API_URL: "x", BLOCKFROST_URL: "x" });
    for (const name of Object.keys(tokens)) expect(on(name)).toMatch(/^skipped \S+ Not checked until \w+_URL is right/);
  });
});

describe("the project id", () => {
  test("is accepted by the devnet as preview, and not as mainnet", async () => {
    const BLOCKFROST_URL = `${(await running()).playgroundUrl}/blockfrost`;
    const said = async (BLOCKFROST_PROJECT_ID) =>
      (await examine({ BLOCKFROST_URL, BLOCKFROST_PROJECT_ID })).on("BLOCKFROST_PROJECT_ID");
    expect(await said("previewAbc")).toMatch(/^ok .* serves preview at block \d+/);
    expect(await said("mainnetAbc")).toMatch(/^WRONG .* It is for mainnet, but the API serves preview\./);
  });

  test.each([
    [403, "BLOCKFROST_PROJECT_ID", /refuses it for preview \(403\)\. Fix: Copy/],
    [402, "BLOCKFROST_PROJECT_ID", /spent \(402\)\. Fix: Wait until 00:00 UTC/],
    [418, "BLOCKFROST_PROJECT_ID", /banned/],
    [503, "BLOCKFROST_PROJECT_ID", /answered 503/],
    [404, "BLOCKFROST_URL", /is not Blockfrost's\. Fix: Give the API's whole base/],
  ])("a %i is laid to %s, and nothing more is asked", async (status, setting, words) => {
    const { url, requests } = await serve(() => blockfrostError(status));
    const { on, wrong } = await examine({ BLOCKFROST_PROJECT_ID: PROJECT_ID, BLOCKFROST_URL: url });
    expect(on(setting)).toMatch(words);
    expect([wrong, requests.length]).toEqual([[setting, "PUBLIC_URL"], 1]);
  });

  test("an API that is not there is named", async () => {
    const env = { BLOCKFROST_PROJECT_ID: PROJECT_ID, BLOCKFROST_URL: `http://127.0.0.1:${await freePort()}` };
    expect((await examine(env)).on("BLOCKFROST_URL")).toMatch(/^WRONG .* the connection was refused/);
  });

  test.each([
    [764_824_073, "mainnet"],
    [1, "preprod"],
    [42, "the private network with magic 42"],
  ])("an API with magic %i is %s", async (magic, name) => {
    const { on } = await examine(await onPreview({ magic }));
    expect(on("BLOCKFROST_PROJECT_ID")).toContain(`It is for preview, but the API serves ${name}.`);
  });

  test.each([
    [2, /^$/],
    [30, /^WRONG .* behind this machine's clock/],
    [-5, /^warning .* ahead of this machine's clock/],
    [-30, /^WRONG .* ahead of this machine's clock/],
  ])("a tip that is %i minutes old gives %s", async (minutes, words) => {
    expect((await examine(await onPreview({ tipAgeMs: minutes * MINUTE_MS }))).on("Clock")).toMatch(words);
  });
});
