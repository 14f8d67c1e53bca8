import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readEnvFile } from "../../../src/cli/settings/env-file.js";
import { createLog } from "../../../src/cli/settings/logger.js";
import { parseSettings, SETTING_NAMES } from "../../../src/cli/settings/settings.js";
import { readPackageFile } from "../../../src/files/package-files.js";
import { scratchFolder } from "../../support/folders.js";

function fromFile(content: string | Buffer) {
  const path = join(scratchFolder(), ".env");
  writeFileSync(path, content);
  return parseSettings(readEnvFile(path));
}

describe("settings", () => {
  test("with nothing set, the bot is in practice mode on ports 3000 and 3001", () => {
    expect(parseSettings({})).toMatchObject({
      network: "devnet",
      PORT: 3000,
      LOCAL_PORT: 3001,
      DATA_DIR: "./data",
      DEVNET_BLOCK_MS: 2000,
    });
  });

  test(".env.example names every setting, and as it stands changes none", () => {
    const example = readPackageFile(".env.example");
    expect(SETTING_NAMES.filter((name) => !new RegExp(`^(# )?${name}=`, "m").test(example))).toEqual([]);
    expect(fromFile(example)).toEqual(parseSettings({}));
  });

  test("docs/settings.md describes every setting", () => {
    const page = readPackageFile("docs/settings.md");
    expect(SETTING_NAMES.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
  });

  test.each(["mainnet", "preprod", "preview"])("a project id that starts with %s picks that network", (network) => {
    expect(parseSettings({ BLOCKFROST_PROJECT_ID: `${network}Abc` }).network).toBe(network);
  });

  test.each([
    [{ PORT: "80a" }, "PORT must be a whole number from 0 to 65535."],
    [{ BLOCKFROST_PROJECT_ID: "ipfsSecret" }, "BLOCKFROST_PROJECT_ID must start with mainnet, preprod or preview."],
    [{ PUBLIC_URL: "asteria.example" }, "PUBLIC_URL must be an address that starts with http:// or https://."],
    [{ PUBLIC_URL: "https://asteria.example/bot" }, "PUBLIC_URL must have no path, as in https://asteria.example.org."],
    ...["true", "0.0.0.0/0", "loopback,proxy.example"].map((TRUST_PROXY) => [
      { TRUST_PROXY },
      "TRUST_PROXY must be none, loopback, private, or your proxies' addresses, as in 10.0.0.2,172.17.0.0/16.",
    ]),
  ])("%j is refused by name", (env, message) => {
    expect(() => parseSettings(env)).toThrow(new Error(message));
  });

  const clean = "TELEGRAM_TOKEN=12:ab\nPUBLIC_URL=https://asteria.example\n";
  test.each([
    ["a byte-order mark and CRLF", `\ufeff${clean.replaceAll("\n", "\r\n")}`],
    ["UTF-16", Buffer.from(`\ufeff${clean}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\ufeff${clean}`, "utf16le").swap16()],
    [
      "spaces, quotes, comments and a closing slash",
      '  # mine\n export TELEGRAM_TOKEN = "12:ab"\nPORT=\nPUBLIC_URL=https://asteria.example/ # tunnel',
    ],
    ["curly quotes", "TELEGRAM_TOKEN=“12:ab”\nPUBLIC_URL='https://asteria.example'"],
  ])("a .env with %s reads as the clean one", (_name, content) => {
    expect(fromFile(content)).toEqual({
      ...parseSettings({}),
      TELEGRAM_TOKEN: "12:ab",
      PUBLIC_URL: "https://asteria.example",
    });
  });

  test("a line with no equals sign is named by its number, and not shown", () => {
    expect(() => fromFile("PORT=1\n\nmainnetSecretKey\n")).toThrow(/^Line 3 of \S+ is not NAME=value\.$/);
  });
});

test("the log holds no token, signing link or request that an error carries", () => {
  const lines = [];
  const log = createLog(parseSettings({ TELEGRAM_TOKEN: "12:secret" }), (line) => lines.push(line));
  const link = "https://asteria.example/sign/abcdefghijklmnop-_345678";
  const error = Object.assign(new Error(`POST /bot12:secret/send failed for ${link}`), { payload: "private words" });
  log.error({ err: error, wrapped: encodeURIComponent(link) }, "It failed");
  expect(JSON.parse(lines[0]).err.message).toBe(
    "POST /bot[secret]/send failed for https://asteria.example/sign/[secret]",
  );
  expect(lines[0]).not.toMatch(/12:secret|abcdefgh|private words/);
});

test("the log holds no token in another spelling, and no password of an address", () => {
  const lines = [];
  const settings = parseSettings({ TELEGRAM_TOKEN: "12:secret", BLOCKFROST_WEBHOOK_TOKEN: 'say "when" twice' });
  const log = createLog(settings, (line) => lines.push(line));
  log.warn(`https://me:hunter2@api.example/bot12%3Asecret and ${settings.BLOCKFROST_WEBHOOK_TOKEN}`);
  expect(JSON.parse(lines[0]).msg).toBe("https://[secret]@api.example/bot[secret] and [secret]");
});
