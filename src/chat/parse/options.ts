import type { InputRefusal } from "../../words/commands.js";
import { Arguments, type Option } from "../command.js";
import { normalise } from "./normalise.js";

type RawOptions = ReadonlyMap<string, string>;

/** Splits what follows a command's name into its options, given by position or as `name:value` or `name=value`. */
export function splitOptions(options: readonly Option[], rest: string): RawOptions | InputRefusal {
  const tokens = rest
    .replace(/[.!]$/, "")
    .replace(/[()[\]{}<>,;"'`“”‘’]/g, " ")
    .replace(/\s*[:=]\s*/g, ":")
    .replace(/(^|[\s:])([+-])\s+(?=\d)/g, "$1$2")
    // A dash before a letter is a flag's, and before a digit a sign.
    .replace(/(^|\s)-+(\p{L}+)[\s:]/gu, "$1$2:")
    .split(" ")
    .filter((token) => token !== "");

  const given = new Map<string, string>();
  const unnamed: string[] = [];
  for (const token of tokens) {
    const [, typedName, value = ""] = /^(\p{L}+):(.*)$/u.exec(token) ?? [];
    const name = typedName?.toLowerCase();
    if (name === undefined) unnamed.push(token);
    else if (given.has(name)) return { refused: "given-twice", name };
    else if (options.some((option) => option.name === name)) given.set(name, value);
    else return { refused: "unknown-option", typed: name };
  }

  const open = options.filter(({ name, namedOnly }) => !namedOnly && !given.has(name));
  for (const [index, token] of unnamed.entries()) {
    const option = open[index];
    if (!option) return { refused: "too-many", typed: unnamed.slice(index).join(" ") };
    given.set(option.name, token);
  }
  return given;
}

function readInteger({ name, min, max }: Extract<Option, { kind: "integer" }>, typed: string): number | InputRefusal {
  if (/^[+-]?\d*\.\d*[1-9]\d*$/.test(typed)) return { refused: "not-whole", name, typed };
  // Not `.000`, which is a thousand in much of the world.
  if (!/^[+-]?\d+(\.0)?$/.test(typed)) return { refused: "not-a-number", name, typed };
  // Adding zero turns a negative zero into zero.
  const value = Number(typed) + 0;
  return value < min || value > max ? { refused: "out-of-range", name, typed, min, max } : value;
}

/** Checks options against their definitions, whether they were typed or came from a platform's own form. */
export function readOptions(options: readonly Option[], raw: RawOptions): Arguments | InputRefusal {
  const values = new Map<string, number | string>();
  for (const option of options) {
    const typed = normalise(raw.get(option.name) ?? "");
    if (typed === "" || option.blankWords?.includes(typed.toLowerCase())) continue;
    const value = option.kind === "integer" ? readInteger(option, typed) : typed;
    if (typeof value === "object") return value;
    values.set(option.name, value);
  }
  const missing = options.filter(
    ({ name, required, goesWith }) => !values.has(name) && (required || values.has(goesWith ?? "")),
  );
  return missing.length > 0 ? { refused: "missing", names: missing.map(({ name }) => name) } : new Arguments(values);
}
