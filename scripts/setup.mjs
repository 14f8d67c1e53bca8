// Installs and builds whatever is missing or out of date. Plain JavaScript, because it runs before anything is installed.
// With --prepare it is npm's hook, which runs after an install in a checkout, before a pack, and for a git dependency.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { nodeHeadersEnv } from "./node-headers.mjs";

const BUILD_INPUTS = ["package.json", "package-lock.json", "tsconfig.json", "src", "commands"];
const BUILD_STAMP = "dist/.setup-stamp";

// All that this script says goes to standard error, since `npm pack` answers on standard output.
function stop(message, status = 1) {
  console.error(message);
  process.exit(status);
}

function npm(command, env = process.env) {
  const { status } = spawnSync(`npm ${command}`, { shell: true, env, stdio: ["inherit", process.stderr, "inherit"] });
  if (status !== 0) stop(`\nSet-up stopped, because "npm ${command}" failed. Its own message is above.`, status ?? 1);
}

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

/** By npm's own record of node_modules, so that an install made by hand counts too. */
function hasLockedPackages() {
  const record = "node_modules/.package-lock.json";
  if (!existsSync(record)) return false;
  const installed = readJson(record).packages;
  return Object.entries(readJson("package-lock.json").packages).every(([path, { version, optional }]) =>
    path in installed && existsSync(path) ? installed[path].version === version : path === "" || optional,
  );
}

/** Its binary is made for one Node by an install script. A wrong one can crash the process that loads it. */
function sqliteLoads() {
  return spawnSync(process.execPath, ["-e", "require('better-sqlite3')(':memory:')"]).status === 0;
}

function install(flags = "") {
  console.error("Installing dependencies. The first time can take a few minutes.");
  const env = { ...process.env, ...nodeHeadersEnv() };
  // The --dry-run and --json of an `npm pack` would be passed down.
  npm(`ci --include=dev --include=optional --no-dry-run --no-json --no-audit --no-fund ${flags}`.trim(), env);
}

function fingerprint(paths) {
  const hash = createHash("sha256");
  const filesIn = (path) =>
    statSync(path).isDirectory()
      ? readdirSync(path)
          .sort()
          .flatMap((name) => filesIn(join(path, name)))
      : [path];
  for (const file of paths.filter(existsSync).flatMap(filesIn)) hash.update(file).update(readFileSync(file));
  return hash.digest("hex");
}

const isBuilt = () => existsSync(BUILD_STAMP) && readFileSync(BUILD_STAMP, "utf8") === fingerprint(BUILD_INPUTS);

function build() {
  const stamp = fingerprint(BUILD_INPUTS);
  console.error("Building.");
  // Every file in dist/commands is a command, so one whose source is gone must go too.
  rmSync("dist", { recursive: true, force: true });
  npm("run --silent build");
  // npm does this only when it first links the program, and the link outlives a build.
  for (const program of Object.values(readJson("package.json").bin)) chmodSync(program, 0o755);
  writeFileSync(BUILD_STAMP, stamp);
}

function prepare() {
  if (isBuilt()) return;
  if (!existsSync("node_modules/typescript")) {
    const isPacking = ["pack", "publish"].includes(process.env.npm_command);
    if (!isPacking) stop('asteria-bot was not built, since its compiler is not installed. "npm start" does both.', 0);
    // Packing needs no native module.
    install("--ignore-scripts");
  }
  build();
}

function setUp() {
  if (!hasLockedPackages() || !sqliteLoads()) {
    install();
    if (!sqliteLoads()) {
      stop('SQLite has no binary for this Node. Run "npm rebuild better-sqlite3 --ignore-scripts=false".');
    }
  }
  if (!isBuilt()) build();
}

const [major, minor] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  stop(`asteria-bot needs Node 20.19 or newer, and this is ${process.versions.node}.`);
}
process.chdir(fileURLToPath(new URL("..", import.meta.url)));
if (process.argv.includes("--prepare")) prepare();
else setUp();
