// The real set-up script and the real npm, on a tiny project whose one native module only runs node-gyp's configure step.
import { execFile } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { hasHeaders } from "../../scripts/node-headers.mjs";
import { PACKAGE_ROOT } from "../../src/files/package-files.js";
import { serve } from "../cli/support.js";
import { scratchFolder } from "../support/folders.js";

const PREFIX = dirname(dirname(process.execPath));

function write(folder: string, files: Record<string, string | object>) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
  }
  return folder;
}

/** Gives the headers' folder that node-gyp was left with, and the downloads that it tried. */
async function setUp({ npmrc = "", variables = {} }) {
  const folder = write(scratchFolder(), {
    "user.npmrc": npmrc,
    "package.json": {
      bin: {},
      scripts: { install: "node-gyp configure", build: `node -e "fs.mkdirSync('dist')"` },
      dependencies: { "better-sqlite3": "file:sqlite" },
    },
    "binding.gyp": { targets: [{ target_name: "addon" }] },
    "sqlite/package.json": { name: "better-sqlite3", version: "1.0.0" },
    "sqlite/index.js": "module.exports = () => {};",
  });
  cpSync(join(PACKAGE_ROOT, "scripts"), join(folder, "scripts"), { recursive: true });
  const mirror = await serve(() => [404]);
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_|_proxy$/i.test(name))),
    npm_config_userconfig: join(folder, "user.npmrc"),
    npm_config_globalconfig: join(folder, "global.npmrc"),
    npm_config_offline: "true",
    // An empty cache of headers, and the only place to download them from.
    npm_config_devdir: join(folder, "cache"),
    NODEJS_ORG_MIRROR: mirror.url,
    ...variables,
  };
  const run = (program: string, ...words: string[]) => promisify(execFile)(program, words, { cwd: folder, env });
  await run("npm", "install", "--package-lock-only", "--ignore-scripts");
  await run(process.execPath, "scripts/setup.mjs");
  const [, nodedir] = /"nodedir": "(.*)"/.exec(readFileSync(join(folder, "build/config.gypi"), "utf8"));
  return { nodedir, downloads: mirror.requests.map(({ url }) => url) };
}

function otherHeaders(): string {
  const folder = scratchFolder();
  symlinkSync(join(PREFIX, "include"), join(folder, "include"));
  return folder;
}

describe.runIf(hasHeaders(PREFIX))("set-up configures a native module", () => {
  test("with the headers beside the running Node, and downloads none", async () => {
    expect(await setUp({})).toEqual({ nodedir: PREFIX, downloads: [] });
  });

  test("with the headers that the user named in .npmrc", async () => {
    const nodedir = otherHeaders();
    expect(await setUp({ npmrc: `nodedir=${nodedir}` })).toEqual({ nodedir, downloads: [] });
  });

  test("with the headers that the user named in the environment", async () => {
    const nodedir = otherHeaders();
    expect(await setUp({ variables: { npm_config_nodedir: nodedir } })).toEqual({ nodedir, downloads: [] });
  });
});

test("headers count only if they are of the running version", () => {
  const [major, minor, patch] = process.versions.node.split(".").map(Number);
  const prefixOf = (majorVersion: number) =>
    write(scratchFolder(), {
      "include/node/node_version.h": Object.entries({ MAJOR: majorVersion, MINOR: minor, PATCH: patch })
        .map(([part, number]) => `#define NODE_${part}_VERSION ${number}\n`)
        .join(""),
    });
  expect([prefixOf(major), prefixOf(major + 2), scratchFolder()].map(hasHeaders)).toEqual([true, false, false]);
});
