// Installs and builds whatever is missing or out of date. Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const [major, minor] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`asteria-bot needs Node 20.19 or newer, and this is ${process.versions.node}.`);
  process.exit(1);
}

/** A hash of the files at these paths. Native modules are built for one Node, so it counts too. */
function fingerprint(paths) {
  const hash = createHash("sha256").update(`${process.platform} ${process.arch} ${process.versions.modules}`);
  const filesIn = (path) =>
    statSync(path).isDirectory()
      ? readdirSync(path)
          .sort()
          .flatMap((name) => filesIn(join(path, name)))
      : [path];
  for (const file of paths.flatMap(filesIn)) hash.update(file).update(readFileSync(file));
  return hash.digest("hex");
}

function npm(command) {
  const { status } = spawnSync(`npm ${command}`, { shell: true, stdio: "inherit" });
  if (status === 0) return;
  console.error(`\nSet-up stopped, because "npm ${command}" failed. Its own message is above.`);
  process.exit(status ?? 1);
}

function ensure(stampPath, inputs, message, work) {
  const stamp = fingerprint(inputs);
  if (existsSync(stampPath) && readFileSync(stampPath, "utf8") === stamp) return;
  console.log(message);
  work();
  writeFileSync(stampPath, stamp);
}

ensure(
  "node_modules/.setup-stamp",
  ["package-lock.json"],
  "Installing dependencies. The first time takes a few minutes.",
  () => npm("ci --include=dev --no-audit --no-fund"),
);
ensure("dist/.setup-stamp", ["package-lock.json", "tsconfig.json", "src", "commands"], "Building.", () => {
  // Every file in dist/commands is a command, so one whose source is gone must go too.
  rmSync("dist", { recursive: true, force: true });
  npm("run --silent build");
});
