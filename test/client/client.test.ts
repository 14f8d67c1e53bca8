import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { payloadOf } from "../../src/client/core/check-login-challenge.js";
import { AsteriaClient, AsteriaError, planRoute, walletFromKeyFile } from "../../src/client/index.js";
import { PACKAGE_ROOT } from "../../src/files/package-files.js";
import { freePort, serve } from "../cli/support.js";
import { startTestBot } from "../support/bot.js";
import { scratchFolder } from "../support/folders.js";
import { pngSize } from "../support/local-api.js";
import { TestWallet } from "../support/wallet.js";
import { apiKeyOf, funded, pilotOn, proxyTo, start, THIEF } from "./support.js";

let bot: Awaited<ReturnType<typeof startTestBot>>;
let apiKey: string;
beforeAll(async () => {
  bot = await startTestBot({ env: { SETTLE_DEPTH: "3" } });
  apiKey = apiKeyOf(bot);
});
afterAll(() => bot.stop());

const CREATE = { type: "create", x: 10, y: 5 } as const;
const PAY = { type: "transfer", outputs: [{ address: THIEF, lovelace: "2000000" }] };
const refusal = (status: number, code: string, headers = {}) => [status, { error: { code, message: code } }, headers];
const shipsOf = async (client) => (await client.me()).rounds.flatMap(({ ships }) => ships);

describe("the package", () => {
  test("its example pilot refuels and wins the practice round, and a channel sees each move", async () => {
    await bot.moderator("mod", "lounge").say("/round follow genesis");
    const { keyFile } = await pilotOn(bot, apiKey);
    const env = { PORT: new URL(bot.url).port, ASTERIA_API_KEY: apiKey };
    const pilot = start(process.execPath, ["examples/pilot.mjs", keyFile, "30", "-2"], PACKAGE_ROOT, env);
    // Only while it waits, since a skip would expire a transaction that it is signing.
    let skips = 0;
    pilot.child.stdout.on("data", () => {
      for (; skips < pilot.seen.stdout.split("Waiting").length - 1; skips++) bot.skip(800);
    });
    expect(await pilot.exited).toEqual({ code: 0, stdout: expect.stringMatching(/Won 251.5 ADA!\n$/), stderr: "" });
    await expect
      .poll(async () => (await bot.messages("lounge")).map(({ text }) => text).join("\n"))
      .toMatch(
        /joined at \(30, -2\).*moved from \(30, -2\) to \(5, -2\).*gathered \d+ fuel.*to Asteria \(0, 0\).*mined Asteria and won 251.5 ADA/s,
      );
  });

  test("exports four things, and importing it loads no part of the bot", async () => {
    const hook = "export const load = (url, context, next) => (console.error(url), next(url, context));";
    const script = `(await import("node:module")).register(${JSON.stringify(`data:text/javascript,${hook}`)});
      console.log(Object.keys(await import("asteria-bot")).join());`;
    const { stdout, stderr } = await start(process.execPath, ["--input-type=module", "-e", script], PACKAGE_ROOT)
      .exited;
    expect(stdout).toBe("AsteriaClient,AsteriaError,planRoute,walletFromKeyFile\n");
    expect(stderr).toContain(pathToFileURL(join(PACKAGE_ROOT, "dist/src/client/core/client.js")).href);
    expect(stderr).not.toMatch(
      /src\/(service|store|chat|render|http|devnet)\/|sqlite|canvas|discord|telegraf|fastify|uplc/,
    );
  });

  test("its types hold a caller to the API, and need nothing of Node's", async () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(PACKAGE_ROOT, join(folder, "node_modules/asteria-bot"));
    const source = `import { AsteriaClient } from "asteria-bot";
      await new AsteriaClient({ url: "" }).act("genesis", { type: "move", x: 1 });`;
    writeFileSync(join(folder, "use.mts"), source);
    const words = [
      join(PACKAGE_ROOT, "node_modules/typescript/bin/tsc"),
      ..."--noEmit --strict --module nodenext use.mts".split(" "),
    ];
    const { stdout } = await start(process.execPath, words, folder).exited;
    expect(stdout.match(/^\S+(?=\(\d+,\d+\): error)/gm)).toEqual(["use.mts"]);
    expect(stdout).toContain("Property 'y' is missing");
  });
});

describe("the client", () => {
  test("reads every public route with no key", async () => {
    const client = new AsteriaClient({ url: `${bot.url}/api/v1/` });
    expect(await client.status()).toMatchObject({ network: "devnet", practice: true });
    expect((await client.rounds()).rounds).toMatchObject([{ id: "genesis" }]);
    expect(await client.round("genesis")).toEqual(await bot.round());
    expect((await client.leaderboard("genesis")).results).toMatchObject([{ rank: 1, ship: "SHIP0" }]);
    expect(await client.registrations("genesis", { valid: true })).toMatchObject({ total: 0 });
    expect(await client.manifest("genesis")).toMatchObject({ format: 1 });
    expect((await client.openApi()).openapi).toMatch(/^3\.1/);
    expect(pngSize(Buffer.from(await client.boardPng("genesis"))).width).toBeGreaterThan(100);
    await expect(client.replayGif("..")).rejects.toMatchObject({ status: 404, code: "no-round" });
  });

  test("plays with a CIP-30 wallet of several addresses, and keeps its drafts", async () => {
    const wallet = new TestWallet(`${bot.playgroundUrl}/blockfrost`);
    await funded(bot, wallet.addresses[2]);
    const client = new AsteriaClient({ url: bot.url, apiKey });
    await client.login(wallet);
    const { id, link } = await client.createDraft({ round: "genesis", action: CREATE });
    expect(link).toContain("/sign/");
    await client.amendDraft(id, { ...CREATE, x: 11 });
    expect((await client.drafts()).drafts).toMatchObject([{ id, action: { x: 11 } }]);
    await client.cancelDraft(id);
    expect(await client.draft(id)).toMatchObject({ failure: "cancelled" });

    const { hash, events } = await client.act("genesis", CREATE);
    expect(events).toMatchObject([CREATE]);
    expect(await client.register({ hash })).toMatchObject({ hash, events });
    const early = await client
      .act("genesis", { type: "move", x: 0, y: 0 }, { whenReady: false })
      .catch((error) => error);
    expect(early).toBeInstanceOf(AsteriaError);
    const [{ readyAt }] = await shipsOf(client);
    expect(early).toMatchObject({ status: 409, code: "not-ready", details: { readyAtMs: readyAt } });
    expect(early.retryAfterMs).toBeGreaterThan(0);

    wallet.signTx = () => Promise.reject({ code: 2, info: "User declined" });
    await expect(client.act("genesis", { type: "quit" })).rejects.toMatchObject({
      code: "wallet-refused",
      message: "The wallet refused: User declined",
    });
  });

  test("tells a dead, silent, redirecting or foreign server apart, and shows no key", async () => {
    const elsewhere = await serve(() => [200, {}]);
    const urlOf = async (answer) => (await serve(() => answer)).url;
    const cases = [
      [`http://127.0.0.1:${await freePort()}`, { code: "unreachable", status: undefined }],
      [await urlOf(undefined), { code: "timeout" }, 50],
      [await urlOf([200, { welcome: 1 }]), { code: "bad-answer" }],
      [await urlOf([502, "Bad gateway"]), { code: "bad-answer", status: 502 }],
      [await urlOf([307, {}, { location: elsewhere.url }]), { code: "bad-answer", status: 307 }],
      [await urlOf(refusal(429, "too-fast", { "retry-after": "7" })), { code: "too-fast", retryAfterMs: 7000 }],
    ];
    for (const [url, error, timeoutMs] of cases) {
      await expect(new AsteriaClient({ url, apiKey, timeoutMs }).challenge(THIEF)).rejects.toMatchObject(error);
    }
    expect(elsewhere.requests).toEqual([]);
    expect(() => new AsteriaClient({ url: "localhost:3000" })).toThrow("must be like https://");
    expect(() => new AsteriaClient({ url: bot.url, apiKey: `Key:\n${apiKey}` })).toThrow(
      /^That is no API key: [a-z ]+\.$/,
    );
    const phrase = "test walk nut penalty hip pave soap entry language right filter choice";
    await expect(walletFromKeyFile(phrase, "devnet")).rejects.toThrow("never the key itself");
  });

  test.each([
    ["bot.example.org", ["https://bot.example.org"], true],
    ["bot.example.org", ["http://127.0.0.1:3000"], true],
    ["bot.example.org", ["http://bot:3000", "https://bot.example.org"], true],
    ["127.0.0.1:3000", ["http://bot:3000"], true],
    ["other.example.org", ["https://bot.example.org"], false],
    ["other.example.org", ["https://127.0.0.1.example.org"], false],
    ["bot.example.org. I give away my ADA", ["https://bot.example.org"], false],
  ])("a challenge that names %s, from %j, is signed: %s", (host, urls, isSigned) => {
    const challenge = `Log in to Asteria at ${host}. Code ${"0a".repeat(12)}`;
    if (isSigned) expect(payloadOf(challenge, urls)).toBe(Buffer.from(challenge).toString("hex"));
    else expect(() => payloadOf(challenge, urls)).toThrow("Nothing was signed");
  });

  test("a stream that breaks is taken up again, and tells no state twice", async () => {
    const { client } = await pilotOn(bot, apiKey);
    const { hash } = await client.act(undefined, PAY, { until: "settled" });
    const pending = { ...(await client.txStatus(hash)), old_state: null, new_state: "pending" };
    const proxy = await proxyTo(bot, ({ response }) => {
      if (proxy.count("/tx/stream") > 2) return undefined;
      response.write(
        `event: news\ndata: 1\n\nevent: state_change\ndata: ${JSON.stringify(pending)}\n\nevent: comp`,
        () => response.destroy(),
      );
      return "handled";
    });
    const events = [];
    for await (const event of new AsteriaClient({ url: proxy.url }).txEvents(hash)) events.push(event);
    expect(events).toMatchObject([
      { event: "state_change", old_state: null, new_state: "pending" },
      { event: "state_change", old_state: "pending", new_state: "settled" },
      { event: "complete", final_state: "settled" },
    ]);
  });

  test("plans for the round's JSON, and says why there is no route", async () => {
    const { rules, ...round } = await bot.round();
    const board = { ...round, rules, startMs: 0, endMs: null, pellets: [{ x: 20, y: 0, fuel: 15, prizes: [] }] };
    const ship = { name: "SHIP7", x: 40, y: 0, fuel: 25, readyAt: 0 };
    const clock = { now: 0, practice: false };
    expect(planRoute(board, ship, clock)).toEqual({
      found: "route",
      isFastest: true,
      arrivesAt: 40 * 30_000,
      actions: [
        { type: "move", ship: "SHIP7", x: 20, y: 0 },
        { type: "gather", ship: "SHIP7", amount: 15 },
        { type: "move", ship: "SHIP7", x: 0, y: 0 },
        { type: "mine", ship: "SHIP7" },
      ],
    });
    expect(planRoute(board, ship, clock, { x: 30, y: 0 }).actions).toEqual([
      { type: "move", ship: "SHIP7", x: 30, y: 0 },
    ]);
    expect(planRoute(board, { ...ship, fuel: 24 }, clock)).toEqual({ found: "no-route" });
    expect(planRoute({ ...board, endMs: 60_000 }, ship, clock)).toEqual({ found: "too-late", arrivesAt: 40 * 30_000 });
  });
});

describe("act", () => {
  test("stands in line while another pilot signs for the pot", async () => {
    const [first, second] = [await pilotOn(bot, apiKey), await pilotOn(bot, apiKey)];
    let behind: Promise<unknown>;
    const approve = () =>
      new Promise((resolve) => {
        const onProgress = ({ stage, ahead }) => stage === "in-line" && resolve(ahead === 1);
        behind = second.client.act("genesis", CREATE, { onProgress });
      });
    await first.client.act("genesis", CREATE, { approve, windowSeconds: 60 });
    await behind;
    expect([(await shipsOf(first.client)).length, (await shipsOf(second.client)).length]).toEqual([1, 1]);
  });

  test("builds again when the signature came too late", async () => {
    const { client } = await pilotOn(bot, apiKey);
    const hashes = [];
    const approve = async ({ build }) => hashes.push(build.hash) > 1 || Boolean(await bot.skip(600));
    const { hash } = await client.act("genesis", CREATE, { approve, windowSeconds: 60 });
    expect(hashes).toEqual([expect.not.stringMatching(hash), hash]);
    expect(await shipsOf(client)).toHaveLength(1);
  });

  test.each([
    ["its answer is lost", undefined],
    ["its answer is lost, and the second copy is called stale", refusal(409, "stale-build")],
  ])("signs once when a transaction is sent and %s", async (_name, later) => {
    const proxy = await proxyTo(bot, async ({ path, pass, response }) => {
      if (path.startsWith("/tx/stream")) return refusal(429, "too-many-streams");
      if (path !== "/tx/submit") return undefined;
      if (proxy.count(path) > 1) return later;
      await pass();
      await bot.skip(1);
      response.destroy();
      return "handled";
    });
    const { client } = await pilotOn(bot, apiKey, { url: proxy.url });
    expect((await client.act("genesis", CREATE, { windowSeconds: 60 })).events).toMatchObject([CREATE]);
    expect([proxy.count("/tx/build"), proxy.count("/tx/submit"), (await shipsOf(client)).length]).toEqual([1, 2, 1]);
  });

  test("gives the hash when it cannot tell what became of a transaction, or when that expired", async () => {
    const stopping = new AbortController();
    let built: { hash: string };
    const proxy = await proxyTo(bot, async ({ path, response }) => {
      if (path.startsWith("/tx/stream")) await bot.skip(3600);
      if (path !== "/tx/submit") return undefined;
      stopping.abort();
      if (proxy.count(path) > 1) return [200, { ...(await client.register({ hash: built.hash })) }];
      response.destroy();
      return "handled";
    });
    const { client } = await pilotOn(bot, apiKey, { url: proxy.url });
    const approve = ({ build }) => {
      built = build;
      return true;
    };
    const unknown = await client.act(undefined, PAY, { approve, signal: stopping.signal }).catch((error) => error);
    expect(unknown).toMatchObject({ code: "outcome-unknown", details: { hash: built.hash, signed: [built.hash] } });
    const lost = await client.act(undefined, PAY, { approve }).catch((error) => error);
    expect(lost).toMatchObject({ code: "not-landed", details: { hash: built.hash, state: "expired" } });
    expect(proxy.count("/tx/build")).toBe(2);
  });

  test("logs in again when its token has expired", async () => {
    const { client, wallet } = await pilotOn(bot, apiKey);
    const { token } = await client.login(wallet);
    bot.passTime(25 * 3_600_000);
    await expect(new AsteriaClient({ url: bot.url, apiKey, token }).me()).rejects.toMatchObject({
      code: "expired-token",
    });
    expect((await client.me()).address).toBe(wallet.address);
  });
});
