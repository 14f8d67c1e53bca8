import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished } from "vitest";
import { newKeyFile } from "../../src/chain/keys/key-file-format.js";
import { readCbor } from "../../src/chain/ledger/cbor-reader.js";
import { list, record } from "../../src/chain/ledger/cbor-writer.js";
import { writeOutput } from "../../src/chain/ledger/output-cbor.js";
import { readBody, splitTx } from "../../src/chain/ledger/tx-cbor.js";
import { BODY } from "../../src/chain/ledger/tx-fields.js";
import { txHashOf } from "../../src/chain/ledger/tx-hash-and-effects.js";
import { AsteriaClient, walletFromKeyFile } from "../../src/client/index.js";
import { openStore } from "../../src/store/open-all-tables.js";
import { scratchFolder } from "../support/folders.js";

export const THIEF = "addr_test1vz2fxv2umyhttkxyxp8x0dlpdt3k6cwng5pxj3jhsydzerspjrlsz";

export function apiKeyOf(bot, perMinute = 100_000): string {
  const store = openStore(join(bot.dataDir, "asteria.db"), "devnet");
  const { secret } = store.apiKeys.add("test", perMinute, Date.now());
  store.close();
  return secret;
}

export async function funded(bot, address: string, ada = 1000n) {
  const { hash } = await bot.fund(address, ada * 1_000_000n);
  await expect.poll(async () => (await bot.blockfrost(`/txs/${hash}`)).status).toBe(200);
}

/** A funded key file, and a client that has logged in with it. */
export async function pilotOn(bot, apiKey: string, options = {}) {
  const keyFile = join(scratchFolder(), "pilot.skey");
  writeFileSync(keyFile, newKeyFile(randomBytes(32)));
  const wallet = await walletFromKeyFile(keyFile, "devnet");
  await funded(bot, wallet.address);
  const client = new AsteriaClient({ url: bot.url, apiKey, ...options });
  await client.login(wallet);
  return { client, wallet, keyFile };
}

/**
 * Stands between a client and the bot. `meddle({path, body, pass, response})` may answer `[status, json]` itself, or
 * `"handled"` once it has dealt with the response. `pass(body)` asks the bot, and gives `[status, json]`.
 */
export async function proxyTo(bot, meddle) {
  const paths: string[] = [];
  const server = createServer(async (request, response) => {
    const sent = await text(request);
    const path = request.url.replace("/api/v1", "");
    paths.push(path);
    const ending = new AbortController();
    response.once("close", () => ending.abort());
    const { host, connection, "content-length": length, ...headers } = request.headers;
    const ask = (body, signal?) => fetch(bot.url + request.url, { method: request.method, headers, body, signal });
    const pass = async (body?) => {
      const answer = await ask(body ? JSON.stringify(body) : sent || undefined);
      return [answer.status, await answer.json()];
    };
    try {
      const own = await meddle({ path, body: sent && JSON.parse(sent), pass, response });
      if (own === "handled") return;
      if (own) return response.writeHead(own[0], own[2]).end(JSON.stringify(own[1]));
      const answer = await ask(sent || undefined, ending.signal);
      response.writeHead(answer.status);
      for await (const chunk of answer.body) response.write(chunk);
      response.end();
    } catch {
      response.destroy();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const count = (prefix: string) => paths.filter((path) => path.startsWith(prefix)).length;
  return { url: `http://127.0.0.1:${server.address().port}`, count };
}

/** A build whose body `change` has been at, with the hash to match. It gets the outputs, and the fields as CBOR. */
export function forged(build, change) {
  const { body, witnessSet, isValid, metadata } = splitTx(readCbor(build.complete));
  const read = readBody(body);
  const outputs = read.outputs.map((output) => ({ ...output, value: new Map(output.value) }));
  const fields = new Map([...read.fields].map(([key, item]) => [key, item.cbor]));
  const claims = structuredClone(build);
  change({ outputs, fields, claims, read });
  fields.set(BODY.outputs, list(outputs.map(writeOutput)));
  const complete = list([record(fields), witnessSet.cbor, isValid.cbor, metadata.cbor]);
  return { ...claims, complete, hash: txHashOf(complete) };
}

/** A program as a process of its own, with these settings and no others. */
export function start(command: string, words: string[], cwd: string, env = {}) {
  const child = spawn(command, words, { cwd, env });
  const seen = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (chunk) => (seen[name] += chunk));
  onTestFinished(() => void child.kill("SIGKILL"));
  return { child, seen, exited: once(child, "close").then(([code]) => ({ code, ...seen })) };
}
