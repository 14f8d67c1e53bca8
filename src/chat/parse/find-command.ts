import { type Command, pathOf } from "../command-definition.js";
import { normalise } from "./normalise-text.js";

export type ParsedLine =
  | { readonly found: "command"; readonly command: Command; readonly rest: string }
  | { readonly found: "group"; readonly group: NonNullable<Command["group"]> }
  /** `guess` is a line to offer, never to run: a wrong guess could cost money. */
  | { readonly found: "nothing"; readonly typed: string; readonly guess: string | undefined };

/** Edits, counting a swap of neighbours as one. */
export function editDistance(a: string, b: string): number {
  const rows = Array.from({ length: a.length + 1 }, (_, i) => [i]);
  const at = (i: number, j: number): number => (i === 0 ? j : (rows[i]?.[j] ?? Number.POSITIVE_INFINITY));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replaced = at(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      rows[i]?.push(Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, isSwap ? at(i - 2, j - 2) + 1 : replaced, replaced));
    }
  }
  return at(a.length, b.length);
}

/** A leading word, and what follows it. `ship_move`, as Telegram would have it, is two words. */
function splitWord(text: string): [word: string, rest: string] {
  const [, word = "", rest = ""] = /^(\p{L}*)_?(.*)$/su.exec(text) ?? [];
  return [word.toLowerCase(), rest.trim()];
}

/** Only numbers, on and off are carried into a guess, since the guess is shown as the bot's own words. */
const carried = (rest: string): string => (/^([\d\s,()+-]{1,40}|on|off)$/.test(rest) ? ` ${rest}` : "");

/** The option that needs the fewest edits, if they are few enough for a typo. Of equals, the first. */
export function likeliest<Option extends { typed: string; meant: string }>(
  options: readonly Option[],
): Option | undefined {
  return options
    .map((option) => ({ option, edits: editDistance(option.typed, option.meant) }))
    .filter(({ option, edits }) => edits <= (option.meant.length > 5 ? 2 : 1))
    .sort((a, b) => a.edits - b.edits)[0]?.option;
}

export function parseLine(commands: readonly Command[], line: string): ParsedLine {
  const text = normalise(line).replace(/^[/\s]+/, "");
  const [first, afterFirst] = splitWord(text === "" ? "help" : text);
  const [second, afterSecond] = splitWord(afterFirst);
  const both = `${first} ${second}`;

  for (const command of commands) {
    // As it was typed, since an option may be someone's own words.
    if (pathOf(command) === first) return { found: "command", command, rest: line.replace(/^\P{L}*\p{L}*/u, "") };
    if (pathOf(command) === both)
      return { found: "command", command, rest: line.replace(/^\P{L}*\p{L}+\P{L}+\p{L}+/u, "") };
  }
  const group = commands.find((command) => command.group?.name === first)?.group;
  if (group && (second === "" || second === "help")) return { found: "group", group };

  const nearest = likeliest(
    commands.flatMap((command) => [
      { typed: both, meant: pathOf(command), line: pathOf(command) + carried(afterSecond) },
      // Also `/move 5 -2`, without its group.
      { typed: first, meant: command.name, line: pathOf(command) + carried(afterFirst) },
      ...(command.synonyms ?? []).flatMap((meant) => [
        { typed: first, meant, line: pathOf(command) + carried(afterFirst) },
        ...(command.group?.name === first
          ? [{ typed: second, meant, line: pathOf(command) + carried(afterSecond) }]
          : []),
      ]),
      ...(command.group && second === ""
        ? [{ typed: first, meant: command.group.name, line: command.group.name }]
        : []),
    ]),
  );
  return { found: "nothing", typed: group ? both : (text.split(" ")[0] ?? ""), guess: nearest?.line };
}
