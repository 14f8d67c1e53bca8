import { join } from "node:path";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import Ajv from "ajv/dist/2020.js";
import { createParser } from "eventsource-parser";
import { expect } from "vitest";
import { openStore } from "../../src/store/open-all-tables.js";
import { call, startTestBot } from "./bot.js";
import { TestWallet } from "./wallet.js";

export type TestApi = Awaited<ReturnType<typeof startApi>>;

export const hexOf = (text: string) => Buffer.from(text).toString("hex");

/** The status and code of a refusal, such as `404 no-draft`. */
export const verdict = ({ status, body }) => `${status} ${body?.error?.code ?? "ok"}`;

/** What a wallet's library makes of a transaction and the witnesses that `signTx` gave. */
export function signed(txHex: string, witnessSet: string): string {
  const tx = CSL.FixedTransaction.from_hex(txHex);
  const witnesses = CSL.TransactionWitnessSet.from_hex(witnessSet).vkeys();
  for (let index = 0; index < witnesses.len(); index++) tx.add_vkey_witness(witnesses.get(index));
  return tx.to_hex();
}

/** Holds answers to the served OpenAPI document, and more strictly than it does: a field that it lacks is a fault. */
function checkerOf(document) {
  const closed = JSON.parse(JSON.stringify(document.components), (_key, value) =>
    value?.type === "object" && value.properties ? { additionalProperties: false, ...value } : value,
  );
  const ajv = new Ajv({ strict: false, validateFormats: false, validateSchema: false, code: { optimize: false } });
  ajv.addSchema({ components: closed }, "api");
  const fits = (ref: string, value: unknown) => {
    const validate = ajv.getSchema(`api${ref}`);
    expect(validate(value) || validate.errors, JSON.stringify(value).slice(0, 1000)).toBe(true);
  };
  function check(method: string, path: string, status: number, type: string, body: unknown) {
    const matches = (pattern) => new RegExp(`^${pattern.replace(/\{\w+\}/g, "[^/]*")}/?(\\?|$)`).test(path);
    const operation = document.paths[Object.keys(document.paths).find(matches)]?.[method.toLowerCase()];
    if (!operation) return expect([400, 404], `${method} ${path} is not described`).toContain(status);
    const listed = operation.responses[status];
    expect(listed, `${method} ${path} gave ${status}`).toBeDefined();
    const { content } = listed.$ref ? document.components.responses[status] : listed;
    expect(Object.keys(content)).toEqual([type.split(";")[0]]);
    const ref = content["application/json"]?.schema.$ref;
    if (ref) fits(ref, body);
  }
  return { check, fits };
}

/** Reads server-sent events. `ended` resolves once the server has ended the stream. */
export async function listenTo(url: string, headers = {}) {
  const hangUp = new AbortController();
  const response = await fetch(url, { headers, signal: hangUp.signal });
  const [events, comments] = [[], []];
  const parser = createParser({
    onEvent: ({ event, id, data }) => events.push({ event, id, data: JSON.parse(data) }),
    onComment: (comment) => comments.push(comment),
  });
  async function read() {
    for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) parser.feed(chunk);
  }
  const ended = response.ok ? read().catch((error) => expect(error.name).toBe("AbortError")) : undefined;
  /** Such as `pending>confirmed`, and `=settled` for the end. */
  const story = () =>
    events.map(({ event, data }) =>
      event === "complete" ? `=${data.final_state}` : `${data.old_state}>${data.new_state}`,
    );
  return { response, events, comments, ended, story, close: () => hangUp.abort() };
}

/** A bot with an API key. Every answer that `ask` gets is checked against the bot's own OpenAPI document. */
export async function startApi({ env = {}, host = undefined, definitions = undefined } = {}) {
  const bot = await startTestBot({ env, definitions });
  // Outside practice mode, the chain is that of another bot.
  const chain = host ?? bot;
  const root = `${bot.url}/api/v1`;
  const document = (await call(`${root}/openapi.json`)).body;
  const { check, fits } = checkerOf(document);

  /** Beside the running bot, as `asteria-bot apikey` does. */
  function withKeys(work) {
    const store = openStore(join(bot.dataDir, "asteria.db"), bot.game.network.name);
    try {
      return work(store.apiKeys);
    } finally {
      store.close();
    }
  }
  const newKey = (perMinute = 100_000) => withKeys((keys) => keys.add(`app ${keys.all().length}`, perMinute, 0));
  const apiKey: string = newKey().secret;

  /** `route` is such as `POST /tx/build`. A body that is text goes as it is. */
  async function ask(route: string, body?: unknown, headers = {}) {
    const [method, path] = route.split(" ");
    const response = await fetch(root + path, {
      method,
      headers: { ...(body !== undefined && { "content-type": "application/json" }), ...headers },
      body: typeof body === "string" ? body : JSON.stringify(body),
    });
    const type = response.headers.get("content-type") ?? "";
    const answer = await (type.startsWith("application/json") ? response.json() : response.arrayBuffer());
    check(method, response.url.slice(bot.url.length), response.status, type, answer);
    return { status: response.status, body: answer, headers: response.headers };
  }
  const asApp = (route: string, body?: unknown) => ask(route, body, { "x-api-key": apiKey });
  const statusOf = async (hash: string) => (await ask(`GET /tx/status/${hash}`)).body;

  /** The status, once the transaction is in a block. */
  async function landed(hash: string) {
    await bot.skip(0);
    await expect.poll(async () => (await statusOf(hash)).state).toMatch(/confirmed|settled/);
    return statusOf(hash);
  }

  /** Rolls back the transaction's block, and drops it. The chain goes on meanwhile, so it may take a second go. */
  async function undo(hash: string) {
    const heightOf = async () => (await bot.blockfrost(`/txs/${hash}`)).body.block_height;
    for (let height = await heightOf(); height !== undefined; height = await heightOf()) {
      await bot.rollback((await bot.blockfrost("/blocks/latest")).body.height - height + 1, true);
    }
  }

  const newWallet = (networkId = 0) => new TestWallet(`${chain.playgroundUrl}/blockfrost`, networkId);

  /** A wallet that has logged in, with an output of each of these amounts of ADA. */
  async function login(...adas: number[]) {
    const wallet = newWallet();
    for (const ada of adas) await chain.fund(wallet.address, BigInt(ada) * 1_000_000n);
    if (adas.length > 0) await chain.skip(0);
    const address = await wallet.getChangeAddress();
    const { challenge } = (await asApp("POST /auth/challenge", { address })).body;
    const proof = await wallet.signData(address, hexOf(challenge));
    const { token } = (await asApp("POST /auth/verify", { address, challenge, ...proof })).body;
    const headers = { "x-api-key": apiKey, authorization: `Bearer ${token}` };
    const self = {
      wallet,
      token,
      headers,
      ask: (route: string, body?: unknown) => ask(route, body, headers),
      async ok(route: string, body?: unknown) {
        const answer = await self.ask(route, body);
        expect(answer.body.error, route).toBeUndefined();
        return answer.body;
      },
      request: (action, extras = {}) => ({ round: "genesis", action, changeAddress: wallet.address, ...extras }),
      tryBuild: (action, extras = {}) => self.ask("POST /tx/build", self.request(action, extras)),
      build: (action, extras = {}) => self.ok("POST /tx/build", self.request(action, extras)),
      trySubmit: async ({ complete }) =>
        self.ask("POST /tx/submit", { transaction: complete, signatures: [await wallet.signTx(complete)] }),
      async send(built) {
        expect((await self.trySubmit(built)).body).toMatchObject({ hash: built.hash });
        return built;
      },
      /** Builds, signs, submits, and waits for the block. */
      async play(action, extras = {}) {
        const built = await self.send(await self.build(action, extras));
        return { ...built, ...(await landed(built.hash)) };
      },
      /** Past the bot, as a wallet's own `submitTx` does. */
      async sendItself(txHex: string) {
        const response = await fetch(`${wallet.blockfrostUrl}/tx/submit`, {
          method: "POST",
          headers: { "content-type": "application/cbor" },
          body: Buffer.from(signed(txHex, await wallet.signTx(txHex)), "hex"),
        });
        expect(await response.json()).toMatch(/^[0-9a-f]{64}$/);
      },
    };
    return self;
  }

  const errors = () => bot.log.filter((line) => JSON.parse(line).level >= 50);
  return {
    ...bot,
    root,
    document,
    check,
    fits,
    apiKey,
    newKey,
    withKeys,
    ask,
    asApp,
    statusOf,
    landed,
    undo,
    newWallet,
    login,
    errors,
  };
}
