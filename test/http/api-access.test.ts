import { execFile } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { promisify } from "node:util";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { Validator } from "@seriousme/openapi-schema-validator";
import { decodeJwt, SignJWT, UnsecuredJWT } from "jose";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { scrubber } from "../../src/cli/settings/logger.js";
import { parseSettings } from "../../src/cli/settings/settings.js";
import { hexOf, startApi, type TestApi, verdict } from "../support/api.js";
import { call } from "../support/bot.js";
import { coseSign, TestWallet } from "../support/wallet.js";

let api: TestApi;
beforeAll(async () => {
  api = await startApi({ env: { API_TOKEN_HOURS: "2" } });
});
afterAll(async () => {
  await api.stop();
  expect(api.errors()).toEqual([]);
});

const operations = () =>
  Object.entries(api.document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      ...operation,
      route: `${method.toUpperCase()} ${path.replace("/api/v1", "")}`,
    })),
  );

describe("logging in", () => {
  async function proof({ wallet = api.newWallet(), key = wallet.keys[0], hashed = false } = {}) {
    const { address } = wallet;
    const { challenge } = (await api.asApp("POST /auth/challenge", { address })).body;
    return { address, challenge, ...coseSign(key, await wallet.getChangeAddress(), hexOf(challenge), { hashed }) };
  }
  const verify = (body) => api.asApp("POST /auth/verify", body);
  const me = (token) => api.ask("GET /me", undefined, { "x-api-key": api.apiKey, authorization: `bearer ${token}` });

  test.each([false, true])(
    "takes a CIP-8 signature (hashed: %s) once, and gives a token for its wallet",
    async (hashed) => {
      const body = await proof({ hashed });
      expect(body.challenge).toMatch(/^[\x20-\x7e]{30,100}$/);
      const [first, second] = (await Promise.all([verify(body), verify(body)])).sort((a, b) => a.status - b.status);
      expect([verdict(first), verdict(second)]).toEqual(["200 ok", "401 unknown-challenge"]);
      expect((await me(first.body.token)).body).toEqual({ address: body.address, rounds: [] });
      const { iat, exp } = decodeJwt(first.body.token);
      expect([exp - iat, first.body.expiresAt]).toEqual([7200, exp * 1000]);
    },
  );

  test("refuses a challenge that has expired, was given for another address, or was never given", async () => {
    const [own, other] = [await proof(), await proof()];
    expect(verdict(await verify({ ...own, challenge: other.challenge }))).toBe("401 unknown-challenge");
    expect(verdict(await verify({ ...own, challenge: "Let me in" }))).toBe("401 unknown-challenge");
    api.passTime(5 * 60_000);
    expect(verdict(await verify(own))).toBe("401 expired-challenge");
  });

  test("refuses a stake key's signature over an address with someone else's payment key", async () => {
    const [victim, thief] = [api.newWallet(), api.newWallet()];
    const credential = (key) => CSL.Credential.from_keyhash(key.to_public().hash());
    victim.addresses[0] = CSL.BaseAddress.new(0, credential(victim.keys[0]), credential(thief.stakeKey))
      .to_address()
      .to_bech32();
    expect(verdict(await verify(await proof({ wallet: victim, key: thief.stakeKey })))).toBe("401 not-payment-key");
  });

  test("a wrong signature leaves the challenge good", async () => {
    const body = await proof();
    for (const signature of ["", "zz", "81".repeat(5000), (await proof()).signature]) {
      expect(verdict(await verify({ ...body, signature }))).toBe("401 not-payment-key");
    }
    expect(verdict(await verify(body))).toBe("200 ok");
  });

  test("refuses an address of the wrong network, and one that no key spends from", async () => {
    const challenge = async (address) => verdict(await api.asApp("POST /auth/challenge", { address }));
    expect(await challenge(api.newWallet(1).address)).toBe("400 wrong-network");
    expect(await challenge((await api.round()).shipAddress)).toBe("400 bad-wallet");
  });

  test("refuses a forged token, and an expired one", async () => {
    const [{ token }, other] = [await api.login(), await api.login()];
    const [header, claims, signature] = token.split(".");
    const forgeries = [
      `${header}.${other.token.split(".")[1]}.${signature}`,
      new UnsecuredJWT(decodeJwt(token)).encode(),
      await new SignJWT(decodeJwt(token)).setProtectedHeader({ alg: "HS256" }).sign(Buffer.from(api.apiKey)),
      // The last character has two bits to spare.
      `${header}.${claims}.${signature.slice(0, -1)}${String.fromCharCode(signature.charCodeAt(42) + 1)}`,
      "nonsense",
    ];
    for (const forged of forgeries) expect(verdict(await me(forged))).toBe("401 bad-token");
    expect(verdict(await me(token))).toBe("200 ok");
    api.passTime(2 * 3_600_000);
    const expired = await me(token);
    expect(verdict(expired)).toBe("401 expired-token");
    expect(expired.headers.get("www-authenticate")).toBe('Bearer realm="asteria-bot", error="invalid_token"');
  });
});

describe("a key", () => {
  const { address } = new TestWallet("");
  const challengeWith = (secret, headers = {}) =>
    api.ask("POST /auth/challenge", { address }, { "x-api-key": secret, ...headers });

  test("is needed to log in, and a token too for building, sending and drafts, but neither for reading", async () => {
    const { token } = await api.login();
    for (const { route } of operations()) {
      const send = (headers) => api.ask(route.replace(/\{\w+\}/, "0".repeat(64)), undefined, headers);
      const [bare, keyed] = [await send({ authorization: `Bearer ${token}` }), await send({ "x-api-key": api.apiKey })];
      const needsUser = /\/(me|build|submit|register|drafts|adventures|route)\b/.test(route);
      expect(verdict(bare) === "401 api-key-needed", route).toBe(needsUser || route.includes("/auth/"));
      expect(verdict(keyed) === "401 token-needed", route).toBe(needsUser);
      expect(bare.headers.has("www-authenticate")).toBe(bare.status === 401);
    }
  });

  test("is refused if it is unknown, and from the moment that it is revoked", async () => {
    const { key, secret } = api.newKey();
    expect(verdict(await challengeWith(`${secret}0`))).toBe("401 bad-api-key");
    expect(verdict(await challengeWith(secret))).toBe("200 ok");
    api.withKeys((keys) => keys.revoke(key.id, Date.now()));
    expect(verdict(await challengeWith(secret))).toBe("401 revoked-api-key");
  });

  test("is checked before the body has come", async () => {
    const socket = connect(Number(new URL(api.url).port), "127.0.0.1");
    socket.write("POST /api/v1/tx/build HTTP/1.1\r\nHost: a\r\nContent-Length: 1000000\r\n\r\n");
    const [answer] = await once(socket, "data");
    socket.destroy();
    expect(String(answer)).toMatch(/^HTTP\/1.1 401/);
  });

  test("has a rate of its own, and says when to come back", async () => {
    const { secret } = api.newKey(2);
    const answers = [await challengeWith(secret), await challengeWith(secret), await challengeWith(secret)];
    expect(answers.map(verdict)).toEqual(["200 ok", "200 ok", "429 too-fast"]);
    const seconds = Number(answers[2].headers.get("retry-after"));
    expect(seconds).toBeGreaterThan(0);
    expect(seconds).toBeLessThanOrEqual(30);
    expect(verdict(await challengeWith(api.apiKey))).toBe("200 ok");
    api.passTime(seconds * 1000);
    expect(verdict(await challengeWith(secret))).toBe("200 ok");
  });

  test("is good from an address that has spent its own allowance", async () => {
    const from = { "x-forwarded-for": "203.0.113.9" };
    const read = (headers = {}) => fetch(`${api.root}/tx/status/0`, { headers: { ...from, ...headers } });
    const statuses = async (times, send) =>
      (await Promise.all(Array.from({ length: times }, send))).map((one) => one.status);
    await expect.poll(() => statuses(50, () => read()), { interval: 1 }).toContain(429);
    expect(await statuses(30, () => challengeWith(api.apiKey, from))).toEqual(Array(30).fill(200));
    expect(await statuses(30, () => read({ "x-api-key": api.apiKey }))).toEqual(Array(30).fill(400));
  });

  test("does not let one user take the processor", async () => {
    const [greedy, other] = [await api.login(), await api.login()];
    const answers = [];
    while (answers.length < 400 && answers.at(-1)?.status !== 429) answers.push(await greedy.ask("POST /tx/build", {}));
    expect(answers.length).toBeGreaterThan(120);
    expect(answers.at(-1).body.error).toMatchObject({ code: "too-fast", details: { who: "user" } });
    expect(verdict(await other.ask("POST /tx/build", {}))).toBe("400 bad-request");
    expect(verdict(await greedy.ask("GET /me"))).toBe("200 ok");
  });

  test("and a token are blanked in the log", async () => {
    const { token } = await api.login();
    expect(scrubber(parseSettings({}))(`key=${api.apiKey}, Bearer ${token}!`)).toBe("key=[secret], Bearer [secret]!");
    expect(api.log.join()).not.toMatch(/\[secret\]|ast_|eyJ/);
  });
});

describe("a body", () => {
  test.each([
    ["POST /auth/challenge", 64],
    ["POST /drafts", 128],
    ["POST /tx/submit", 512],
    ["POST /tx/build", 3072],
  ])("of %s may have %i KiB, and no more", async (route, kib) => {
    const user = await api.login();
    expect(verdict(await user.ask(route, "{}".padEnd(kib * 1024)))).toBe("400 bad-request");
    // By its header alone, since the bot hangs up on the rest.
    const socket = connect(Number(new URL(api.url).port), "127.0.0.1");
    const headers = Object.entries({ ...user.headers, host: "a", "content-length": kib * 1024 + 1 });
    socket.write(
      `${route.replace(" ", " /api/v1")} HTTP/1.1\r\n${headers.map((one) => one.join(": ")).join("\r\n")}\r\n\r\n`,
    );
    const [answer] = await once(socket, "data");
    socket.destroy();
    expect(String(answer)).toMatch(new RegExp(`^HTTP/1.1 413.*"too-large".*${kib * 1024} bytes`, "s"));
  });

  test("is read as JSON whatever type it claims, and with a byte order mark", async () => {
    const body = JSON.stringify({ address: api.newWallet().address });
    for (const type of ["text/plain", "application/x-www-form-urlencoded", "application/json; charset=utf-8"]) {
      const headers = { "x-api-key": api.apiKey, "content-type": type };
      expect(verdict(await api.ask("POST /auth/challenge", `\ufeff${body}`, headers))).toBe("200 ok");
    }
  });

  test.each([
    ["{", "not valid JSON"],
    ['{"__proto__": {"address": "a"}}', "not valid JSON"],
    ["", "expected object"],
    [`${"[".repeat(20_000)}${"]".repeat(20_000)}`, "more than 13000 values"],
  ])("that cannot be read is refused with its cause (%#)", async (body, cause) => {
    const { status, body: answer } = await api.asApp("POST /auth/challenge", body);
    expect([status, answer.error.message]).toEqual([400, expect.stringContaining(cause)]);
  });
});

test("a page of another site may call the API and read its refusals, but nothing else", async () => {
  const origin = { origin: "https://pilot.example" };
  const preflight = await fetch(`${api.root}/drafts/1`, { method: "OPTIONS", headers: origin });
  expect(preflight.status).toBe(204);
  expect(preflight.headers.get("access-control-allow-methods")).toContain("PATCH");
  expect(preflight.headers.get("access-control-allow-headers")).toMatch(/authorization.*x-api-key/);
  const { headers } = await api.ask("GET /me", undefined, origin);
  for (const one of [preflight.headers, headers]) expect(one.get("access-control-allow-origin")).toBe("*");
  expect(headers.get("access-control-expose-headers")).toContain("retry-after");
  expect((await fetch(`${api.url}/sign/x/state`, { headers: origin })).headers.has("access-control-allow-origin")).toBe(
    false,
  );
});

test("the status gives the chain's own time", async () => {
  await api.skip(100_000);
  const [{ body }, { body: tip }] = [await api.ask("GET /status"), await api.blockfrost("/blocks/latest")];
  expect(body).toMatchObject({ network: "devnet", networkId: 0, practice: true, autopilot: { available: true } });
  expect(body.tip.time).toBe((tip.time - tip.slot + body.tip.slot) * 1000);
  expect(Math.abs(body.now - tip.time * 1000)).toBeLessThan(60_000);
});

describe("the OpenAPI document", () => {
  test("is valid OpenAPI 3.1, at both its addresses", async () => {
    const validator = new Validator();
    expect(await validator.validate(structuredClone(api.document))).toEqual({ valid: true });
    expect(validator.version).toBe("3.1");
    expect((await call(`${api.url}/openapi.json`)).body).toEqual(api.document);
  });

  test("fits what a round's routes answer", async () => {
    for (const { route } of operations().filter((one) => one.route.includes("/rounds") && one.security.length === 0)) {
      const expected = route.endsWith(".gif") ? "404 no-replay" : "200 ok";
      expect(verdict(await api.ask(route.replace("{id}", "genesis"))), route).toBe(expected);
    }
  });

  test("has no route, action or field of an action that the manual lacks", () => {
    const page = readFileSync("docs/http.md", "utf8");
    for (const { route } of operations()) expect(page).toContain(`\`${route}`);
    for (const { properties } of api.document.components.schemas.AnyAction.oneOf) {
      for (const name of [properties.type.const, ...Object.keys(properties)]) expect(page).toContain(`\`${name}\``);
    }
  });
});

test("the manual's examples run", async () => {
  const page = readFileSync("docs/http.md", "utf8");
  const blocks = (language) =>
    [...page.matchAll(new RegExp(`^\`{3}${language}\\n(.*?)^\`{3}`, "gms"))].map(([, code]) => code);
  expect(blocks("js").length + blocks("sh").length).toBe(page.match(/^`{3}/gm).length / 2);
  const [{ wallet }, friend, printed] = [await api.login(50, 10), api.newWallet(), []];
  const given = {
    bot: api.url,
    apiKey: api.apiKey,
    wallet,
    friend: friend.address,
    console: { log: (...parts) => printed.push(parts.join(" ")) },
  };
  await new Function(...Object.keys(given), `return (async () => {${blocks("js").join("\n")}})()`)(
    ...Object.values(given),
  );

  const said = blocks("js").flatMap((code) => [...code.matchAll(/console\.log.* \/\/ (.+)/g)].map(([, text]) => text));
  expect(printed).toEqual(said.map((text) => expect.stringContaining(text.replace("…", ""))));
  expect([said.length, await friend.balance()]).toEqual([5, 2_500_000n]);

  for (const script of blocks("sh")) {
    const { stdout } = await promisify(execFile)("sh", ["-c", script.replaceAll("http://127.0.0.1:3000", api.url)], {
      env: { PATH: process.env.PATH },
    });
    expect(JSON.parse(stdout).ships).toMatchObject([{ x: 10, y: -2 }]);
  }
});
