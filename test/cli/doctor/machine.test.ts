import { chmodSync, copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { isLocalHost } from "../../../src/cli/doctor/ports.js";
import { openStore } from "../../../src/store/open-all-tables.js";
import { scratchFolder } from "../../support/folders.js";
import { contentsOf, freePort, inDatabase, passOn, running, serve } from "../support.js";
import { examine, onPreview, PROJECT_ID } from "./support.js";

const HOUR_MS = 3_600_000;

function folderOn(network, fill = (_store) => {}) {
  const folder = scratchFolder();
  const store = openStore(join(folder, "asteria.db"), network);
  fill(store);
  store.close();
  return folder;
}

describe("the data folder", () => {
  const spoil = (path) => writeFileSync(path, readFileSync(path).fill(0x55, 8192, 20_000));
  const renumber = (path) => inDatabase(path, (db) => db.pragma("user_version = 999"));

  test.each([
    ["sound", "preview", () => {}, /^ok .* holds games on preview, and the bot is not running\.$/],
    ["another network's", "mainnet", () => {}, /^WRONG .* on mainnet, but the settings say preview\. Fix: Give each/],
    ["a newer release's", "preview", renumber, /^WRONG .* has format 999.* Fix: Upgrade/],
    ["damaged", "preview", spoil, /^WRONG .* Fix: .*asteria-bot restore/],
    ["no database", "preview", (path) => writeFileSync(path, "x".repeat(5000)), /^WRONG .* not a database/],
  ])("one that is %s is told, and left as it was", async (_name, network, alter, words) => {
    const DATA_DIR = folderOn(network);
    alter(join(DATA_DIR, "asteria.db"));
    const before = contentsOf(DATA_DIR);
    expect((await examine({ ...(await onPreview()), DATA_DIR })).on("DATA_DIR")).toMatch(words);
    expect(contentsOf(DATA_DIR)).toEqual(before);
  });

  test("a project id that cannot be read does not make it the wrong network's", async () => {
    const { wrong } = await examine({ BLOCKFROST_PROJECT_ID: "ipfsAbc", DATA_DIR: folderOn("preview") });
    expect(wrong).toEqual(["BLOCKFROST_PROJECT_ID", "PUBLIC_URL"]);
  });

  test("one that a file is in the way of is named", async () => {
    const file = join(scratchFolder(), "file");
    writeFileSync(file, "");
    expect((await examine({ DATA_DIR: join(file, "data") })).on("DATA_DIR")).toContain(`${file} is not a folder.`);
  });

  test.skipIf(process.getuid?.() === 0)("one that cannot be written is named (root can write to any)", async () => {
    const DATA_DIR = scratchFolder();
    chmodSync(DATA_DIR, 0o500);
    expect((await examine({ DATA_DIR })).on("DATA_DIR")).toMatch(/^WRONG .* cannot write to/);
  });
});

test("beside a running bot, its ports and its address are known as its own, and another bot's are not", async () => {
  const DATA_DIR = scratchFolder();
  const [bot, other] = [await running({ DATA_DIR }), await running()];
  const portsOf = ({ url, playgroundUrl }) => ({ PORT: new URL(url).port, LOCAL_PORT: new URL(playgroundUrl).port });
  const proxy = await serve(({ url }) => passOn(bot.url + url));

  const own = await examine({ DATA_DIR, ...portsOf(bot), PUBLIC_URL: proxy.url });
  expect(own.exitCode, own.text).toBe(0);
  expect(own.on("DATA_DIR")).toContain("a practice game, and the bot is running");
  expect(own.on("PUBLIC_URL")).toContain("leads to this bot's port");
  const mixed = await examine({ DATA_DIR, ...portsOf(other), PUBLIC_URL: other.url });
  expect(mixed.wrong).toEqual(["PORT", "LOCAL_PORT", "PUBLIC_URL"]);
  expect(mixed.on("PUBLIC_URL")).toContain("answered by another asteria-bot");
  expect((await examine({ DATA_DIR, PORT: await freePort() })).on("PORT")).toMatch(/^warning .* Fix: Restart it/);

  await bot.stop();
  expect((await examine({ DATA_DIR })).exitCode).toBe(0);
  const chain = join(DATA_DIR, "practice-chain.db");
  inDatabase(join(other.dataDir, "practice-chain.db"), (db) => db.pragma("wal_checkpoint(TRUNCATE)"));
  copyFileSync(join(other.dataDir, "practice-chain.db"), chain);
  expect((await examine({ DATA_DIR })).on("DATA_DIR")).toContain("is not the chain that asteria.db was played on");
  rmSync(chain);
  expect((await examine({ DATA_DIR })).on("DATA_DIR")).toContain("practice-chain.db is missing");
});

describe("the ports", () => {
  test("one that another program has, and one that is given twice, are named", async () => {
    const [taken, twice] = [await serve(() => [200]), await freePort()];
    const { on } = await examine({ PORT: taken.port, LOCAL_PORT: twice, METRICS_PORT: twice });
    expect(on("PORT")).toMatch(/^WRONG .* Fix: Set PORT to a free port\.$/);
    expect(on("LOCAL_PORT")).toBe(`ok LOCAL_PORT: Port ${twice} is free.`);
    expect(on("METRICS_PORT")).toContain(`LOCAL_PORT is ${twice} too.`);
  });
});

describe("the public address", () => {
  test("is tried through its proxy while the bot is stopped, and the port is free again afterwards", async () => {
    const PORT = await freePort();
    const proxy = await serve(({ url }) => passOn(`http://127.0.0.1:${PORT}${url}`));
    expect((await examine({ PORT, PUBLIC_URL: proxy.url })).on("PUBLIC_URL")).toMatch(/^ok .* leads to this bot/);
    expect((await examine({ PORT })).on("PORT")).toContain("is free");
  });

  test.each([
    ["a look-alike", [200, { ok: true }], /something other than this bot, with status 200/],
    ["a proxy with nothing behind it", [502], /with status 502\. Fix: .* pass every path on to port/],
    ["a login page", [302, {}, { location: "/login" }], /redirect \(302\)/],
  ])("that is answered by %s is wrong", async (_name, answer, words) => {
    const { on, wrong } = await examine({ PUBLIC_URL: (await serve(() => answer)).url });
    expect([wrong, on("PUBLIC_URL")]).toEqual([["PUBLIC_URL"], expect.stringMatching(words)]);
  });

  test("that does not answer is wrong", async () => {
    const { on } = await examine({ PUBLIC_URL: `http://127.0.0.1:${await freePort()}` });
    expect(on("PUBLIC_URL")).toMatch(/^WRONG .* does not answer from here: the connection was refused/);
  });

  test("on a real network must be set, and be neither local nor plain http", async () => {
    // With the port taken the address is never tried, so this reaches no outside host even when it fails.
    const env = { ...(await onPreview()), PORT: (await serve(() => [200])).port };
    const said = async (PUBLIC_URL) => (await examine({ ...env, PUBLIC_URL })).on("PUBLIC_URL");
    expect(await said("")).toMatch(/^WRONG .* Not set/);
    expect(await said("https://localhost")).toMatch(/^WRONG .* is a local address/);
    expect(await said("http://asteria.invalid")).toMatch(/^WRONG .* is not https/);
  });

  test("is local by its name or its range", () => {
    const local = ["localhost", "pi", "pi.local", "127.0.0.1", "0.0.0.0", "192.168.1.9", "[::1]", "[fd00::1]"];
    const outside = ["asteria.example.org", "local.example.org", "203.0.113.9", "172.32.0.1", "[2001:db8::1]"];
    expect([...local, ...outside].filter(isLocalHost)).toEqual(local);
  });
});

describe("the webhook", () => {
  test.each([
    ["no token", "", undefined, /^warning .* Not set.* Fix: .*\/webhooks\/blockfrost/],
    ["the project id for a token", PROJECT_ID, undefined, /^WRONG .* It is the project id/],
    ["none ever", "webhook-token", undefined, /^warning .* No genuine webhook has come/],
    ["a recent one", "webhook-token", 2, /^ok .* came 2 h ago\.$/],
    ["an old one", "webhook-token", 72, /^warning .* came 3 days ago\. Fix: .* is enabled/],
  ])("with %s", async (_name, BLOCKFROST_WEBHOOK_TOKEN, hoursAgo, words) => {
    const nowMs = Date.now();
    const DATA_DIR = folderOn("preview", (store) => hoursAgo && store.webhooks.add("a", 1, nowMs - hoursAgo * HOUR_MS));
    const { on } = await examine(
      { ...(await onPreview()), DATA_DIR, BLOCKFROST_WEBHOOK_TOKEN },
      { wallMs: () => nowMs },
    );
    expect(on("BLOCKFROST_WEBHOOK_TOKEN")).toMatch(words);
  });
});

test("a blueprint that is not there is named", async () => {
  expect((await examine({ ASTERIA_BLUEPRINT: join(scratchFolder(), "none.json") })).wrong).toEqual([
    "ASTERIA_BLUEPRINT",
  ]);
});
