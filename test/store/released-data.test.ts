// A practice game that release fe423ce wrote must open and play on. Never write the files in fe423ce/ again with newer
// code, which would follow any change of format.
//
//   *.db.br          The data folder and its backup, compressed. The bot stopped with no notice delivered.
//   given-out.json   The links, buttons and credentials that users held then. All are for play money.
//   transcript.txt   What fe423ce itself said when it started on that data. It changes only with the wording.
//
// The rounds are genesis (in #general), Old (closed), Dash (Eve's autopilot route is under way), Cup (a tournament
// before its start) and Half (1 of 2 deployment transactions is sent).
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliDecompressSync } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import { createLog } from "../../src/cli/settings/logger.js";
import { parseSettings } from "../../src/cli/settings/settings.js";
import { startBot } from "../../src/cli/start/start-bot.js";
import { FREE_PORTS, launch, logOf } from "../cli/support.js";
import { call, clientOf, PRACTICE_BUTTON } from "../support/bot.js";
import { scratchFolder } from "../support/folders.js";

const fixture = (name: string) => readFileSync(new URL(`fe423ce/${name}`, import.meta.url));
const { stoppedAtMs, links, builtHashes, buttons, api } = JSON.parse(fixture("given-out.json").toString());

const CHANNELS = ["general", "old", "dash", "cup", "half"];
const USERS = ["Ann", "Bob", "Cy", "Dee", "Eve", "Gus", "Hal", "Hal2", "Hal3", "Ivy", "Jo", "Kim", "Lea", "Mo"];
/** Each is a user, a channel and a command that changes nothing. */
const QUESTIONS = [
  ...["Ann", "Bob", "Cy", "Dee", "Hal", "Jo", "Mo"].map((name) => [name, "general", "/history"]),
  ["Hal", "general", "/wallet show"],
  ["Hal", "general", "/ship status ship:SHIP7"],
  ["Dee", "general", "/autopilot status"],
  ["Eve", "dash", "/autopilot status"],
  ["Bob", "general", "/adventure"],
  ["Jo", "general", "/reminders"],
  ["Kim", "cup", "/tournament list"],
  ["Kim", "cup", "/rules"],
  ...CHANNELS.map((channel) => ["Mo", channel, "/round list"]),
];

function unpack(folder: string, ...names: string[]): string {
  for (const name of names) writeFileSync(join(folder, name), brotliDecompressSync(fixture(`${name}.br`)));
  return folder;
}

async function restoredFolder(): Promise<string> {
  const folder = unpack(scratchFolder(), "backup.db");
  const { code, output } = await launch(folder, {}, ["restore", "backup.db"]).exited;
  expect({ code, output }).toEqual({ code: 0, output: expect.stringContaining("1 API key is live.") });
  return join(folder, "data");
}

/** Starts the bot on a folder. `wallMs` must begin where the data ends, or its links would have expired. */
async function open(dataDir: string, blockMs: number, wallMs: () => number) {
  const env = { ...FREE_PORTS, METRICS_PORT: "0", DATA_DIR: dataDir, DEVNET_BLOCK_MS: String(blockMs) };
  const settings = parseSettings(env);
  const log: string[] = [];
  const { url, playgroundUrl, stop } = await startBot(
    settings,
    createLog(settings, (line) => log.push(line)),
    wallMs,
  );
  onTestFinished(async () => {
    await stop();
    expect(logOf(log).filter(({ level }) => level >= 50)).toEqual([]);
  });
  const { port } = logOf(log).find(({ msg }) => msg === "Serving metrics");
  const headers = { "x-api-key": api.key, authorization: `Bearer ${api.token}` };
  return {
    ...clientOf(url, playgroundUrl),
    metrics: async () => (await fetch(`http://127.0.0.1:${port}/metrics`)).text(),
    askApi: async (path: string) => (await fetch(`${url}/api/v1${path}`, { headers })).json(),
    press: async (user: string, channel: string, press: string) =>
      (await call(`${playgroundUrl}/chat`, { user, channel, press })).body.replies[0],
  };
}

function signingPage(url: string) {
  const post = async (step: string, body = {}) => {
    const answer = await call(`${url}/${step}`, body);
    expect(answer.body.error, step).toBeUndefined();
    return answer.body;
  };
  const state = async () => (await call(`${url}/state`)).body;
  const submit = async (hash: string) => post("submit", { hash, ...(await post("practice/sign-tx")) });
  return {
    post,
    state,
    submit,
    async buildAndSubmit() {
      const { addressHex, utxos } = await post("practice/wallet");
      await submit((await post("build", { changeAddress: addressHex, utxos })).hash);
    },
    untilDone: () => expect.poll(async () => (await state()).state, { message: url }).toBe("done"),
  };
}

const shown = ({ text, buttons }) => `${text}\n${buttons.map(({ label }) => `[${label}]`).join(" ")}`.trim();

describe.for([
  { source: "a data folder", prepare: async () => unpack(scratchFolder(), "asteria.db", "practice-chain.db") },
  { source: "a restored backup", prepare: restoredFolder },
])("$source of release fe423ce", ({ prepare }) => {
  test("gives the posts, replies, signing pages and API answers that the release gave", async () => {
    // With the clock still and no new block, every countdown reads the same in each run.
    const bot = await open(await prepare(), 600_000, () => stoppedAtMs + 1000);
    await expect.poll(bot.metrics).toContain("\nasteria_outbox_letters 0\n");

    const sections: string[] = [];
    const add = (title: string, ...texts: string[]) => sections.push([`=== ${title}`, ...texts].join("\n\n"));
    for (const channel of CHANNELS) add(`#${channel}`, ...(await bot.messages(channel)).map(shown));
    for (const name of USERS) add(`${name}'s inbox`, ...(await bot.user(name).inbox()).map(shown));
    for (const [name, channel, line] of QUESTIONS) {
      add(`${name} in #${channel}: ${line}`, shown(await bot.moderator(name, channel).say(line)));
    }
    for (const [type, path] of Object.entries(links)) {
      const { state, title, details, cost, progress, payees } = await signingPage(bot.url + path).state();
      add(`The signing page of ${type}`, JSON.stringify({ state, title, details, cost, progress, payees }));
    }
    for (const path of ["/me", "/drafts", `/tx/status/${api.createdHash}`, "/rounds/genesis/leaderboard"]) {
      add(`GET ${path}`, JSON.stringify(await bot.askApi(path)));
    }
    await expect(`${sections.join("\n\n")}\n`).toMatchFileSnapshot("fe423ce/transcript.txt");
  });

  test("plays on from every link, button, route and deployment that was left open", async () => {
    const behindMs = Date.now() - stoppedAtMs;
    const bot = await open(await prepare(), 100, () => Date.now() - behindMs);
    const page = (type: string) => signingPage(bot.url + links[type]);
    const posts = async (channel: string) => (await bot.messages(channel)).map(({ text }) => text).join("\n");
    const shipsIn = async (round: string) => (await bot.round(round)).ships;

    // What was pending or only registered lands.
    await expect.poll(async () => (await bot.askApi(`/tx/status/${api.registeredHash}`)).state).toBe("settled");
    expect(await shipsIn("genesis")).toContainEqual(expect.objectContaining({ name: "SHIP4", x: 0, y: 10 }));
    expect((await bot.askApi("/rounds/cup/registrations")).results).toHaveLength(2);

    // What the release built needs only its signature.
    for (const [type, hash] of Object.entries<string>(builtHashes)) {
      await page(type).submit(hash);
      await page(type).untilDone();
    }
    for (const type of ["move", "create", "engage", "disengage", "adventure", "unregister", "register", "admit"]) {
      await page(type).buildAndSubmit();
      await page(type).untilDone();
    }
    expect(await shipsIn("genesis")).toContainEqual(expect.objectContaining({ name: "SHIP2", x: 4, y: -2, fuel: 21 }));
    expect((await shipsIn("cup")).map(({ x, y }) => `${x} ${y}`).sort()).toEqual(["-8 0", "0 8", "8 0"]);
    await expect.poll(() => posts("general")).toContain("Cy tipped Ann 3 ADA");

    expect((await bot.press("Ivy", "general", buttons.signMine)).text).toMatch(/^Signed and sent/);
    // Half of the pot, which is 268 ADA and Lea's entry fee of 3.
    await expect.poll(() => posts("general")).toContain("Ivy (SHIP3) mined Asteria and won 135.5 ADA");

    await page("deploy").buildAndSubmit();
    await page("deploy").untilDone();
    expect(await bot.round("half")).toMatchObject({ potLovelace: "100000000", pellets: { length: 3 } });

    const { addressHex } = await page("proof").post("practice/wallet");
    await page("proof").post("prove", { address: addressHex, ...(await page("proof").post("practice/sign-data")) });
    await page("proof").untilDone();

    expect((await bot.press("Gus", "general", buttons.route)).text).toContain("SHIP2");
    expect((await bot.press("Hal", "general", buttons.nextLeg)).text).toContain("Move SHIP6 to Asteria (0, 0)");
    await bot.press("Hal", "general", buttons.joinYes);
    expect((await bot.user("Hal3").say("/ship status ship:SHIP6")).text).toContain("(-8, -9)");

    // Eve's route goes on without her, each time that the chain has waited for her ship.
    await bot.press("Eve", "dash", buttons.skip);
    await expect
      .poll(async () => {
        await bot.skip(60);
        return posts("dash");
      })
      .toContain("Eve (SHIP1) mined Asteria and won 50 ADA");

    await page("quit").buildAndSubmit();
    await page("quit").untilDone();
    const bob = bot.user("Bob");
    await bot.postAfter(async () => bob.press(await bob.say("/adventure left"), PRACTICE_BUTTON));
  });
});
