import { copyFileSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { dataCommands } from "../../../src/cli/operator/backup-restore-rebuild.js";
import { parseSettings } from "../../../src/cli/settings/settings.js";
import { MIGRATIONS } from "../../../src/store/migrations.js";
import { openStore } from "../../../src/store/open-all-tables.js";
import { formatOf, openDatabase } from "../../../src/store/sqlite-open-and-query.js";
import { call, PRACTICE_BUTTON } from "../../support/bot.js";
import { scratchFolder } from "../../support/folders.js";
import { contentsOf, inDatabase, launch, running } from "../support.js";

/** These commands ask Blockfrost nothing, so the id only picks the network. */
const PREVIEW = { BLOCKFROST_PROJECT_ID: "previewAbc" };

/** Runs a command in this process, and gives what it printed. */
async function cli(env, name, ...words) {
  const printed = vi.spyOn(console, "log").mockClear().mockReturnValue();
  onTestFinished(() => printed.mockRestore());
  const command = dataCommands(() => parseSettings(env)).find((each) => each.name() === name);
  await command.parseAsync(words, { from: "user" });
  return printed.mock.calls.join("\n");
}

function openOn(network) {
  const DATA_DIR = scratchFolder();
  const store = openStore(join(DATA_DIR, "asteria.db"), network);
  onTestFinished(store.close);
  return { env: { ...PREVIEW, DATA_DIR }, store, path: join(DATA_DIR, "asteria.db") };
}

const spoil = (path) => writeFileSync(path, readFileSync(path).fill(0x55, 8192, 20_000));
const textsOf = async (bot) => (await bot.messages()).map(({ text }) => text);
const gameOf = async (bot) => ({
  board: await bot.round(),
  leaderboard: (await call(`${bot.url}/api/v1/rounds/genesis/leaderboard`)).body,
  posts: await textsOf(bot),
  wallet: (await bot.user("alice").say("/wallet show")).text,
  signed: (await bot.user("alice").say("/history")).text.match(/[0-9a-f]{64}/g),
});

describe("a practice game", () => {
  test("backed up in mid-game by another process, is restored to that game and plays on", async () => {
    const [DATA_DIR, shelf] = [scratchFolder(), scratchFolder()];
    const file = join(shelf, "friday.db");
    const bot = await running({ DATA_DIR });
    await bot.user("alice").play("/ship create 10 5");
    await bot.user("alice").play("/ship move 5 -2");
    const offer = await bot.user("alice").say("/ship gather");
    const saved = await gameOf(bot);
    expect(await launch(shelf, { DATA_DIR }, ["backup", "friday.db"]).exited).toEqual({
      code: 0,
      output: expect.stringContaining("Saved the practice game and its chain to friday.db"),
    });
    expect([readdirSync(shelf), statSync(file).mode & 0o777]).toEqual([["friday.db"], 0o600]);

    await bot.user("alice").play("/ship quit");
    await expect(cli({ DATA_DIR }, "restore", file)).rejects.toThrow("Stop it first.");
    await bot.stop();
    const { "running.lock": _lock, ...replaced } = contentsOf(DATA_DIR);
    const [, aside] = /is in (\S+)\. Delete/.exec(await cli({ DATA_DIR }, "restore", file));
    expect(contentsOf(aside)).toEqual(replaced);

    const restored = await running({ DATA_DIR });
    expect(await gameOf(restored)).toEqual(saved);
    const post = await restored.postAfter(() => restored.user("alice").press(offer, PRACTICE_BUTTON));
    expect(post.text).toContain("gathered 12 fuel");
  });

  test("backed up with a transaction on its way, confirms it once when the file is merely copied into place", async () => {
    const [file, DATA_DIR] = [join(scratchFolder(), "backup"), scratchFolder()];
    const bot = await running({ DEVNET_BLOCK_MS: "600000" });
    await bot.user("alice").press(await bot.user("alice").say("/ship create 10 5"), PRACTICE_BUTTON);
    await cli({ DATA_DIR: bot.dataDir }, "backup", file);

    copyFileSync(file, join(DATA_DIR, "asteria.db"));
    const copy = await running({ DATA_DIR });
    await expect.poll(() => textsOf(copy)).toEqual([expect.stringContaining("alice (SHIP0) joined")]);
  });

  test("rebuilt from the chain, has the same board and leaderboard, and posts nothing again", async () => {
    const DATA_DIR = scratchFolder();
    const bot = await running({ DATA_DIR });
    for (const line of ["/ship create 10 5", "/ship move 0 0", "/ship mine"]) await bot.user("alice").play(line);
    for (const line of ["/ship create 10 5", "/ship move 5 -2", "/ship gather"]) await bot.user("bob").play(line);
    const before = await gameOf(bot);
    await expect(cli({ DATA_DIR }, "rebuild")).rejects.toThrow("Stop it first.");
    await bot.stop();

    expect(await cli({ DATA_DIR }, "rebuild")).toMatch(/^Emptied the view .* its \d+ transactions again\.$/);
    const left =
      "SELECT (SELECT count(*) FROM chain_txs) + (SELECT count(*) FROM objects) + sum(synced_height) FROM rounds";
    expect(inDatabase(join(DATA_DIR, "asteria.db"), (db) => db.prepare(left).pluck().get())).toBe(0);

    const after = await running({ DATA_DIR });
    await expect.poll(() => after.game.outbox.waiting()).toBe(0);
    expect(await gameOf(after)).toEqual(before);
    expect((await after.user("bob").play("/ship quit")).text).toContain("bob (SHIP1) left");
  });
});

describe("a backup on a real network", () => {
  test("is a plain database of one moment, though the bot writes throughout", async () => {
    const { env, store } = openOn("preview");
    let pairs = 0;
    const writePair = () =>
      store.atomically(() => ["a", "b"].map((half) => store.rounds.put(half + pairs, "x".repeat(20_000))));
    for (; pairs < 50; pairs++) writePair();
    const writer = setInterval(() => writePair(pairs++), 5);
    const elsewhere = scratchFolder();
    const { code } = await launch(elsewhere, env, ["backup", "asteria.db"]).exited.finally(() => clearInterval(writer));

    const copy = openStore(join(elsewhere, "asteria.db"), "preview");
    onTestFinished(copy.close);
    const rounds = copy.rounds.all().length;
    expect([code, copy.secret, rounds % 2, rounds >= 100]).toEqual([0, store.secret, 0, true]);
  });

  test("replaces a file only when told to, and never one of the bot's own", async () => {
    const { env, path } = openOn("preview");
    const file = join(scratchFolder(), "backup");
    writeFileSync(file, "precious");
    await expect(cli(env, "backup", file)).rejects.toThrow("exists already");
    expect(readFileSync(file, "utf8")).toBe("precious");
    await cli(env, "backup", file, "--force");
    expect(readFileSync(file, "latin1")).toMatch(/^SQLite format 3/);
    for (const own of [path, `${path}-wal`])
      await expect(cli(env, "backup", own, "--force")).rejects.toThrow("own files");
  });

  test("of a damaged database leaves no file, and spares the last good one", async () => {
    const { env, store, path } = openOn("preview");
    const shelf = scratchFolder();
    await cli(env, "backup", join(shelf, "good"));
    const before = contentsOf(shelf);
    store.close();
    spoil(path);
    for (const name of ["good", "new"])
      await expect(cli(env, "backup", join(shelf, name), "--force")).rejects.toThrow(path);
    expect(contentsOf(shelf)).toEqual(before);
  });

  test("names a missing data folder or destination, and makes neither", async () => {
    const nowhere = join(scratchFolder(), "nowhere");
    await expect(cli({ DATA_DIR: nowhere }, "backup", `${nowhere}.db`)).rejects.toThrow("Set DATA_DIR");
    await expect(cli({ DATA_DIR: nowhere }, "rebuild")).rejects.toThrow("Set DATA_DIR");
    await expect(cli(openOn("preview").env, "backup", join(nowhere, "a"))).rejects.toThrow("There is no folder");
    expect(existsSync(nowhere)).toBe(false);
  });

  test.each([
    ["another network's", "mainnet", () => {}, "holds games on mainnet, but the settings say preview"],
    ["damaged", "preview", spoil, "Cannot read"],
    ["cut short", "preview", (file) => writeFileSync(file, readFileSync(file).subarray(0, 20_000)), "Cannot read"],
    ["empty", "preview", (file) => writeFileSync(file, ""), "is not a backup"],
    ["a newer release's", "preview", (file) => inDatabase(file, (db) => db.pragma("user_version = 999")), "Upgrade"],
  ])("that is %s is not restored, and the folder keeps its game", async (_name, network, alter, words) => {
    const file = join(scratchFolder(), "backup");
    await cli(openOn(network).env, "backup", file);
    alter(file);
    const { env, store } = openOn("preview");
    store.close();
    const before = contentsOf(env.DATA_DIR);
    await expect(cli(env, "restore", file)).rejects.toThrow(words);
    expect(contentsOf(env.DATA_DIR)).toEqual({ ...before, "running.lock": expect.any(String) });
  });
});

describe("a restore", () => {
  /** The backup is from before the key `a` was revoked, and the tokens voided. */
  async function afterALeak() {
    const { env, store, path } = openOn("preview");
    const [early, file] = ["early", "backup"].map((name) => join(scratchFolder(), name));
    await cli(env, "backup", early);
    const [a] = ["a", "b"].map((name) => store.apiKeys.add(name, 120, 1));
    await cli(env, "backup", file);
    store.apiKeys.revoke(a.key.id, 7);
    store.tokenSalt.renew();
    store.close();
    return { env, path, early, file };
  }

  test("revives no revoked key and no voided token, even by way of a backup that lacks the key", async () => {
    const { env, path, early, file } = await afterALeak();
    expect(await cli(env, "restore", early)).toContain("No API key is live.");
    expect(await cli(env, "restore", file)).toContain("1 API key is live. Any that was revoked since");
    const store = openStore(path, "preview");
    onTestFinished(store.close);
    expect(store.apiKeys.all()).toMatchObject([
      { name: "a", revokedMs: 7 },
      { name: "b", revokedMs: undefined },
    ]);
    expect(store.tokenSalt.current()).toMatch(/^[0-9a-f]{64}$/);
  });

  test("over a database that cannot be read goes ahead, and says to check the keys", async () => {
    const { env, path, file } = await afterALeak();
    writeFileSync(path, "x".repeat(5000));
    expect(await cli(env, "restore", file)).toMatch(/2 API keys are live\. .* check: asteria-bot apikey list/);
  });

  test("of a backup of format 1, which has no keys, leaves it in that format", async () => {
    const { env, path } = await afterALeak();
    const file = join(scratchFolder(), "old");
    openDatabase(file, MIGRATIONS.slice(0, 1)).exec("INSERT INTO settings VALUES ('network', 'preview')").close();
    expect(await cli(env, "restore", file)).toContain("No API key is live.");
    expect(inDatabase(path, formatOf)).toBe(1);
  });
});
