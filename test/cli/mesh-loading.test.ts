// Mesh takes over a second to load, so only the bot, and a command that uses a key, may load it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { newKeyFile } from "../../src/chain/keys/key-file-format.js";
import { readKeyFile } from "../../src/chain/keys/key-from-key-file.js";
import { NETWORKS } from "../../src/chain/ledger/networks-and-slots.js";
import { PACKAGE_ROOT } from "../../src/files/package-files.js";
import { scratchFolder } from "../support/folders.js";
import { onPreview } from "./doctor/support.js";
import { FREE_PORTS, running } from "./support.js";

const MAIN = join(PACKAGE_ROOT, "dist/src/cli/main.js");
const RECORDER = new URL("record-modules.mjs", import.meta.url).href;
const MESH = /@meshsdk|@cardano-sdk/;
const PHRASE = "legal winner thank year wave sausage worth useful legal winner thank yellow";

async function runNode(words: string[], settings = {}) {
  const folder = scratchFolder();
  const env = { ...FREE_PORTS, MODULE_LOG: join(folder, "modules.txt"), ...settings };
  const child = spawn(process.execPath, ["--import", RECORDER, ...words], { cwd: folder, env });
  const [output, errors] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { output: output + errors, loadsMesh: MESH.test(readFileSync(env.MODULE_LOG, "utf8")) };
}

function keyFile(content: string) {
  const path = join(scratchFolder(), "key");
  writeFileSync(path, content, { mode: 0o600 });
  return path;
}

const printing = (part: string, loadsMesh = false) => ({ output: expect.stringContaining(part), loadsMesh });

test.each([
  ["--help", "Usage: asteria-bot"],
  ["ship move --help", "Usage: asteria-bot ship move"],
  ["round create --help", "Usage: asteria-bot round create"],
  ["selftest --help", "Usage: asteria-bot selftest"],
  ["doctor", "practice mode"],
])("asteria-bot %s does not load Mesh", async (line, part) => {
  expect(await runNode([MAIN, ...line.split(" ")])).toEqual(printing(part));
});

test("a command that only reads a round does not load Mesh", async () => {
  const { url } = await running();
  expect(await runNode([MAIN, "round", "show", "--url", url])).toEqual(printing("genesis"));
});

test.each([
  ["a .skey file", newKeyFile(Buffer.alloc(32, 7))],
  ["a recovery phrase", PHRASE],
])("the doctor gives the address of %s on a real network, and does not load Mesh", async (_, content) => {
  const address = readKeyFile(Buffer.from(content)).addressOn(NETWORKS.preview);
  const settings = { ...(await onPreview()), AUTOPILOT_KEY_FILE: keyFile(content) };
  expect(await runNode([MAIN, "doctor"], settings)).toEqual(printing(`It is a key, with the address ${address}.`));
});

test("the doctor says what is wrong with a recovery phrase", async () => {
  const path = keyFile(PHRASE.replace("sausage", "sossage"));
  expect(await runNode([MAIN, "doctor"], { ...(await onPreview()), AUTOPILOT_KEY_FILE: path })).toEqual(
    printing(`AUTOPILOT_KEY_FILE: ${path} cannot sign: word 6 is not in the English word list.\n`),
  );
});

test("the Node client loads Mesh when it reads a key, and not before", async () => {
  const script = `
    const { walletFromKeyFile } = await import(process.argv[1]);
    console.log(process.argv[2] ? (await walletFromKeyFile(process.argv[2], "preview")).address : "imported");`;
  const words = ["--input-type=module", "-e", script, new URL("../../dist/src/client/index.js", import.meta.url).href];
  expect(await runNode(words)).toEqual(printing("imported"));
  expect(await runNode([...words, keyFile(PHRASE)])).toEqual(printing("addr_test1", true));
});

test.each([
  ["the browser's client", "src/client/browser.ts"],
  ["the drawing process", "src/render/**/*.ts"],
])("%s has no import that leads to Mesh", async (_, entry) => {
  const { metafile } = await build({
    entryPoints: [entry],
    absWorkingDir: PACKAGE_ROOT,
    outdir: "unused",
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    metafile: true,
    write: false,
  });
  const imported = Object.values(metafile.inputs).flatMap(({ imports }) => imports.map(({ path }) => path));
  expect(imported.length).toBeGreaterThan(5);
  expect(imported.filter((path) => MESH.test(path) || path.endsWith("/load-mesh.ts"))).toEqual([]);
});
