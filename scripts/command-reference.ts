// Writes docs/commands.md from the commands' definitions. With --check it writes nothing, and fails if the file differs.
import { readFileSync, writeFileSync } from "node:fs";
import { type Command, type Option, usageOf } from "../src/chat/command-definition.js";
import { loadCommands } from "../src/chat/load-commands.js";
import { ada, duration } from "../src/words/format-amounts-and-names.js";

const PAGE = new URL("../docs/commands.md", import.meta.url);

const code = (text: string): string => `\`${text}\``;

function valuesOf(option: Option): string {
  if (option.kind === "file") return "An attached file";
  if (option.kind === "integer")
    return `${option.min.toLocaleString("en-US")} to ${option.max.toLocaleString("en-US")}`;
  const { choices, format, isPerson } = option;
  if (isPerson) return "A person";
  if (choices) return choices.map(code).join(", ");
  switch (format?.type) {
    case "words":
      return `Up to ${format.mostCharacters.toLocaleString("en-US")} characters`;
    case "ada":
      return `${ada(format.least)} to ${ada(format.most)}`;
    case "duration":
      return `${duration(format.leastMs)} to ${duration(format.mostMs)}`;
    case "moment":
      return "A wait, or a time with its zone";
    case undefined:
      return "Text";
  }
}

function sectionOf(command: Command): string {
  const { path, parameters, example } = usageOf(command);
  const rows = command.options.map((option) => {
    const name = code(option.namedOnly && option.kind !== "file" ? `${option.name}:` : option.name);
    return `| ${name}${option.required ? " (needed)" : ""} | ${valuesOf(option)} | ${option.description} |`;
  });
  return [
    `### ${code(`/${path} ${parameters}`.trim())}`,
    `${command.description}.${command.audience === "public" ? " The whole channel sees the answer." : ""}${command.example ? ` Example: ${code(`/${example}`)}` : ""}`,
    ...(rows.length > 0 ? [["| Option | Takes | Meaning |", "| --- | --- | --- |", ...rows].join("\n")] : []),
  ].join("\n\n");
}

const commands = await loadCommands();
const sections = (forModerators: boolean): string[] =>
  commands.filter((command) => usageOf(command).forModerators === forModerators).map(sectionOf);

const page = `${[
  "# Commands",
  "`npm run docs` writes this page from the definitions in `commands/`.",
  [
    "Options go in the order shown, or by name as in `x:5`. One that is listed with a colon goes only by name. A cell may be",
    "`12 -7`, `12,-7`, `(12, -7)` or `x=12 y=-7`, with any dash and in any script's digits. Fractions and thousands",
    "separators are refused rather than guessed. A mistyped command is offered back as a button, and never run.",
  ].join("\n"),
  "## For players",
  ...sections(false),
  "## For moderators",
  ...sections(true),
].join("\n\n")}\n`;

if (!process.argv.includes("--check")) writeFileSync(PAGE, page);
else if (readFileSync(PAGE, "utf8") !== page) {
  console.error("docs/commands.md differs from the commands' definitions. Run `npm run docs`.");
  process.exitCode = 1;
}
