import { existsSync, readFileSync } from "node:fs";
import { parseEnv } from "node:util";

/** Windows editors save with a byte-order mark, and PowerShell's `>` in UTF-16. */
export function decodeText(bytes: Buffer): string {
  const mark = bytes.subarray(0, 2).toString("hex");
  return new TextDecoder(mark === "fffe" ? "utf-16le" : mark === "feff" ? "utf-16be" : "utf-8").decode(bytes);
}

function refuse(fault: string): never {
  throw new Error(fault);
}

/** The settings in a `.env` file, or none if there is no such file. A bad line throws, unless `onFault` takes it. */
export function readEnvFile(
  path: string,
  onFault: (fault: string) => void = refuse,
): Record<string, string | undefined> {
  const settings = {};
  const lines = existsSync(path) ? decodeText(readFileSync(path)).split(/\r\n?|\n/) : [];
  // Line by line, because Node's parser lets a line with no `=` swallow the next one.
  for (const [index, line] of lines.entries()) {
    if (/^\s*(#|$)/.test(line)) continue;
    const [, name, value] = /^\s*(?:export\s+)?(\w+)\s*=\s*(.*)$/.exec(line) ?? [];
    // The line itself is not shown, since it may be a secret.
    if (name === undefined) onFault(`Line ${index + 1} of ${path} is not NAME=value.`);
    else Object.assign(settings, parseEnv(`${name.toUpperCase()}=${value}`));
  }
  return settings;
}
