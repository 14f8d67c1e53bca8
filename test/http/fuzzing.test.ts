// Sound requests to every route of the public listener, each with one part spoilt.
import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { signWebhook } from "../../src/chain/blockfrost/webhook-signature.js";
import { hexOf, signed, startApi, type TestApi } from "../support/api.js";
import { linkIn } from "../support/bot.js";

const SEED = Number(process.env.FUZZ_SEED ?? 6);
/** Spoilt copies of each request. */
const RUNS = Number(process.env.FUZZ_RUNS ?? 14);
const WEBHOOK_TOKEN = "the-webhook-token";

let api: TestApi;
beforeAll(async () => {
  api = await startApi({ env: { BLOCKFROST_WEBHOOK_TOKEN: WEBHOOK_TOKEN, DEVNET_BLOCK_MS: "1000" } });
});
afterAll(() => api.stop());

const NUMBERS = [
  0,
  -1,
  1,
  0.5,
  23,
  1000,
  999_999,
  1e6,
  -1e6,
  2 ** 31,
  999_999_999,
  1e12,
  1e13,
  2 ** 53 - 1,
  2 ** 64,
  1e308,
];
const TEXTS = [
  "",
  " ",
  "0",
  "1",
  "-1",
  "\0",
  "\ud800",
  "%",
  "..",
  "#",
  "__proto__",
  "constructor",
  "🚀".repeat(30),
  "x".repeat(900),
];
const AMOUNTS = ["5000000", "45000000000000000", "9223372036854775807", "18446744073709551616"];
const CBOR = ["80", "a0", "f6", "9fff", "d8184100", "1bffffffffffffffff", "5bffffffffffffffff", "81".repeat(200)];

const text = fc.oneof(fc.constantFrom(...TEXTS, ...AMOUNTS, ...CBOR), fc.string({ unit: "binary" }));

/** Mostly something of the same kind, so that it gets past the schema. */
function spoiltValue(value) {
  const any = fc.oneof(
    fc.constantFrom(undefined, null, true, [], {}, [value, value]),
    fc.jsonValue({ maxDepth: 2 }),
    text,
  );
  const near = (...arbitraries) => fc.oneof(...arbitraries, ...arbitraries, any);
  if (typeof value === "number") return near(fc.constantFrom(...NUMBERS), fc.integer({ min: -40, max: 40 }));
  if (typeof value !== "string") return any;
  if (/^\d{1,19}$/.test(value)) return near(fc.constantFrom(...AMOUNTS, "0", "1"));
  const isHex = /^([0-9a-f]{2})+$/.test(value);
  const byte = fc.nat(255).map((one) => one.toString(16).padStart(2, "0"));
  const spliced = fc
    .tuple(
      fc.noBias(fc.nat(value.length >> 1)),
      isHex ? fc.oneof(byte, byte, fc.constantFrom(...CBOR)) : text,
      fc.constantFrom(2, 2, 2, 0, 1e6),
    )
    .map(([at, piece, cut]) => value.slice(0, 2 * at) + piece + value.slice(2 * at + cut));
  return isHex ? near(spliced, spliced) : near(spliced, text);
}

/** The value with one of its parts, however deep, spoilt. */
function spoilt(value) {
  const names = typeof value === "object" && value !== null ? Object.keys(value) : [];
  if (names.length === 0) return spoiltValue(value);
  const withPart = (name) => (part) => Object.assign(structuredClone(value), { [name]: part });
  // A larger part is picked more often.
  const weight = (name) => 2 * JSON.stringify(value[name]).split(/[,:]/).length;
  return fc.oneof(
    { weight: 1, arbitrary: spoiltValue(value) },
    ...names.map((name) => ({ weight: weight(name), arbitrary: spoilt(value[name]).map(withPart(name)) })),
  );
}

const spoiltPath = (path: string) =>
  fc.tuple(fc.noBias(fc.nat(20)), text, fc.boolean()).map(([at, piece, isRaw]) => {
    const parts = path.split(/(?<=[/=])|(?=[/?&])/);
    const escaped = isRaw ? piece.replace(/[^%\w]/g, "") : encodeURIComponent(piece.toWellFormed());
    const variable = parts.flatMap((part, index) =>
      /^(genesis|SHIP\d+|\d+|true|settled|[\w-]{20,})$/.test(part) ? index : [],
    );
    return parts.with(variable[at % variable.length] ?? parts.length - 1, escaped).join("");
  });

async function soundRequests() {
  const [user, other] = [await api.login(900, 10), await api.login(20)];
  const { wallet } = user;
  await user.play({ type: "create", x: 10, y: -2 });
  await api.skip(200);
  const adventure = (await other.play({ type: "adventure", step: "start", shared: true })).hash;
  const { events } = await user.play({ type: "move", x: 5, y: -2 });
  await api.skip(200);
  const [{ ship }] = events;
  const [address, utxos] = [await wallet.getChangeAddress(), await wallet.getUtxos()];
  const [{ pilotUnit }] = (await api.round()).ships;
  const { now, tip } = (await api.ask("GET /status")).body;
  const mandate = { budgetLovelace: "3000000", feeCapLovelace: 900_000, lastsMs: 3_600_000 };
  const transfer = {
    type: "transfer",
    outputs: [{ address: other.wallet.address, lovelace: "2000000", assets: [{ unit: pilotUnit, quantity: "1" }] }],
    validityInterval: { start: { slot: tip.slot }, end: { ms: now + 47 * 3_600_000 } },
    message: ["gm", "gn"],
  };
  const actions = [
    { type: "create", x: 12, y: 3, autopilot: mandate },
    { type: "move", x: 4, y: 4, ship },
    { type: "gather", amount: 2, ship },
    { type: "autopilot-on", ...mandate },
    { type: "register", x: 12, y: 3 },
    { type: "adventure", step: "start" },
    transfer,
    { type: "register", payoutAddress: other.wallet.address },
    { type: "unregister", outputRef: `${adventure}#0` },
    { type: "adventure", step: "right", id: adventure },
    { type: "adventure", step: "start", shared: true },
    ...["mine", "quit", "unregister", "autopilot-off"].map((type) => ({ type })),
  ];
  const rules = {
    entryFeeLovelace: "1",
    minePercent: 50,
    leastDistance: 6,
    tankFuel: 9,
    startingFuel: 9,
    fuelPerStep: 1,
  };
  const options = { type: "round-create", name: "Cup", preset: "classic", potLovelace: "9000000", startsInMs: 600_000 };
  const jobs = [
    { ...options, ...rules, stepMs: 1000, lastsMs: 900_000, entry: "tournament", board: { csv: "fuel,x,y\n9,1,2" } },
    { ...options, board: { shape: "rings", seed: "a", pellets: 5 } },
    ...["resume", "admit", "close"].map((type) => ({ type })),
  ];

  const { id, link } = await user.ok("POST /drafts", { action: transfer });
  const { hash, complete, stripped } = await user.build({ type: "move", x: 6, y: -2 });
  const witnessSet = await wallet.signTx(complete);
  const { challenge } = await user.ok("POST /auth/challenge", { address });
  const proof = await wallet.signData(address, hexOf(challenge));
  const pageOf = async (speaker, line) => new URL(linkIn(await speaker.say(line))).pathname;
  const pages = [
    new URL(link).pathname,
    await pageOf(api.user("ann"), "/wallet link"),
    await pageOf(api.moderator("mo"), "/round create name:Dash preset:sprint"),
  ];
  const block = { hash, height: 1, slot: 1 };
  const payload = [
    {
      tx: { hash, block: hash, block_height: 1 },
      inputs: [],
      outputs: [{ address, amount: [{ unit: pilotUnit, quantity: "1" }] }],
    },
  ];

  const round = "genesis";
  const ofApi = [
    ...["/status", "/openapi.json", "/rounds", "/me", "/drafts", `/drafts/${id}`, `/tx/status/${hash}`].map((path) => [
      "GET",
      path,
    ]),
    ...["", "/leaderboard", "/manifest", "/manifest.json", "/board.png", "/replay.gif"].map((path) => [
      "GET",
      `/rounds/genesis${path}`,
    ]),
    ["GET", "/rounds/genesis/registrations?valid=true&limit=5&page=1"],
    ["GET", `/rounds/genesis/registrations?limit=5&cursor=${hash}_0`],
    ["GET", `/me?usedAddresses=${other.wallet.address}`],
    ["GET", "/me/transactions?limit=5&cursor=1000"],
    ...["/adventures", `/adventures/${adventure}`].map((path) => ["GET", path]),
    ...[["GET"], ["POST", { x: 4, y: 4 }], ["DELETE"]].map(([method, body]) => [
      method,
      `/rounds/genesis/ships/${ship}/route`,
      body,
    ]),
    ["GET", `/tx/stream/${hash}?until=settled`],
    ["POST", "/auth/challenge", { address }],
    ["POST", "/auth/verify", { address, challenge, ...proof }],
    ...[...actions, transfer, transfer, ...jobs].map((action) => [
      "POST",
      "/tx/build",
      { round, action, changeAddress: address },
    ]),
    ...[actions[1], transfer, transfer].map((action) => [
      "POST",
      "/tx/build",
      { round, action, changeAddress: address, utxos, requiredInputs: utxos.slice(0, 1), windowSeconds: 60 },
    ]),
    ["POST", "/tx/build", { round, action: transfer, changeAddress: address, usedAddresses: [other.wallet.address] }],
    ["POST", "/tx/build", { draft: id, changeAddress: address, utxos }],
    ...actions.slice(0, 7).map((action) => ["POST", "/drafts", { round, action }]),
    ...["PATCH", "PUT"].map((method) => [method, `/drafts/${id}`, { action: transfer }]),
  ];
  const last = [
    ["DELETE", `/drafts/${id}`],
    ["POST", "/tx/register", { hash, type: "move" }],
    ["POST", "/tx/register", { tx_hash: hash, tx_type: "move" }],
    ["POST", "/tx/submit", { transaction: stripped, signatures: [witnessSet] }],
    ["POST", "/tx/submit", { transaction: signed(complete, witnessSet) }],
  ];
  const underRoot = ([method, path, body]) => [method, `/api/v1${path}`, body];
  const requests = [
    ...ofApi.map(underRoot),
    ...pages.flatMap((page) => [
      ["POST", `${page}/build`, { changeAddress: address, utxos }],
      ["POST", `${page}/submit`, { hash, witnessSet }],
    ]),
    ["POST", `${pages[1]}/prove`, { address, ...proof }],
    ...["", "/state", "/qr.svg", "/challenge"].map((step) => ["GET", pages[1] + step]),
    ...["turn", "turn/leave", "practice/wallet", "practice/sign-tx", "practice/sign-data"].map((step) => [
      "POST",
      `${pages[0]}/${step}`,
    ]),
    ...["", "/state", "/ships", "/pellets"].map((path) => ["GET", `/rounds/genesis${path}`]),
    ...["/healthz", "/openapi.json", "/static/sign.css"].map((path) => ["GET", path]),
    ["OPTIONS", "/api/v1/drafts/1"],
    ["POST", "/webhooks/blockfrost", { id: "a", type: "transaction", payload }],
    ["POST", "/webhooks/blockfrost", { id: "b", type: "block", payload: block }],
    ...last.map(underRoot),
  ];
  return { requests, headers: user.headers };
}

test(`no spoilt request gets a 500, an answer that is not described, or none (seed ${SEED})`, async () => {
  const { requests, headers } = await soundRequests();
  const patterns = Object.entries(api.document.paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => new RegExp(`^${method} ${path.replace(/\{\w+\}/g, "\\w+")}(\\?|$)`, "i")),
  );
  expect(patterns.filter((one) => !requests.some(([method, path]) => one.test(`${method} ${path}`)))).toEqual([]);

  const header = fc.tuple(
    fc.constantFrom(
      "authorization",
      "x-api-key",
      "content-type",
      "last-event-id",
      "if-none-match",
      "x-forwarded-for",
      "accept-encoding",
    ),
    fc.oneof(fc.stringMatching(/^[!-~]{0,40}$/), fc.constant("Bearer a.b.c")),
  );
  const codes = new Map<string, number>();
  let sent = 0;
  for (const [index, [method, path, body]] of requests.entries()) {
    const change = fc.oneof(
      { weight: 3, arbitrary: fc.record({ path: spoiltPath(path) }) },
      { weight: 2, arbitrary: fc.record({ extra: header.map((pair) => Object.fromEntries([pair])) }) },
      { weight: body ? 40 : 0, arbitrary: fc.record({ body: spoilt(body) }) },
    );
    for (const one of fc.sample(change, { seed: SEED * 1000 + index, numRuns: body ? RUNS : Math.ceil(RUNS / 3) })) {
      const request = { path, body, extra: {}, ...one };
      const json = JSON.stringify(request.body);
      const signature = signWebhook(WEBHOOK_TOKEN, json ?? "", api.game.wallMs());
      const response = await fetch(api.url + request.path, {
        method,
        body: json,
        headers: {
          ...headers,
          ...(json && { "content-type": "application/json" }),
          "blockfrost-signature": signature,
          // No rate may spare the routes behind it.
          "x-forwarded-for": `203.0.113.${sent++ % 250}`,
          ...request.extra,
        },
        signal: AbortSignal.timeout(60_000),
      });
      const type = response.headers.get("content-type") ?? "";
      const answer = await (type.startsWith("application/json") ? response.json() : response.body?.cancel());
      const about = `${method} ${request.path} ${json} ${JSON.stringify(request.extra)}`;
      expect(api.errors(), about).toEqual([]);
      expect(response.status, about).toBeLessThan(500);
      const reached = response.url.slice(api.url.length);
      if (reached.startsWith("/api/") && method !== "OPTIONS")
        api.check(method, reached, response.status, type, answer);
      const code = answer?.error?.code ?? "ok";
      codes.set(code, (codes.get(code) ?? 0) + 1);
      if (code === "too-fast") api.passTime(60_000);
    }
  }
  // It is worth something only if it gets past authentication and the schemas.
  expect([...codes.keys()]).toEqual(
    expect.arrayContaining(["ok", "bad-request", "bad-cbor", "bad-utxo", "bad-wallet"]),
  );
  expect(codes.size).toBeGreaterThan(20);
  expect(codes.get("bad-request")).toBeLessThan(sent * 0.6);
  if (process.env.FUZZ_RUNS) console.log(sent, codes);
}, 600_000);
