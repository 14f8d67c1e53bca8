import type { InputRefusal } from "../../words/help-and-input-errors.js";
import type { Option } from "../command-definition.js";
import { normalise } from "./normalise-text.js";
import { splitPayment } from "./split-payment-options.js";

type RawOptions = Map<string, string>;

/** Gives a word to the option that has it among its choices, wherever it stands. False if none can take it. */
function takeChoice(options: readonly Option[], word: string, given: RawOptions): boolean {
  for (const option of options) {
    const choice = new Map(Object.entries(option.aliases ?? {})).get(word) ?? word;
    if (choice === "") return true;
    if (option.kind !== "text" || !option.choices?.includes(choice) || (given.get(option.name) ?? choice) !== choice)
      continue;
    given.set(option.name, choice);
    return true;
  }
  return false;
}

/** Where every value is one word or number, so that brackets and commas mean nothing. */
function splitWords(options: readonly Option[], rest: string): RawOptions | InputRefusal {
  const tokens = normalise(rest)
    .replace(/[.!]$/, "")
    .replace(/[()[\]{}<>,;"'`“”‘’]/g, " ")
    .replace(/\s*[:=]\s*/g, ":")
    .replace(/(^|[\s:])([+-])\s+(?=\d)/g, "$1$2")
    // A dash before a letter is a flag's, and before a digit a sign.
    .replace(/(^|\s)-+(\p{L}+)[\s:]/gu, "$1$2:")
    .split(" ")
    .filter((token) => token !== "");

  const given: RawOptions = new Map();
  const unnamed: string[] = [];
  for (const token of tokens) {
    const [, typedName, value = ""] = /^(\p{L}+):(.*)$/u.exec(token) ?? [];
    const name = typedName?.toLowerCase();
    const isAsteria = token.toLowerCase() === "asteria" && options.some((option) => option.name === "x");
    if (name === undefined) unnamed.push(...(isAsteria ? ["0", "0"] : [token]));
    else if (given.has(name)) return { refused: "given-twice", name };
    else if (options.some((option) => option.name === name)) given.set(name, value);
    else return { refused: "unknown-option", typed: name };
  }

  const placed = unnamed.filter((token) => !takeChoice(options, token.toLowerCase(), given));
  const open = options.filter(({ name, namedOnly }) => !namedOnly && !given.has(name));
  for (const [index, token] of placed.entries()) {
    const option = open[index];
    if (!option) return { refused: "too-many", typed: placed.slice(index).join(" ") };
    given.set(option.name, token);
  }
  return given;
}

const QUOTED = /["“„«][^"“”«»]*["“”»]/;
const NAME = /(?<=^|[\s,;])(?:[-\u2013\u2014]+(\p{L}+)(?:\s*[:=]|\s)|(\p{L}+)\s*[:=：](?!\/\/))/u;

const unquoted = (value: string): string => value.trim().replace(/^["“„«']([^"“”«»]*)["“”»']$/s, "$1");

/** Where a value may have spaces, and runs until the next `name:`. What comes before any name is the first option's. */
function splitPhrases(options: readonly Option[], rest: string): RawOptions | InputRefusal {
  const given: RawOptions = new Map();
  const names = [...rest.matchAll(new RegExp(`${QUOTED.source}|${NAME.source}`, "gu"))].filter(
    ([, flag, name]) => flag ?? name,
  );
  const valueAt = (from: number, to: number | undefined): string =>
    unquoted(rest.slice(from, to).replace(/[,;\s]+$/, ""));

  const leading = valueAt(0, names[0]?.index);
  if (leading !== "" && options[0]) given.set(options[0].name, leading);
  for (const [at, { 0: marker, 1: flag, 2: typed, index }] of names.entries()) {
    const name = normalise(flag ?? typed ?? "").toLowerCase();
    if (!options.some((option) => option.name === name)) return { refused: "unknown-option", typed: name };
    if (given.has(name)) return { refused: "given-twice", name };
    given.set(name, valueAt(index + marker.length, names[at + 1]?.index));
  }
  return given;
}

/** Where the first option is free text. The others count only as `name:value` at its start or end. */
function splitText([first, ...others]: readonly Option[], rest: string): RawOptions {
  const given: RawOptions = new Map();
  let text = rest.trim();
  for (const { name } of others) {
    text = text.replace(new RegExp(`^${name}:(\\S+)\\s*|\\s+${name}:(\\S+)$`, "i"), (_all, front, back) => {
      given.set(name, front ?? back);
      return "";
    });
  }
  return first ? given.set(first.name, text.replace(new RegExp(`^${first.name}:`, "i"), "")) : given;
}

/** From the brace before its first key to its last brace or, if it was cut short, to the end. */
const PASTED_JSON = /\{\s*["“”](?:.*\}|.*)/s;
const FENCE = /`{3}(?:[a-z]{0,10}(?=\s))?|`/g;

/** As phrases, but JSON anywhere among them is the first option's, whatever it holds. */
function splitPasted(options: readonly Option[], rest: string): RawOptions | InputRefusal {
  const [json] = PASTED_JSON.exec(rest) ?? [];
  const given = splitPhrases(options, rest.replace(PASTED_JSON, " ").replace(FENCE, " "));
  const [first] = options;
  if (json === undefined || !first || "refused" in given) return given;
  return given.get(first.name) ? { refused: "given-twice", name: first.name } : given.set(first.name, json);
}

/** Splits what follows a command's name into its options, given by position or as `name:value` or `name=value`. */
export function splitOptions(
  syntax: "words" | "phrases" | "text" | "pasted" | "payment",
  options: readonly Option[],
  rest: string,
): RawOptions | InputRefusal {
  if (syntax === "text") return splitText(options, rest);
  if (syntax === "payment") return splitPayment(options, rest);
  if (syntax === "pasted") return splitPasted(options, rest);
  return syntax === "phrases" ? splitPhrases(options, rest) : splitWords(options, rest);
}
