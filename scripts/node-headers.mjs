// Points node-gyp at the headers that came with the running Node, so that compiling a native module downloads none.
// Run as a program, it prints the variable to set as NAME=value, or nothing.
import { execSync } from "node:child_process";
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** With any of these node-gyp options, the user has chosen the headers already. */
const HEADER_OPTIONS = ["nodedir", "target", "tarball", "dist-url", "disturl"];
const OPTION_VARIABLE = /^npm_(?:config|package_config_node_gyp)_(.+)$/i;

/** Whether `<prefix>/include/node` holds the headers of the running version. Those of another would make a bad binary. */
export function hasHeaders(prefix) {
  const file = join(prefix, "include/node/node_version.h");
  if (!existsSync(file)) return false;
  const text = readFileSync(file, "utf8");
  const parts = ["MAJOR", "MINOR", "PATCH"].map((part) => text.match(`#define NODE_${part}_VERSION (\\d+)`)?.[1]);
  return parts.join(".") === process.versions.node;
}

/** The variables to add to `env` for an `npm install`. Empty if Node has no headers, or the user chose some. */
export function nodeHeadersEnv(env = process.env) {
  const prefix = dirname(dirname(process.execPath));
  if (!hasHeaders(prefix)) return {};
  // --no-json, because an `npm pack --json` passes that setting down.
  const npm = (words) => execSync(`npm ${words} --no-json`, { env, encoding: "utf8", stdio: "pipe" });
  const isChosenInEnv = Object.entries(env).some(
    ([name, value]) =>
      value && HEADER_OPTIONS.includes(OPTION_VARIABLE.exec(name)?.[1].toLowerCase().replace("_", "-")),
  );
  if (isChosenInEnv || /=(?!undefined$)./m.test(npm(`config get ${HEADER_OPTIONS.join(" ")}`))) return {};

  // npm 11 warns that the old variable will stop working, but its first releases have a node-gyp that reads no other.
  const [major, minor] = npm("--version").split(".").map(Number);
  const readsNewVariable = major > 11 || (major === 11 && minor >= 7);
  return { [readsNewVariable ? "npm_package_config_node_gyp_nodedir" : "npm_config_nodedir"]: prefix };
}

if (process.argv[1] && realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  for (const [name, value] of Object.entries(nodeHeadersEnv())) console.log(`${name}=${value}`);
}
