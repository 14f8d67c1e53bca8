import { existsSync, readFileSync } from "node:fs";
import { parseEnv } from "node:util";

/** Windows editors save with a byte-order mark, and PowerShell's `>` in UTF-16. */
export function decodeText(bytes: Buffer): string {
  const encoding =
    bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : bytes[0] === 0xfe && bytes[1] === 0xff ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding).decode(bytes);
}

/** The settings in a `.env` file, or none if there is no such file. */
export function readEnvFile(path: string): Record<string, string | undefined> {
  if (!existsSync(path)) return {};
  // Node's parser lets a line with no `=` swallow the next one, and takes an indented comment for a setting.
  const settings = decodeText(readFileSync(path))
    .split(/\r\n?|\n/)
    .map((line) => line.trim())
    .filter((line) => line !== "" && !line.startsWith("#"));
  const unreadable = settings.find((line) => !/^(export\s+)?\w+\s*=/.test(line));
  if (unreadable !== undefined) {
    // Only its start, since the rest may be a secret.
    throw new Error(
      `${path} has a line that is not NAME=value. It begins "${/^[A-Za-z_]{0,24}/.exec(unreadable)?.[0]}".`,
    );
  }
  return Object.assign({}, ...settings.map((line) => parseEnv(line)));
}
