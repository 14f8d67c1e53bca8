// The self-test as a process, against the devnet of a bot that runs in this process and outlives it.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test } from "vitest";
import { newKeyFile } from "../../src/chain/keys/key-file-format.js";
import { readKeyFile } from "../../src/chain/keys/key-from-key-file.js";
import { NETWORKS } from "../../src/chain/ledger/networks-and-slots.js";
import { PACKAGE_ROOT } from "../../src/files/package-files.js";
import { startBlockfrostProxy } from "../support/blockfrost-proxy.js";
import { scratchFolder } from "../support/folders.js";
import { running, serve } from "./support.js";

const MAIN = join(PACKAGE_ROOT, "dist/src/cli/main.js");
const ADA = 1_000_000n;
const GAME = [
  "Found the round",
  "Open the round",
  "Create",
  "Create, with autopilot",
  "Gather by hand",
  "Move by hand",
  "Gather on autopilot",
  "Move on autopilot",
  "Mine on autopilot",
  "Quit by hand",
  "Close the round",
];
const hasPty = spawnSync("script", ["--version"], { encoding: "utf8" }).stdout?.includes("util-linux");

function keyIn(folder: string, name: string, byte: number): string {
  const content = newKeyFile(Buffer.alloc(32, byte));
  writeFileSync(join(folder, name), content);
  return readKeyFile(Buffer.from(content)).addressOn(NETWORKS.preview);
}

function start(program: string, words: string[], cwd: string, env: object, onLine = (_line: string) => {}) {
  const child = spawn(program, words, { cwd, env });
  const seen = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (chunk) => (seen[name] += chunk));
  createInterface(child.stderr).on("line", onLine);
  const exited = once(child, "close").then(([code]) => ({ code, ...seen }));
  onTestFinished(() => void child.kill("SIGKILL"));
  return { child, seen, exited };
}

const printedTxs = (stdout: string) =>
  [...stdout.matchAll(/^(.+?) +[\d.]+ ADA {2}([\da-f]{64})$/gm)].map(([, title, hash]) => ({ title, hash }));
const titlesIn = (stdout: string) => printedTxs(stdout).map(({ title }) => title);
const lovelaceIn = (text: string, pattern: RegExp) => BigInt(Math.round(Number(pattern.exec(text)[1]) * 1e6));

/** A network, and a key file with so much on it. As Blockfrost, its /mempool lists nothing. */
async function network(lovelace: bigint, api: "blockfrost" | "dolos" = "blockfrost") {
  const host = await running({ LOG_LEVEL: "silent" });
  const proxy = await startBlockfrostProxy(`${host.playgroundUrl}/${api}`);
  onTestFinished(proxy.stop);
  const folder = scratchFolder();
  const address = keyIn(folder, "test.skey", 1);
  await host.fund(address, lovelace);
  const env = { BLOCKFROST_URL: proxy.url, ...(api === "blockfrost" && { BLOCKFROST_PROJECT_ID: "previewLocal" }) };
  const submits = () => proxy.requests.filter((path) => path === "/tx/submit").length;
  const hooks = { onSubmit: (_number: number) => undefined };
  proxy.fault = (path) => {
    if (path === "/tx/submit") return hooks.onSubmit(submits());
    return api === "blockfrost" && path.startsWith("/mempool") ? 404 : undefined;
  };
  const lovelaceOf = ({ amount }) => BigInt(amount.find(({ unit }) => unit === "lovelace").quantity);

  return {
    ...{ host, proxy, folder, address, env, submits, hooks },
    /** Skips the chain's time over each wait that the program announces, but is interrupted at the wait `stopAt`. */
    selftest({ flags = ["--yes"], key = "test.skey", stopAt = "", signal = "SIGKILL" } = {}) {
      const words = [MAIN, "selftest", "--key", key, "--block-seconds", "1", ...flags];
      const program = start(process.execPath, words, folder, env, (line) => {
        const [, what, minutes = 0, seconds = 0] =
          /^Waiting for (.+), in(?: (\d+) min)?(?: (\d+) s)?\.$/.exec(line) ?? [];
        if (what === stopAt) program.child.kill(signal);
        else if (what) void host.skip(Number(minutes) * 60 + Number(seconds));
      });
      return program;
    },
    /** By the ledger: what the printed transactions cost, what the wallet holds, and what they left anywhere else. */
    async audit(stdout: string) {
      const read = async (path: string) => (await host.blockfrost(path)).body;
      let fees = 0n;
      const elsewhere = [];
      for (const { hash } of printedTxs(stdout)) {
        fees += BigInt((await read(`/txs/${hash}`)).fees);
        const { outputs } = await read(`/txs/${hash}/utxos`);
        elsewhere.push(...outputs.filter((output) => output.address !== address && !output.consumed_by_tx));
      }
      return { fees, balance: lovelaceOf(await read(`/addresses/${address}`)), elsewhere };
    },
  };
}

test("interrupted five times beside a running bot, it pays for each transaction once and takes everything back", async () => {
  const { host, proxy, folder, env, hooks, selftest, audit } = await network(66n * ADA);
  const chat = await serve(() => [500]);
  const autopilot = keyIn(folder, "autopilot.skey", 2);
  Object.assign(env, {
    DATA_DIR: host.dataDir,
    PORT: new URL(host.url).port,
    METRICS_PORT: chat.port,
    AUTOPILOT_KEY_FILE: "autopilot.skey",
    ...{ DISCORD_TOKEN: "discord-token", DISCORD_API_URL: chat.url },
    ...{ TELEGRAM_TOKEN: "1:telegram-token", TELEGRAM_API_URL: chat.url },
  });
  const filesBefore = readdirSync(host.dataDir);

  /** Kills it while it submits this transaction, which the node gets or does not get. */
  async function killAt(title: string, fault: "lose-answer" | "hang") {
    const { child, seen, exited } = selftest();
    const isDue = () => titlesIn(seen.stdout).length >= GAME.indexOf(title);
    hooks.onSubmit = () => (isDue() && child.kill("SIGKILL") ? fault : undefined);
    const result = await exited;
    hooks.onSubmit = () => undefined;
    expect(result.code, result.stderr).toBe(null);
    return result;
  }

  const first = await killAt("Found the round", "lose-answer");
  await killAt("Create", "hang");
  expect(await selftest({ stopAt: "the round's start", signal: "SIGINT" }).exited).toMatchObject({
    code: 130,
    stderr: expect.stringContaining("Interrupted.\nThe test is not finished. Run it again"),
  });
  await killAt("Move on autopilot", "lose-answer");
  await killAt("Close the round", "lose-answer");
  // It was agreed to at the start.
  const { code, stdout, stderr } = await selftest({ flags: [] }).exited;

  expect(code, stderr).toBe(0);
  expect(titlesIn(stdout)).toEqual(GAME);
  const { fees, ...left } = await audit(stdout);
  expect(left).toEqual({ balance: 66n * ADA - fees, elsewhere: [] });
  expect(lovelaceIn(stdout, /Spent ([\d.]+) ADA on the fees of 11 transactions/)).toBe(fees);
  expect(lovelaceIn(stdout, /held 66 ADA, and now holds ([\d.]+) ADA/)).toBe(left.balance);
  expect(stdout).toMatch(/The self-test passed on Cardano's preview test network\.\n$/);
  expect(Number(lovelaceIn(first.stderr, /Costs +about ([\d.]+) ADA/)) / Number(fees)).toBeCloseTo(1, 1);

  expect(chat.requests).toEqual([]);
  expect(proxy.requests.filter((path) => path.includes(autopilot))).toEqual([]);
  expect(readdirSync(host.dataDir)).toEqual([...filesBefore, "selftest"].sort());
  expect(host.game.rounds.all().map(({ id }) => id)).toEqual(["genesis"]);
}, 300_000);

test("run again after the round's end, it takes back both ships, the cockpit and the round, and fails", async () => {
  const { host, folder, address, selftest, audit } = await network(100n * ADA);
  await selftest({ stopAt: "the round's start" }).exited;
  await host.skip(86_400);

  keyIn(folder, "other.skey", 2);
  expect(await selftest({ key: "other.skey" }).exited).toMatchObject({
    code: 5,
    stderr: expect.stringContaining(`A test is under way with another key: that of ${address}.`),
  });

  const { code, stdout, stderr } = await selftest().exited;
  expect(stderr).toMatch(/The self-test failed\.\nThe round's time ran out before the play was through\.\n$/);
  expect(code).toBe(1);
  expect(titlesIn(stdout)).toEqual([...GAME.slice(0, 4), "Quit by hand", "Quit by hand", "Close the round"]);
  const { fees, ...left } = await audit(stdout);
  expect(left).toEqual({ balance: 100n * ADA - fees, elsewhere: [] });
});

test("on Dolos, with no project id, it passes, and closes the round in two transactions", async () => {
  const { selftest, audit } = await network(100n * ADA, "dolos");
  const { code, stdout, stderr } = await selftest().exited;

  expect(code, stderr).toBe(0);
  expect(titlesIn(stdout)).toEqual([...GAME, "Close the round"]);
  expect(stdout).toMatch(/The self-test passed on .*private.*\n$/);
  const { fees, ...left } = await audit(stdout);
  expect(left).toEqual({ balance: 100n * ADA - fees, elsewhere: [] });
});

test("on Dolos, it takes back a round that was founded and never opened", async () => {
  const { hooks, selftest, audit } = await network(100n * ADA, "dolos");
  hooks.onSubmit = (number) => (number === 2 ? 400 : undefined);
  const { code, stdout, stderr } = await selftest().exited;

  expect(code, stderr).toBe(1);
  // The pot's script is needed to close the unopened pot, so its own deposit is taken back after the round's end.
  expect(titlesIn(stdout)).toEqual(["Found the round", "Close the round", "Close the round"]);
  const { fees, ...left } = await audit(stdout);
  expect(left).toEqual({ balance: 100n * ADA - fees, elsewhere: [] });
});

test("a rejection fails it with the node's words, and so does a balance that the fees do not explain", async () => {
  const { host, address, hooks, selftest, audit } = await network(100n * ADA);
  hooks.onSubmit = (number) => (number === 2 ? host.fund(address, 7n * ADA).then(() => 400) : undefined);
  const { code, stdout, stderr } = await selftest().exited;

  expect(stderr).toContain("The node rejected a transaction: No.");
  expect(stderr).toContain(
    "The self-test failed.\nCould not open the round: The network rejected the transaction.\nThe wallet holds 7 ADA more than the fees explain.",
  );
  expect(code).toBe(1);
  expect(titlesIn(stdout)).toEqual(["Found the round", "Close the round"]);
  const { fees, ...left } = await audit(stdout);
  expect(left).toEqual({ balance: 107n * ADA - fees, elsewhere: [] });
});

test("it sends nothing with autopilot's key, with too little, or with nobody to ask", async () => {
  const { host, address, env, submits, selftest } = await network(60n * ADA);
  const refusal = (code: number, words: string) => ({ code, stdout: "", stderr: expect.stringContaining(words) });

  env.AUTOPILOT_KEY_FILE = "test.skey";
  expect(await selftest().exited).toEqual(refusal(5, "That is autopilot's key"));
  env.AUTOPILOT_KEY_FILE = "";

  const poor = await selftest().exited;
  expect(poor).toEqual(refusal(3, "and it can spend 60 ADA. Send "));
  await host.fund(address, lovelaceIn(poor.stderr, new RegExp(`Send ([\\d.]+) ADA or more to ${address}`)));
  expect(await selftest({ flags: [] }).exited).toEqual(refusal(7, "no terminal to ask on. Add --yes"));
  expect(submits()).toBe(0);
});

test.skipIf(!hasPty)("on a terminal, Enter alone is a no (needs util-linux's script)", async () => {
  const { folder, env, submits } = await network(100n * ADA);
  const line = `'${process.execPath}' '${MAIN}' selftest --key test.skey`;
  const { child, seen, exited } = start("script", ["-qec", line, "/dev/null"], folder, {
    ...env,
    PATH: process.env.PATH,
  });
  await expect.poll(() => seen.stdout, { timeout: 90_000 }).toMatch(/Takes +about 16 min 40 s.*Start it\? \[y\/N\]/s);

  const second = await start(process.execPath, [MAIN, "selftest", "--key", "test.skey", "--yes"], folder, env).exited;
  expect(second).toMatchObject({ code: 1, stderr: expect.stringMatching(/^Another self-test is running/) });

  child.stdin.write("\n");
  expect(await exited).toMatchObject({ code: 7, stdout: expect.stringContaining("Nothing was sent.") });
  expect(submits()).toBe(0);
});

test("with no network in the settings, it passes on a practice chain of its own", async () => {
  const folder = scratchFolder();
  keyIn(folder, "test.skey", 1);
  const words = [MAIN, "selftest", "--key", "test.skey", "--yes"];
  const { code, stdout, stderr } = await start(process.execPath, words, folder, { DEVNET_BLOCK_MS: "100" }).exited;

  expect(code, stderr).toBe(0);
  expect(titlesIn(stdout)).toEqual(GAME);
  expect(stdout).toContain("The self-test passed on the practice network.");
  expect(existsSync(join(folder, "data/asteria.db"))).toBe(false);
});
