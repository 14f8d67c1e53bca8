import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { describe, expect, onTestFinished, test } from "vitest";
import { PACKAGE_ROOT } from "../../src/files/package-files.js";
import { call, PRACTICE_BUTTON, startTestBot } from "../support/bot.js";
import { bytesIn, scratchFolder } from "../support/folders.js";
import { launch } from "./support.js";

async function winFirstGame(bot) {
  const alice = bot.user("alice");
  const pots = [];
  for (const line of ["/ship create 10 5", "/ship move 5 -2", "/ship gather", "/ship move 0 0", "/ship mine"]) {
    const post = await alice.play(line);
    const picture = Buffer.from(await (await fetch(post.imageUrl)).arrayBuffer());
    expect(picture.subarray(1, 4).toString()).toBe("PNG");
    pots.push((await bot.round()).potLovelace);
  }
  expect(pots).toEqual(["503000000", "503000000", "503000000", "503000000", "251500000"]);
  expect((await bot.messages()).map(({ text }) => text.split("\n")[0])).toEqual([
    "🚀 alice (SHIP0) joined at (10, 5), 15 steps from Asteria, with 30 fuel.",
    "🛸 alice (SHIP0) moved from (10, 5) to (5, -2).",
    "⛽ alice (SHIP0) gathered 12 fuel at (5, -2) and now has 30.",
    "🛸 alice (SHIP0) moved from (5, -2) to Asteria (0, 0).",
    "🏆 alice (SHIP0) mined Asteria and won 251.5 ADA!",
  ]);
}

describe("the program", () => {
  test("plays the first game, and after a restart it is all still there, an unsigned button too", async () => {
    const folder = scratchFolder();
    const first = launch(folder);
    const before = await first.ready();
    await winFirstGame(before);
    const offer = await before.user("bob").say("/ship create 0 10");
    const stateOf = async (bot) => [
      await bot.round(),
      (await bot.messages()).map(({ text }) => text),
      (await bot.user("alice").say("/wallet show")).text,
    ];
    const state = await stateOf(before);
    expect((await first.end("SIGINT")).code).toBe(0);

    const after = await launch(folder).ready();
    expect(await stateOf(after)).toEqual(state);
    expect((await after.postAfter(() => after.user("bob").press(offer, PRACTICE_BUTTON))).text).toContain("254.5 ADA");
  });

  test("killed with a transaction in the mempool, confirms it once after the restart", async () => {
    const folder = scratchFolder();
    const first = launch(folder, { DEVNET_BLOCK_MS: "600000" });
    const alice = (await first.ready()).user("alice");
    await alice.press(await alice.say("/ship create 10 5"), PRACTICE_BUTTON);
    await first.end("SIGKILL");

    const after = await launch(folder).ready();
    await expect.poll(after.messages).toMatchObject([{ text: expect.stringContaining("alice (SHIP0) joined") }]);
  });

  const blueprint = process.env.TXPIPE_BLUEPRINT;
  test.skipIf(!blueprint)(
    "plays the same game on TxPipe's validators (needs TXPIPE_BLUEPRINT, the path of their plutus.json)",
    async () => {
      const bot = await launch(scratchFolder(), { ASTERIA_BLUEPRINT: blueprint }).ready();
      expect((await bot.round()).edition).toBe("txpipe");
      await winFirstGame(bot);
      await bot.user("bob").play("/ship create");
      expect((await bot.user("bob").play("/ship quit")).text).toContain("left the round");
    },
  );

  test.each([
    ["docter --json", 'There is no command "docter". Did you mean: asteria-bot doctor'],
    ["move 5 -2", 'There is no command "move". Did you mean: asteria-bot ship move'],
    ["tip Bob 5", 'There is no command "tip". /tip works only in the chat. Type it there.'],
    ["ast_0123456789abcdef", "The first word is not a command."],
  ])("answers %s with: %s", async (line, words) => {
    expect(await launch(scratchFolder(), {}, line.split(" ")).exited).toEqual({
      code: 1,
      output: `${words}\nSee: asteria-bot --help\n`,
    });
  });

  test("reads .env, and ends with the name of a wrong setting", async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, ".env"), "SETTLE_DEPTH=soon\n");
    expect(await launch(folder).exited).toEqual({
      code: 1,
      output: expect.stringContaining("SETTLE_DEPTH must be a whole number"),
    });
  });
});

describe("starting", () => {
  async function running(env = {}) {
    const bot = await startTestBot({ env });
    onTestFinished(bot.stop);
    return bot;
  }

  test("an idle bot's data folder does not grow", async () => {
    const bot = await running({ DEVNET_BLOCK_MS: "10" });
    const [bytes, { height }] = [bytesIn(bot.dataDir), bot.game.clock.tip];
    await expect.poll(() => bot.game.clock.tip.height).toBeGreaterThan(height + 150);
    expect(bytesIn(bot.dataDir)).toBe(bytes);
  });

  test("with a project id there is no practice mode: no playground, no practice chain and no round", async () => {
    const host = await running();
    const bot = await running({
      BLOCKFROST_PROJECT_ID: "previewAbc",
      BLOCKFROST_URL: `${host.playgroundUrl}/blockfrost`,
    });
    expect([bot.playgroundUrl, bot.game.practice, existsSync(join(bot.dataDir, "practice-chain.db"))]).toEqual([
      "",
      undefined,
      false,
    ]);
    expect((await call(`${bot.url}/api/v1/rounds`)).body).toEqual({ rounds: [] });
    // No token is set, so no signature can be right.
    const headers = { "blockfrost-signature": "t=1,v1=00" };
    expect((await fetch(`${bot.url}/webhooks/blockfrost`, { method: "POST", headers, body: "{}" })).status).toBe(401);
  });

  test("a taken port, a folder in use, another network and a wrong blueprint are each named", async () => {
    const DATA_DIR = scratchFolder();
    const bot = await running({ DATA_DIR });
    const start = (env) => expect(startTestBot({ env })).rejects;
    await start({ PORT: new URL(bot.url).port }).toThrow("Set PORT to a free port.");
    await start({ DATA_DIR }).toThrow("Another asteria-bot is running");
    await start({ ASTERIA_BLUEPRINT: join(PACKAGE_ROOT, "onchain/plutus.json") }).toThrow(
      /ASTERIA_BLUEPRINT .* no validator named "asteria"/,
    );
    await bot.stop();
    await start({ DATA_DIR, BLOCKFROST_PROJECT_ID: "mainnetAbc", BLOCKFROST_URL: bot.url }).toThrow(
      "holds games on devnet, but the settings say mainnet",
    );

    rmSync(join(DATA_DIR, "practice-chain.db"));
    await start({ DATA_DIR }).toThrow("belongs to another practice chain");
    const db = new Sqlite(join(DATA_DIR, "asteria.db"));
    db.pragma("user_version = 999");
    db.close();
    await start({ DATA_DIR }).toThrow("it has format 999");
  });
});
