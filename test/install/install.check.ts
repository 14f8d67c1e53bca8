import { existsSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../src/files/package-files.js";
import { linkIn, PRACTICE_BUTTON } from "../support/bot.js";
import { install, NPX, run, startInstalled } from "./install-commands.js";
import { download, likeness, loadPage } from "./page-and-picture-checks.js";

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "asteria-install-")));
const [fromPack, fromGit] = [join(scratch, "pack"), join(scratch, "git")];
let tarball: string;

/** A machine with no prebuilt node-canvas to download and no Cairo to build it with. */
const NO_CAIRO = { npm_config_build_from_source: "canvas", PKG_CONFIG_LIBDIR: scratch, PKG_CONFIG_PATH: "" };

beforeAll(async () => {
  const packAndInstall = async () => {
    const { stdout } = await run(PACKAGE_ROOT, ["npm", "pack", "--silent", "--pack-destination", scratch]);
    tarball = join(scratch, stdout.trim());
    await install(fromPack, [tarball]);
  };
  // This one gets the last commit, without what has changed since.
  const installFromGit = () => install(fromGit, ["--allow-git=root", `git+${pathToFileURL(PACKAGE_ROOT)}`], NO_CAIRO);
  for (const result of await Promise.allSettled([packAndInstall(), installFromGit()])) {
    if (result.status === "rejected") throw result.reason;
  }
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const filesIn = (folder: string) => readdirSync(join(folder, "node_modules/asteria-bot"), { recursive: true }).sort();

test("the package is under 2 MB, and holds no source, setting or database", async () => {
  expect(statSync(tarball).size).toBeLessThan(2_000_000);
  const { stdout } = await run(scratch, ["tar", "-tzf", tarball]);
  expect(stdout).toContain("package/onchain/plutus.json");
  expect(stdout.match(/^package\/(src|test|\.env$|data\/(?!presets\/)).*/gm)).toBeNull();
});

describe.each([
  { source: "npm pack, with node-canvas", folder: fromPack, painter: /^canvas\.node$/ },
  { source: "a git URL, without node-canvas", folder: fromGit, painter: /^skia\..*\.node$/ },
])("installed from $source", ({ folder, painter }) => {
  let program: ReturnType<typeof startInstalled>;
  let bot: Awaited<ReturnType<typeof program.ready>>;
  let shipped: string[];

  beforeAll(async () => {
    shipped = filesIn(folder);
    program = startInstalled(folder);
    bot = await program.ready();
  });
  afterAll(() => program?.end("SIGKILL"));

  test("plays the practice game to a win, with a picture of each step and a replay", async () => {
    // The name needs the shaper, and three fonts beside the bot's own.
    const pilot = bot.user("太郎 נועה 🚀");
    for (const line of ["/ship create 10 5", "/ship move 5 -2", "/ship gather", "/ship move 0 0", "/ship mine"]) {
      const picture = await download((await pilot.play(line)).imageUrl);
      expect(picture.subarray(1, 4).toString()).toBe("PNG");
    }
    expect((await bot.messages()).map(({ text }) => text).join("\n")).toContain("mined Asteria and won 251.5 ADA!");
    expect((await bot.round()).potLovelace).toBe("251500000");
    expect((await download(`${bot.url}/api/v1/rounds/genesis/replay.gif`)).subarray(0, 6).toString()).toBe("GIF89a");
  });

  test("writes the round's name on the board in its own font, with the canvas that it should", async () => {
    const board = await download(`${bot.url}/api/v1/rounds/genesis/board.png`);
    expect(await likeness(board, "genesis")).toBeGreaterThan(0.7);
    expect(await likeness(board, "another")).toBeLessThan(0.5);

    const addons = program.addons();
    expect(addons.map((path) => basename(path)).sort()).toEqual([
      "better_sqlite3.node",
      expect.stringMatching(painter),
    ]);
    expect(addons.filter((path) => !path.startsWith(folder))).toEqual([]);
  });

  test("serves each page with its scripts and styles", async () => {
    const pages = {
      playground: `${bot.playgroundUrl}/`,
      map: `${bot.url}/rounds/genesis`,
      sign: linkIn(await bot.user("bob").say("/ship create")),
    };
    for (const [name, url] of Object.entries(pages)) {
      expect(await loadPage(url)).toEqual(
        expect.arrayContaining([`/static/${name}.css`, `/static/${name}/main.js`, "/static/shared/dom.js"]),
      );
    }
  });

  test("opens a round from a preset", async () => {
    const moderator = bot.moderator("mo", "friday");
    const offer = await moderator.say("/round create name:Friday preset:sprint pot:100");
    await bot.postAfter(() => moderator.press(offer, PRACTICE_BUTTON), "friday");
    expect(await bot.round("friday")).toMatchObject({ name: "Friday", potLovelace: "100000000", verified: true });
  });

  test('import "asteria-bot" gives the client, with its types', async () => {
    const script = `
      import { AsteriaClient } from "asteria-bot";
      console.log((await new AsteriaClient({ url: process.argv[1] }).round("genesis")).id);`;
    expect((await run(folder, ["node", "--input-type=module", "-e", script, bot.url])).stdout).toBe("genesis\n");
    const root = join(folder, "node_modules/asteria-bot");
    const { types } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
    expect(existsSync(join(root, types)), types).toBe(true);
  });

  test("stops at Ctrl+C, having written in ./data and not in the package", async () => {
    const output = await program.end("SIGINT");
    expect(output).toContain('"msg":"Stopped"');
    expect(output).not.toMatch(/"level":[56]0/);
    expect(existsSync(join(folder, "data/asteria.db"))).toBe(true);
    expect(filesIn(folder)).toEqual(shipped);
  });
});

test("without SQLite's binary the program says so, and the commands that it gives mend that", async () => {
  rmSync(join(fromGit, "node_modules/better-sqlite3/build"), { recursive: true });
  await run(fromGit, ["npm", "pkg", "delete", "allowScripts"]);
  const failure = await run(fromGit, NPX).catch((error) => error);
  expect(failure).toMatchObject({ code: 1, stderr: expect.stringContaining("SQLite's binary is missing") });

  const commands = failure.stderr.match(/(?<=^ {2})npm (?!.*--global).*/gm);
  for (const command of commands) await run(fromGit, command.split(" "));
  const { stdout, stderr } = await run(fromGit, [...NPX, "backup", "mended.db"]);
  expect(stdout).toContain("Saved the practice game");
  expect(stderr).not.toContain("SQLite");
});
