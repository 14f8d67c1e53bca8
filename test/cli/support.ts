import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { expect, onTestFinished } from "vitest";
import { PACKAGE_ROOT } from "../../src/files/package-files.js";
import { clientOf, startTestBot } from "../support/bot.js";

export const FREE_PORTS = { PORT: "0", LOCAL_PORT: "0", BIND_ADDRESS: "127.0.0.1" };

/** The built program, as a process of its own, with these settings and no others. */
export function launch(folder: string, settings = {}, words: string[] = []) {
  const env = { ...FREE_PORTS, DEVNET_BLOCK_MS: "100", ...settings };
  const child = spawn(process.execPath, [join(PACKAGE_ROOT, "dist/src/cli/main.js"), ...words], { cwd: folder, env });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const exited = once(child, "close").then(([code]) => ({ code, output }));
  const end = (signal) => {
    child.kill(signal);
    return exited;
  };
  onTestFinished(() => end("SIGKILL"));
  const prints = (text: string) => expect.poll(() => output, { timeout: 90_000 }).toContain(text);
  return {
    exited,
    end,
    prints,
    async ready() {
      await prints("Ctrl+C");
      return clientOf(/Signing links: +(\S+)/.exec(output)[1], /Playground: +(\S+)/.exec(output)?.[1]);
    },
  };
}

/** A bot in this process, which stops when the test ends. */
export async function running(env = {}) {
  const bot = await startTestBot({ env });
  onTestFinished(bot.stop);
  return bot;
}

/** A local server for the length of a test. `answer` gives `[status, body, headers]`, or nothing to keep silent. */
export async function serve(answer) {
  const requests = [];
  const server = createServer(async (request, response) => {
    requests.push(request);
    const [status, body = {}, headers = {}] = (await answer(request)) ?? [];
    if (status)
      response.writeHead(status, { "content-type": "application/json", ...headers }).end(JSON.stringify(body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const port = String(server.address().port);
  return { url: `http://127.0.0.1:${port}`, port, requests, server };
}

/** An answer for `serve` that passes a GET on, as a reverse proxy does. */
export async function passOn(url: string) {
  const answer = await fetch(url);
  const id = answer.headers.get("asteria-bot-id");
  return [answer.status, await answer.json(), id ? { "asteria-bot-id": id } : {}];
}

export const blockfrostError = (status: number) => [status, { status_code: status, error: "No", message: "Not now." }];

/** A port that was ours a moment ago, and is free now. */
export async function freePort(): Promise<string> {
  const { port, server } = await serve(() => undefined);
  await once(server.close(), "close");
  return port;
}

/** Each file of a folder, with its hash. */
export function contentsOf(folder: string) {
  const hashOf = (name) =>
    createHash("sha256")
      .update(readFileSync(join(folder, name)))
      .digest("hex");
  return Object.fromEntries(readdirSync(folder).map((name) => [name, hashOf(name)]));
}

export function inDatabase(path: string, work) {
  const db = new Sqlite(path);
  try {
    return work(db);
  } finally {
    db.close();
  }
}

export const logOf = (lines: readonly string[]) =>
  lines.filter((line) => line.startsWith("{")).map((line) => JSON.parse(line));
