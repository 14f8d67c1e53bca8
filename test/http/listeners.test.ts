import { once } from "node:events";
import { get } from "node:http";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { call, startTestBot, type TestBot } from "../support/bot.js";

let bot: TestBot;

beforeAll(async () => {
  bot = await startTestBot();
});
afterAll(() => bot.stop());

async function statusOf(url, headers = {}) {
  const [response] = await once(get(url, { headers }), "response");
  response.resume();
  return response.statusCode;
}

describe("the local listener", () => {
  test.each([
    ["another Host", { host: "asteria.example" }],
    ["another site's page", { origin: "https://asteria.example" }],
    ["a page on another local port", { origin: "http://127.0.0.1:1" }],
    ["a sandboxed page", { origin: "null" }],
    ["a tunnel", { "x-forwarded-for": "203.0.113.9" }],
  ])("refuses %s", async (_name, headers) => {
    for (const path of ["/chat/general", "/blockfrost/blocks/latest"])
      expect(await statusOf(bot.playgroundUrl + path, headers)).toBe(403);
  });

  test("serves its own page, by either name of this machine", async () => {
    const host = new URL(bot.playgroundUrl).host.replace("127.0.0.1", "localhost");
    expect(await statusOf(`${bot.playgroundUrl}/chat/general`, { host, origin: `http://${host}` })).toBe(200);
  });

  test.each([
    ["/chat", { user: "", channel: "general", text: "/help" }, "user"],
    ["/chat", { user: "a", channel: "general" }, "Give either text or press"],
    ["/devnet/advance", { seconds: -1 }, "seconds"],
    ["/devnet/fund", { address: "addr1nope", lovelace: "5000000" }, "address"],
    ["/devnet/rollback", { blocks: 100_000 }, "blocks"],
  ])("%s with %j names what is wrong", async (path, body, cause) => {
    const error = { code: "bad-request", message: expect.stringContaining(cause) };
    expect(await call(bot.playgroundUrl + path, body)).toEqual({ status: 400, body: { error } });
  });
});

describe("the public listener", () => {
  test("has none of the local routes, and serves no file but its own", async () => {
    for (const path of [
      "/chat/general",
      "/blockfrost/blocks/latest",
      "/static/playground.html",
      "/static/..%2f..%2fpackage.json",
    ]) {
      expect((await call(bot.url + path)).body.error.code).toBe("not-found");
    }
    expect((await call(`${bot.url}/devnet/advance`, { seconds: 1 })).status).toBe(404);
  });

  test("has no metrics, and with no METRICS_PORT nothing else has", async () => {
    expect(await statusOf(`${bot.url}/metrics`)).toBe(404);
    expect(bot.log.join("")).not.toContain("Serving metrics");
  });

  test("limits each visitor of a proxy on this machine apart", async () => {
    const ask = (visitor) => statusOf(`${bot.url}/api/v1/rounds/nope/board.png`, { "x-forwarded-for": visitor });
    const statuses = await Promise.all(Array.from({ length: 100 }, () => ask("203.0.113.9")));
    expect(new Set(statuses)).toEqual(new Set([404, 429]));
    expect(await ask("203.0.113.10")).toBe(404);
  });

  test("shows a round, its manifest and its picture", async () => {
    await bot.user("alice").play("/ship create 10 5");
    expect((await call(`${bot.url}/healthz`)).status).toBe(200);
    expect((await call(`${bot.url}/api/v1/rounds`)).body.rounds).toMatchObject([{ id: "genesis", name: "genesis" }]);
    expect(await bot.round()).toMatchObject({
      potLovelace: "503000000",
      rules: { tankFuel: 30, entryFeeLovelace: "3000000" },
      ships: [{ name: "SHIP0", x: 10, y: 5, fuel: 30, readyAt: expect.any(Number) }],
      pellets: expect.arrayContaining([{ x: -8, y: 3, fuel: 80, prizes: [] }]),
    });
    const { scripts } = (await call(`${bot.url}/api/v1/rounds/genesis/manifest`)).body;
    expect(Object.keys(scripts)).toEqual(["pot", "ship", "pellet", "shipPolicy", "fuelPolicy"]);
    const png = Buffer.from(await (await fetch(`${bot.url}/api/v1/rounds/genesis/board.png`)).arrayBuffer());
    expect(png.subarray(1, 4).toString()).toBe("PNG");
    expect(await call(`${bot.url}/api/v1/rounds/nope`)).toMatchObject({
      status: 404,
      body: { error: { code: "no-round" } },
    });
  });
});
