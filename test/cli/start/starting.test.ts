import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { createLog } from "../../../src/cli/settings/logger.js";
import { parseSettings } from "../../../src/cli/settings/settings.js";
import { startBot } from "../../../src/cli/start/start-bot.js";
import { MIGRATIONS } from "../../../src/store/migrations.js";
import { openStore } from "../../../src/store/open-all-tables.js";
import { openDatabase } from "../../../src/store/sqlite-open-and-query.js";
import { call, startTestBot, type TestBot } from "../../support/bot.js";
import { startDiscordServer } from "../../support/discord/server.js";
import { scratchFolder } from "../../support/folders.js";
import { blockfrostError, contentsOf, FREE_PORTS, launch, logOf, passOn, serve } from "../support.js";

const WAITING = "Cannot read the chain yet, and will try again";
let host: TestBot;

beforeAll(async () => {
  host = await startTestBot();
});
afterAll(() => host.stop());

/** The host's devnet as a real network. `trouble` gives a status to fail with, "silence", or nothing. */
async function network(trouble = (_path) => undefined) {
  const api = await serve(({ url }) => {
    const status = trouble(url);
    if (status === "silence") return undefined;
    return status ? blockfrostError(status) : passOn(`${host.playgroundUrl}/blockfrost${url}`);
  });
  return { requests: api.requests, env: { BLOCKFROST_PROJECT_ID: "previewAbc", BLOCKFROST_URL: api.url } };
}

function begin(env) {
  const settings = parseSettings({ ...FREE_PORTS, DATA_DIR: scratchFolder(), ...env });
  const [lines, stopping] = [[], new AbortController()];
  const started = startBot(
    settings,
    createLog(settings, (line) => lines.push(line)),
    Date.now,
    stopping.signal,
  );
  onTestFinished(async () => {
    stopping.abort();
    await (await started.catch(() => undefined))?.stop();
  });
  const logged = async (message) => {
    const find = () => logOf(lines).find(({ msg }) => msg === message);
    await expect.poll(find).toBeDefined();
    return find();
  };
  return { started, stopping, logged };
}

describe("a start on a real network", () => {
  test("waits out an outage, unhealthy and without logging in to Discord", async () => {
    const discord = await startDiscordServer();
    onTestFinished(discord.close);
    let status = 500;
    const { started, logged } = begin({ ...(await network(() => status)).env, ...discord.env, METRICS_PORT: "0" });
    expect(await logged(WAITING)).toMatchObject({ trouble: "down" });
    const health = `http://127.0.0.1:${(await logged("Listening")).port}/healthz`;
    const metrics = await fetch(`http://127.0.0.1:${(await logged("Serving metrics")).port}/metrics`);
    expect(await metrics.text()).toContain("\nasteria_ready 0\n");
    expect([(await call(health)).status, discord.requests]).toEqual([503, []]);

    status = undefined;
    await started;
    expect((await call(health)).status).toBe(200);
  });

  test("with the quota spent, pauses as long as the budget says, and lets go of the folder when stopped", async () => {
    const [{ env, requests }, DATA_DIR] = [await network(() => 402), scratchFolder()];
    const { started, stopping, logged } = begin({ ...env, DATA_DIR });
    const { trouble, retryInMs } = await logged(WAITING);
    const untilMidnightMs = 86_400_000 - (Date.now() % 86_400_000);
    expect(trouble).toBe("quota-spent");
    expect(retryInMs).toBeGreaterThan(Math.min(3_600_000, untilMidnightMs) - 60_000);

    stopping.abort();
    await expect(started).rejects.toMatchObject({ name: "AbortError" });
    expect(requests).toHaveLength(1);
    await expect(begin({ ...(await network()).env, DATA_DIR }).started).resolves.toHaveProperty("url");
  });

  test("ends at a project id that is refused", async () => {
    await expect(begin((await network(() => 403)).env).started).rejects.toThrow("refused BLOCKFROST_PROJECT_ID");
  });
});

describe("another network's folder is refused and left as it was", () => {
  const refusal = async (DATA_DIR) =>
    expect(begin({ ...(await network()).env, DATA_DIR }).started).rejects.toThrow("holds games on mainnet");

  test("even one that would otherwise be migrated", async () => {
    const folder = scratchFolder();
    const db = openDatabase(join(folder, "asteria.db"), MIGRATIONS.slice(0, 1));
    db.exec("INSERT INTO settings VALUES ('network', 'mainnet')").close();
    const before = contentsOf(folder);
    await refusal(folder);
    expect(contentsOf(folder)).toEqual(before);
  });

  test("even one that a crash left with its write-ahead log", async () => {
    const [live, crashed] = [scratchFolder(), scratchFolder()];
    onTestFinished(openStore(join(live, "asteria.db"), "mainnet").close);
    for (const name of Object.keys(contentsOf(live))) copyFileSync(join(live, name), join(crashed, name));
    const before = contentsOf(crashed);
    await refusal(crashed);
    // Every reader writes to SQLite's shared memory, which holds no data.
    expect(contentsOf(crashed)).toEqual({ ...before, "asteria.db-shm": expect.any(String) });
  });
});

describe("SIGTERM", () => {
  const messagesIn = (output) => logOf(output.split("\n")).map(({ msg }) => msg);

  test("ends a start that is waiting for the chain, and all the output is JSON lines", async () => {
    const program = launch(scratchFolder(), (await network(() => 418)).env);
    await program.prints(WAITING);
    const { code, output } = await program.end("SIGTERM");
    const messages = output
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).msg);
    expect([code, messages]).toEqual([0, ["Starting", "Listening", WAITING, "Stopping", "Stopped"]]);
  });

  test("ends a running bot, which closes its database", async () => {
    const folder = scratchFolder();
    const program = launch(folder, (await network()).env);
    await program.ready();
    const { code, output } = await program.end("SIGTERM");
    expect([code, messagesIn(output).slice(-2)]).toEqual([0, ["Stopping", "Stopped"]]);
    expect(Object.keys(contentsOf(join(folder, "data")))).toEqual(["asteria.db", "running.lock"]);
  });

  test("does not wait past its deadline for a request that hangs", async () => {
    // The first is asked by the network check, which a stop interrupts.
    const tipsAsked = () => requests.filter(({ url }) => url === "/blocks/latest").length;
    const { env, requests } = await network(() => (tipsAsked() > 1 ? "silence" : undefined));
    const program = launch(scratchFolder(), env);
    await expect.poll(tipsAsked, { timeout: 90_000 }).toBeGreaterThan(1);
    const { code, output } = await program.end("SIGTERM");
    expect([code, messagesIn(output).at(-1)]).toEqual([1, expect.stringContaining("without waiting any longer")]);
  });
});
