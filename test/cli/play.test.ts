// The built program against one running bot. The tests follow on from each other, which keeps the launches few.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { Command } from "commander";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { parseBlueprint } from "../../src/chain/blueprint.js";
import { readShareCode } from "../../src/chain/sharing/share-code.js";
import { loadCommands } from "../../src/chat/load-commands.js";
import { PLAY_GROUPS } from "../../src/cli/play/command-list.js";
import { playCommands } from "../../src/cli/play/command-parser-setup.js";
import { readEnvFile } from "../../src/cli/settings/env-file.js";
import { AsteriaClient, walletFromKeyFile } from "../../src/client/index.js";
import { PACKAGE_ROOT, readPackageFile } from "../../src/files/package-files.js";
import { forged, funded, proxyTo, start, THIEF } from "../client/support.js";
import { startTestBot } from "../support/bot.js";
import { freePort } from "./support.js";

const MAIN = join(PACKAGE_ROOT, "dist/src/cli/main.js");
const PHRASE = "test walk nut penalty hip pave soap entry language right filter choice";
const hasPty = spawnSync("script", ["--version"], { encoding: "utf8" }).stdout?.includes("util-linux");

let bot: Awaited<ReturnType<typeof startTestBot>>;
let folder: string;
let env: Record<string, string>;
beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), "asteria-"));
  env = { DATA_DIR: join(folder, "new", "data") };
});
afterAll(async () => {
  await bot?.stop();
  rmSync(folder, { recursive: true, force: true });
});

const run = (line: string | string[], more = {}) =>
  start(process.execPath, [MAIN, ...(Array.isArray(line) ? line : line.split(" "))], folder, { ...env, ...more })
    .exited;

/** A play command in this process, which saves a launch. The key file's name is relative to the folder. */
async function here(line: string, key = "pilot.skey", more = {}) {
  const words = line.split(" ");
  const settings = { ...readEnvFile(join(folder, ".env")), ...env, ASTERIA_KEY_FILE: join(folder, key), ...more };
  const program = new Command();
  for (const command of await playCommands(words, () => settings)) program.addCommand(command);
  const spies = [vi.spyOn(console, "log"), vi.spyOn(process.stderr, "write")].map((spy) => spy.mockReturnValue(true));
  try {
    await program.parseAsync(words, { from: "user" });
    const [stdout, stderr] = spies.map(({ mock }) => mock.calls.join(""));
    return { code: process.exitCode, stdout, stderr, ...(words.includes("--json") && JSON.parse(stdout)) };
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
}

/** Its one JSON document, with the exit code. */
async function json(line: string, more = {}) {
  const { code, stdout } = await run(`${line} --json`, more);
  return { code, ...JSON.parse(stdout) };
}

/** Runs on a pseudo-terminal, and types an answer at each question. */
function onTerminal(line: string, answers: string[]) {
  const { child, seen, exited } = start(
    "script",
    ["-qec", `'${process.execPath}' '${MAIN}' ${line}`, "/dev/null"],
    folder,
    {
      ...env,
      PATH: process.env.PATH,
    },
  );
  let asked = 0;
  child.stdout.on("data", () => {
    for (; asked < seen.stdout.split("Sign it?").length - 1; asked++) child.stdin.write(answers[asked] ?? "\x03");
  });
  return exited;
}

async function keyFile(name: string, content: string) {
  writeFileSync(join(folder, name), content);
  const { address } = await walletFromKeyFile(join(folder, name), "devnet");
  await funded(bot, address);
  return address;
}

describe("setting up", () => {
  test("an API key that is made before the data folder works once the bot starts", async () => {
    const { code, stdout } = await run("apikey create pilots --per-minute 5000");
    expect([code, stdout]).toEqual([0, expect.stringMatching(/^ast_[0-9a-f]{48}\n$/)]);
    bot = await startTestBot({ env });
    const [PORT, LOCAL_PORT] = [bot.url, bot.playgroundUrl].map((url) => new URL(url).port);
    // From .env, as from the environment.
    writeFileSync(join(folder, ".env"), `ASTERIA_API_KEY=${stdout}ASTERIA_KEY_FILE=pilot.skey\n`);
    env = { ...env, PORT, LOCAL_PORT };
    expect(await new AsteriaClient({ url: bot.url, apiKey: stdout }).challenge(THIEF)).toHaveProperty("challenge");
  });

  test("a new key file is its owner's alone, is never replaced, and has the address that Emurgo's library gives", async () => {
    const made = await run("key new pilot.skey --network mainnet");
    const path = join(folder, "pilot.skey");
    const content = readFileSync(path, "utf8");
    const key = CSL.PrivateKey.from_hex(JSON.parse(content).cborHex.slice(4)).to_public().hash();
    const address = CSL.EnterpriseAddress.new(1, CSL.Credential.from_keyhash(key)).to_address().to_bech32();
    expect([made.stdout, statSync(path).mode & 0o777]).toEqual([`${address}\n`, 0o600]);
    expect(await run("key new pilot.skey")).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("never replaced"),
    });
    expect(readFileSync(path, "utf8")).toBe(content);
    expect(await json("key show pilot.skey")).toMatchObject({ network: "devnet", keyHash: key.to_hex() });
  });

  test("every chat command of these groups is offered, or is said to be the chat's alone", async () => {
    const offered = PLAY_GROUPS.flatMap(({ name, entries, chatOnly = [] }) =>
      [...entries.map((entry) => entry.name), ...chatOnly].map((command) => `${name} ${command}`),
    );
    const inChat = (await loadCommands()).filter(({ group }) => PLAY_GROUPS.some(({ name }) => name === group?.name));
    expect(offered).toEqual(expect.arrayContaining(inChat.map(({ group, name }) => `${group.name} ${name}`)));
    for (const { name, entries, handlers } of PLAY_GROUPS) {
      expect(Object.keys((await handlers()).default).sort()).toEqual(entries.map((entry) => entry.name).sort());
      for (const { name: command, like = `${name}-${command}` } of entries) {
        expect(like === null || existsSync(join(PACKAGE_ROOT, "commands", `${like}.ts`)), like).toBe(true);
      }
    }
  });
});

describe("playing", () => {
  test("an empty wallet is told how to get play money, and with no terminal nothing is signed", async () => {
    const { code, stderr } = await here("ship create 10 5 --yes");
    const [, url, body] = /curl -s (\S+) .* -d '(.*)'/.exec(stderr);
    expect([code, url]).toEqual([3, `${bot.playgroundUrl}/devnet/fund`]);
    await funded(bot, JSON.parse(body).address);
    const unasked = await run("ship create 10 5");
    expect(unasked).toMatchObject({ code: 7, stdout: "", stderr: expect.stringContaining("Add --yes") });
    expect(unasked.stderr).toMatch(
      /To the pot +503 ADA.*To SHIP0 at \(10, 5\) +1\.\d+ ADA.*Network fee +0\.\d+ ADA.*Collateral/s,
    );
    expect((await bot.round()).ships).toEqual([]);
  });

  test("a .skey wins the game, with cells as people type them", async () => {
    const created = await run(["ship", "create", "(10, 5)", "-y", "--window", "5m"]);
    expect(created).toMatchObject({ code: 0, stdout: expect.stringContaining("SHIP0 joined at (10, 5)") });
    expect(created.stderr).toMatch(/^Building the transaction\.\n[^\r]*\nSent [0-9a-f]{64}\n[^\r]*$/);
    expect(await here("ship move 5 -2 -y --json")).toMatchObject({
      code: 4,
      error: { code: "not-ready", status: 409 },
    });

    const waiting = start(
      process.execPath,
      [MAIN, ..."ship move -3, 0 -y --when-ready --no-wait --json".split(" ")],
      folder,
      env,
    );
    await expect.poll(() => waiting.seen.stderr).toContain("Waiting until the ship can act");
    await bot.skip(1000);
    const sent = JSON.parse((await waiting.exited).stdout);
    expect(sent).toMatchObject({ state: "pending", action: { type: "move", x: -3, y: 0 } });
    expect((await here(`tx wait ${sent.hash}`)).stdout).toContain(
      "SHIP0 moved from (10, 5) to (-3, 0), and has 12 fuel.",
    );
    await bot.skip(1000);
    expect((await here("ship route")).stdout).toContain("  asteria-bot ship move 0 0\n  asteria-bot ship mine\n");
    expect(await here("ship next -y --json")).toMatchObject({ code: 0, events: [{ type: "move", x: 0, y: 0 }] });
    await bot.skip(1000);
    expect((await run("ship mine -y")).stdout).toContain("SHIP0 mined Asteria and won 251.5 ADA!");
  });

  test.skipIf(!hasPty)("on a terminal only a yes signs (needs util-linux's script)", async () => {
    const { length } = (await bot.round()).ships;
    expect(await onTerminal("ship create 200 200", ["\r"])).toMatchObject({
      code: 7,
      stdout: expect.stringContaining("Careful: that strands the ship."),
    });
    expect((await bot.round()).ships).toHaveLength(length);
    expect(await onTerminal("ship create 0 10", ["y\r"])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("joined at (0, 10)"),
    });
  });

  test("a bot that swaps the transaction, or the challenge, gets no signature", async () => {
    let lie = "/tx/build";
    const proxy = await proxyTo(bot, async ({ path, pass }) => {
      if (path !== lie) return undefined;
      const [, answer] = await pass();
      if (path === "/auth/challenge") return [200, { ...answer, challenge: "I give you my ship." }];
      return [200, forged(answer, ({ outputs }) => Object.assign(outputs.at(-1), { address: THIEF }))];
    });
    expect(await json(`ship create --yes --url ${proxy.url}`)).toMatchObject({
      code: 8,
      error: { code: "unsafe-transaction", message: expect.stringContaining(THIEF) },
    });
    lie = "/auth/challenge";
    expect(await here("ship status --json", "pilot.skey", { ASTERIA_URL: proxy.url })).toMatchObject({
      code: 8,
      error: { code: "unsafe-challenge" },
    });
    expect([proxy.count("/tx/submit"), proxy.count("/auth/verify")]).toEqual([0, 1]);
  });

  test("a recovery phrase opens a tournament, and an extended key enters it", async () => {
    await keyFile("words.txt", PHRASE);
    const cborHex = `5880${Buffer.from(CSL.Bip32PrivateKey.generate_ed25519_bip32().to_128_xprv()).toString("hex")}`;
    const player = await keyFile(
      "x.skey",
      JSON.stringify({ type: "PaymentExtendedSigningKeyShelley_ed25519_bip32", cborHex }),
    );
    writeFileSync(join(folder, "board.csv"), "\ufefffuel;x;y\r\n50;3;3\r\n");
    const opening =
      "round create Friday Cup pot:20,5 entry:tournament --lasts 1h30m --file board.csv --key words.txt -y";
    expect(await json(opening)).toMatchObject({ code: 0, round: "friday-cup", transactions: [{}, {}] });
    const round = await bot.round("friday-cup");
    expect([round.potLovelace, round.endMs - round.startMs, round.pellets.length]).toEqual(["20500000", 5_400_000, 1]);

    expect(await here("round show")).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/--round genesis.*--round friday-cup/s),
    });
    expect((await run("tournament register 12 -3 -y --key x.skey")).code).toBe(0);
    expect((await here("tournament list")).stdout).toMatch(new RegExp(`\\(12, -3\\) +[\\d.]+ ADA +valid +${player}`));
    expect((await here("round admit -y", "words.txt")).stdout).toContain("SHIP0 joined at (12, -3)");
    expect(await here("autopilot on --budget ₳2,5 -y --json", "x.skey")).toMatchObject({
      round: "friday-cup",
      action: { type: "autopilot-on", ship: "SHIP0", budgetLovelace: "2500000" },
    });
  });

  test("the rest of the commands see that round to its end", async () => {
    const cup = { ASTERIA_ROUND: "friday CUP" };
    const player = (line: string) => here(line, "x.skey", cup);
    expect((await player("autopilot on --lasts 1h -y --json")).action).toMatchObject({ budgetLovelace: "5000000" });
    expect((await player("autopilot status")).stdout).toMatch(/^SHIP0 is on autopilot .* with 5 ADA for fees/);
    expect((await player("autopilot off -y")).stdout).toContain("Take SHIP0 off autopilot");
    expect(await player("ship move 3 3 -y --when-ready --timeout 1s --json")).toMatchObject({
      code: 4,
      error: { code: "out-of-time" },
    });
    await bot.skip(3700);
    expect((await player("ship move x=3 y=3 -y")).code).toBe(0);
    await bot.skip(600);
    expect((await player("ship gather 5 -y")).stdout).toContain("SHIP0 gathered 5 fuel and now has 20.");
    const stranger = { ...cup, ASTERIA_API_KEY: "", ASTERIA_KEY_FILE: "" };
    expect((await here("ship status --ship 0", "", stranger)).stdout).toMatch(
      /at \(3, 3\).*Next: asteria-bot ship move 0 0/s,
    );
    expect(await here("ship quit", "", stranger)).toMatchObject({
      code: 5,
      stderr: expect.stringContaining("key new"),
    });
    expect((await player("round list")).stdout).toMatch(/friday-cup +tournament +23.5 ADA +ends in .* Friday Cup/);
    expect((await player("round show")).stdout).toMatch(/SHIP0 +\(3, 3\) +20 +now/);
    expect((await player("round leaderboard")).stdout).toBe("1.  SHIP0  6 steps to go, with 20 fuel");
    const blueprint = parseBlueprint(readPackageFile("onchain/plutus.json"));
    expect(readShareCode(blueprint, (await player("round export")).stdout)).toEqual(
      bot.game.rounds.get("friday-cup").manifest,
    );
    expect(await player("tournament unregister -y --json")).toMatchObject({
      code: 3,
      error: { code: "not-registered" },
    });
    expect(await here("round resume friday-cup -y --json", "words.txt")).toMatchObject({
      code: 3,
      error: { code: "nothing-to-do" },
    });
    await bot.skip(2 * 3600);
    expect(await player("round close -y --json")).toMatchObject({ code: 3, error: { code: "not-your-round" } });
    expect((await here("round close friday-cup -y", "words.txt")).stderr).toContain("pot 23.5 ADA to you");
    expect((await here("ship quit -y", "x.skey")).stdout).toContain("SHIP0 left the round.");
  });

  test("wrong words, a chat's command and a dead bot each have their exit code, and their JSON", async () => {
    expect(await json("ship move 5 --api-kye=secret")).toMatchObject({
      code: 2,
      error: { message: "unknown option '--api-kye'" },
    });
    expect(await here("round create Big --pot 1,500 --json")).toMatchObject({
      code: 2,
      error: { message: expect.stringContaining("thousands") },
    });
    expect(await here("round announce hello --json")).toMatchObject({ code: 2, error: { code: "chat-only" } });
    expect(await json("round list", { PORT: await freePort() })).toMatchObject({
      code: 6,
      error: { code: "unreachable" },
    });
  });

  test("beside a running bot, a live name is taken, and a revoked key stops working at once", async () => {
    expect(await run("apikey create PILOTS")).toMatchObject({
      code: 1,
      stdout: "",
      stderr: expect.stringContaining("already"),
    });
    expect((await run("apikey revoke Pilots")).code).toBe(0);
    expect(await here("ship status --json")).toMatchObject({ code: 5, error: { code: "revoked-api-key" } });
    expect((await json("apikey list")).keys).toEqual([
      { id: 1, name: "pilots", perMinute: 5000, createdMs: expect.any(Number), revokedMs: expect.any(Number) },
    ]);
  });
});
