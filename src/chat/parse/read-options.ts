import type { InputRefusal } from "../../words/help-and-input-errors.js";
import { Arguments, type Option, type OptionValue } from "../command-definition.js";
import { readAda, readDurationMs, readMoment } from "./amounts-and-times.js";
import { normalise } from "./normalise-text.js";

type Of<Kind> = Extract<Option, { kind: Kind }>;

function readInteger({ name, min, max }: Of<"integer">, typed: string): number | InputRefusal {
  if (/^[+-]?\d*\.\d*[1-9]\d*$/.test(typed)) return { refused: "not-whole", name, typed };
  // Not `.000`, which is a thousand in much of the world.
  if (!/^[+-]?\d+(\.0)?$/.test(typed)) return { refused: "not-a-number", name, typed };
  // Adding zero turns a negative zero into zero.
  const value = Number(typed) + 0;
  return value < min || value > max ? { refused: "out-of-range", name, typed, min, max } : value;
}

function readText({ name, choices, format }: Of<"text">, typed: string, asTyped: string): OptionValue | InputRefusal {
  const lower = typed.toLowerCase();
  if (choices) return choices.includes(lower) ? lower : { refused: "not-a-choice", name, typed, choices };
  switch (format?.type) {
    case undefined:
      return typed;
    case "words": {
      const { mostCharacters } = format;
      return [...asTyped].length > mostCharacters ? { refused: "too-long", name, mostCharacters } : asTyped;
    }
    case "ada": {
      const lovelace = readAda(typed);
      if (typeof lovelace !== "bigint") return { refused: lovelace ?? "not-ada", name, typed };
      const { least, most } = format;
      return lovelace < least || lovelace > most ? { refused: "ada-out-of-range", name, least, most } : lovelace;
    }
    case "duration": {
      const ms = readDurationMs(typed);
      if (ms === undefined) return { refused: "not-a-duration", name, typed };
      const { leastMs, mostMs } = format;
      return ms < leastMs || ms > mostMs ? { refused: "duration-out-of-range", name, leastMs, mostMs } : ms;
    }
    case "moment":
      return readMoment(typed) ?? { refused: "not-a-moment", name, typed };
  }
}

/** Checks options against their definitions, whether they were typed or came from a platform's own form. */
export function readOptions(all: readonly Option[], raw: ReadonlyMap<string, string>): Arguments | InputRefusal {
  // A person may be given by a reply or a button, so the dispatcher settles that.
  const options = all.filter((option) => option.kind !== "text" || !option.isPerson);
  const values = new Map<string, OptionValue>();
  for (const option of options) {
    const asTyped = (raw.get(option.name) ?? "").trim();
    const typed = normalise(asTyped);
    if (option.kind === "file" || typed === "" || option.blankWords?.includes(typed.toLowerCase())) continue;
    const value =
      option.kind === "integer"
        ? readInteger(option, option.unit ? typed.replace(option.unit, "") : typed)
        : readText(option, typed, asTyped);
    if (typeof value === "object" && "refused" in value) return value;
    values.set(option.name, value);
  }
  const missing = options.filter(
    ({ name, required, goesWith }) => !values.has(name) && (required || values.has(goesWith ?? "")),
  );
  return missing.length > 0 ? { refused: "missing", names: missing.map(({ name }) => name) } : new Arguments(values);
}
