import { existsSync, readFileSync } from "node:fs";
import { parseEnv } from "node:util";
import { decodeText } from "../../files/user-files.js";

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
