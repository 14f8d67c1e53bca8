// What somebody does who has no checkout: the commands of docs/installing.md, in a folder of their own.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync } from "node:fs";
import { delimiter } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, vi } from "vitest";
import { nodeHeadersEnv } from "../../scripts/node-headers.mjs";
import { SETTING_NAMES } from "../../src/cli/settings/settings.js";
import { FREE_PORTS } from "../cli/support.js";
import { clientOf } from "../support/bot.js";

/** What `npm run` adds would lead back to the checkout's packages and folder. */
const ADDED_BY_NPM = /^(npm_(package|lifecycle)_.*|npm_config_local_prefix|npm_command|INIT_CWD|NODE_ENV|NODE_PATH)$/;

const USER_ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !ADDED_BY_NPM.test(name) && !SETTING_NAMES.includes(name)),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
};
const SHELL_ENV = { ...USER_ENV, ...nodeHeadersEnv(USER_ENV) };

/** With --no, a program that was not installed is never looked for in the registry. */
export const NPX = ["npx", "--no", "--", "asteria-bot"];

/** Rejects with the command's output if it fails. */
export function run(folder: string, [program, ...words]: string[], env = {}) {
  return promisify(execFile)(program, words, { cwd: folder, env: { ...SHELL_ENV, ...env }, maxBuffer: 2 ** 26 });
}

export async function install(folder: string, words: string[], env = {}) {
  mkdirSync(folder);
  await run(folder, ["npm", "init", "-y"]);
  await run(folder, ["npm", "pkg", "set", "--json", "allowScripts.better-sqlite3=true", "allowScripts.canvas=true"]);
  await run(folder, ["npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...words], env);
}

export function startInstalled(folder: string) {
  const record = `${folder}.addons`;
  const env = {
    ...SHELL_ENV,
    ...FREE_PORTS,
    DEVNET_BLOCK_MS: "100",
    ADDON_RECORD: record,
    NODE_OPTIONS: `--require ${JSON.stringify(fileURLToPath(new URL("record-addons.cjs", import.meta.url)))}`,
  };
  // A process group of its own, which can be signalled as a terminal does.
  const child = spawn(NPX[0], NPX.slice(1), { cwd: folder, env, detached: true });
  let output = "";
  let isRunning = true;
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const closed = once(child, "close").then(() => (isRunning = false));
  return {
    async ready() {
      await vi.waitUntil(() => !isRunning || output.includes("Ctrl+C"), { timeout: 120_000 });
      expect(output).toContain("Ctrl+C");
      return clientOf(/Signing links: +(\S+)/.exec(output)[1], /Playground: +(\S+)/.exec(output)[1]);
    },
    /** The files of the native modules that have loaded so far. */
    addons: () => [...new Set(readFileSync(record, "utf8").trim().split("\n"))],
    /** Gives all that it printed. */
    async end(signal: NodeJS.Signals) {
      if (isRunning) process.kill(-child.pid, signal);
      await closed;
      return output;
    },
  };
}
