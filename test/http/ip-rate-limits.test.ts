import { once } from "node:events";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { pino } from "pino";
import { describe, expect, onTestFinished, test } from "vitest";
import { ChainUnreachable } from "../../src/chain/blockfrost/chain-unreachable-error.js";
import { parseSettings } from "../../src/cli/settings/settings.js";
import { createApp } from "../../src/http/server/create-base-app.js";
import { visitorAt } from "../../src/http/server/ip-addresses.js";
import { limitAddresses } from "../../src/http/server/ip-rate-limits.js";
import { listen } from "../../src/http/server/listen.js";

const PICTURE = "/api/v1/rounds/r/board.png";
const REPLAY = "/api/v1/rounds/r/replay.gif";
const MAP = "/rounds/r/state";
const PAGE = "/sign/t/state";

/** The public listener's app with plain routes, on a clock that stands still. Requests never leave the process. */
function limited(env = {}) {
  const [clock, warnings] = [{ nowMs: 1_000_000 }, []];
  const log = pino({ level: "warn" }, { write: (line) => warnings.push(JSON.parse(line)) });
  const { app } = createApp(log, parseSettings(env).TRUST_PROXY);
  limitAddresses(app, () => clock.nowMs, log);
  for (const url of [PICTURE, REPLAY, MAP, PAGE, "/api/v1/rounds", "/webhooks/blockfrost"]) app.all(url, () => ({}));
  const ask = (url, remoteAddress, headers = {}) => app.inject({ url, remoteAddress, headers });
  async function served(times, request) {
    let count = 0;
    for (let index = 0; index < times; index++) count += Number((await request(index)).statusCode === 200);
    return count;
  }
  return { clock, warnings, ask, served };
}

const via = (forwarded) => ({ "x-forwarded-for": forwarded });

describe("an address", () => {
  test("gets 20 pictures at once, is told when to come back, and holds up neither others nor its own pages", async () => {
    const { clock, ask, served } = limited();
    expect(await served(25, () => ask(PICTURE, "203.0.113.9"))).toBe(20);
    const refusal = await ask(PICTURE, "203.0.113.9");
    expect([refusal.statusCode, refusal.headers["retry-after"], refusal.json().error.code]).toEqual([
      429,
      "1",
      "too-fast",
    ]);
    expect((await ask(PICTURE, "203.0.113.10")).statusCode).toBe(200);
    expect((await ask(PAGE, "203.0.113.9")).statusCode).toBe(200);
    clock.nowMs += 1000;
    expect(await served(5, () => ask(PICTURE, "203.0.113.9"))).toBe(1);
  });

  test("gets 5 replays at once, and then one every 10 seconds", async () => {
    const { clock, ask, served } = limited();
    expect(await served(8, () => ask(REPLAY, "203.0.113.9"))).toBe(5);
    expect((await ask(REPLAY, "203.0.113.9")).headers["retry-after"]).toBe("10");
    clock.nowMs += 10_000;
    expect(await served(3, () => ask(REPLAY, "203.0.113.9"))).toBe(1);
  });

  test("serves 100 live maps through constant change, and one that asks more keeps nobody from signing", async () => {
    const { clock, ask, served } = limited();
    expect(await served(610, () => ask(MAP, "203.0.113.9"))).toBe(600);
    expect((await ask(PAGE, "203.0.113.9")).statusCode).toBe(200);
    clock.nowMs += 2000;
    expect(await served(300, () => ask(MAP, "203.0.113.9"))).toBe(300);
  });

  test("gets 300 readings of the API at once", async () => {
    const { ask, served } = limited();
    expect(await served(310, () => ask("/api/v1/rounds", "203.0.113.9"))).toBe(300);
  });

  test("that has spent its burst still serves 100 pages twice a second, and every signed webhook", async () => {
    const { clock, ask, served } = limited();
    expect(await served(3010, () => ask(PAGE, "203.0.113.9"))).toBe(3000);
    expect((await ask("/nowhere", "203.0.113.9")).statusCode).toBe(429);
    expect((await ask("/webhooks/blockfrost", "203.0.113.9")).statusCode).toBe(429);
    const signed = { "blockfrost-signature": "t=1,v1=00" };
    expect(await served(50, () => ask("/webhooks/blockfrost", "203.0.113.9", signed))).toBe(50);
    expect((await ask(PAGE, "203.0.113.9", signed)).statusCode).toBe(429);
    for (let second = 0; second < 3; second++) {
      clock.nowMs += 1000;
      expect(await served(200, () => ask(PAGE, "203.0.113.9"))).toBe(200);
    }
  });

  test.each([
    ["203.0.113.9", "203.0.113.9"],
    ["::ffff:203.0.113.9", "203.0.113.9"],
    ["203.0.113.9:4711", "203.0.113.9"],
    ["2001:DB8:0:1:aa:bb:cc:dd", "2001:db8:0:1::"],
    ["[2001:db8:0:1::5]:443", "2001:db8:0:1::"],
    ["2001:db8::1:0:0:5", "2001:db8:0:0::"],
    ["fe80::1%eth0", "fe80:0:0:0::"],
    ["::1", "127.0.0.1"],
    ["unknown", undefined],
  ])("written %s is the visitor %s", (written, visitor) => {
    expect(visitorAt(written)).toBe(visitor);
  });
});

describe("of 250 requests for a picture", () => {
  test.each([
    ["from all over one IPv6 /64", {}, (n) => [`2001:db8:0:1::${n}`], 20],
    ["from as many /64s", {}, (n) => [`2001:db8:0:${n}::1`], 250],
    ["from as many visitors of a tunnel on this machine", {}, (n) => ["127.0.0.1", via(`203.0.113.${n}`)], 250],
    ["from one of them, who names others", {}, (n) => ["127.0.0.1", via(`198.51.100.${n}, 203.0.113.9`)], 20],
    ["from a stranger who names others", {}, (n) => ["203.0.113.9", via(`198.51.100.${n}`)], 20],
    ["through a tunnel that names nobody", {}, () => ["::ffff:127.0.0.1"], 200],
    ["through one that names nonsense", {}, (n) => ["127.0.0.1", via(`guest${n}`)], 200],
    ["through one that is not trusted", { TRUST_PROXY: "none" }, (n) => ["127.0.0.1", via(`203.0.113.${n}`)], 200],
    ["through a private proxy", { TRUST_PROXY: "private" }, (n) => ["172.17.0.1", via(`203.0.113.${n}`)], 250],
    ["through a listed one", { TRUST_PROXY: "::1, 192.0.2.0/24" }, (n) => ["192.0.2.7", via(`203.0.113.${n}`)], 250],
  ])("those %s are served as the limit says", async (_name, env, sender, expected) => {
    const { ask, served } = limited(env);
    expect(await served(250, (index) => ask(PICTURE, ...sender(index)))).toBe(expected);
  });

  test("those through a proxy that is not listed share a limit, and the log says so once", async () => {
    const { ask, served, warnings } = limited();
    expect(await served(250, (index) => ask(PICTURE, "172.17.0.1", via(`203.0.113.${index}`)))).toBe(20);
    expect(warnings).toMatchObject([{ proxy: "172.17.0.1", msg: expect.stringContaining("TRUST_PROXY") }]);
  });
});

describe("a listener", () => {
  async function start(timeouts?) {
    const listener = await listen("PORT", 0, "127.0.0.1", { timeouts });
    onTestFinished(listener.close);
    const { app, serveOn } = createApp(pino({ level: "silent" }));
    app.post("/echo", ({ body }) => body);
    app.get("/spent", () => Promise.reject(new ChainUnreachable("Blockfrost 402", "quota-spent", 7_200_000)));
    await serveOn(listener.server);
    return listener.port;
  }

  test.each([
    ["headers", "POST /echo HTTP/1.1\r\nHost: a\r\n"],
    ["body", "POST /echo HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\nContent-Length: 9\r\n\r\n{"],
  ])("hangs up on a request that never finishes its %s", async (_name, half) => {
    const socket = connect(await start({ headersMs: 100, requestMs: 200, silenceMs: 0 }), "127.0.0.1");
    await once(socket, "connect");
    socket.write(half);
    expect(await text(socket)).toMatch(/^HTTP\/1\.1 408/);
  });

  test("hangs up on a connection that has fallen silent", async () => {
    const socket = connect(await start({ headersMs: 600_000, requestMs: 600_000, silenceMs: 100 }), "127.0.0.1");
    expect(await text(socket)).toBe("");
  });

  test("takes a body of 64 KiB, and no more", async () => {
    const url = `http://127.0.0.1:${await start()}/echo`;
    const send = (bytes) =>
      fetch(url, { method: "POST", headers: { "content-type": "text/plain" }, body: "x".repeat(bytes) });
    expect((await send(65_536)).status).toBe(200);
    const refusal = await send(65_537);
    expect([refusal.status, (await refusal.json()).error.code]).toEqual([413, "too-large"]);
  });

  test("says why the chain cannot be reached, and for how long", async () => {
    const response = await fetch(`http://127.0.0.1:${await start()}/spent`);
    expect([response.status, response.headers.get("retry-after"), (await response.json()).error]).toEqual([
      503,
      "7200",
      { code: "chain-unreachable", message: expect.stringMatching(/allowance.* in 2 h\.$/) },
    ]);
  });
});
