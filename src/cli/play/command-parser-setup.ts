import { Command, type CommanderError } from "commander";
import type { Command as Definition } from "../../chat/command-definition.js";
import { AsteriaError } from "../../client/core/error.js";
import type { Environment } from "../settings/settings.js";
import { PLAY_GROUPS, type PlayCommand, type PlayGroup } from "./command-list.js";
import { EXIT_HELP, usageError } from "./exit-codes.js";
import { Terminal } from "./terminal.js";

type Syntax = Pick<Definition, "options" | "syntax">;

const CHAT_COMMANDS = new URL("../../../commands/", import.meta.url);
const BY_HASH: Syntax = { options: [{ name: "hash", kind: "text", required: true, description: "Its hash" }] };

async function syntaxOf(group: PlayGroup, { name, like = `${group.name}-${name}` }: PlayCommand): Promise<Syntax> {
  if (like === null) return BY_HASH;
  const module: { default: Definition } = await import(new URL(`${like}.js`, CHAT_COMMANDS).href);
  const { options, syntax } = module.default;
  return { options, syntax };
}

function addFlags(command: Command, { needs }: PlayCommand, { options }: Syntax): void {
  const placed = options.filter(({ namedOnly }) => !namedOnly);
  const namesIn = (required: boolean) =>
    placed.filter((one) => Boolean(one.required) === required).map(({ name }) => name);
  const optional = namesIn(false).join(" ");
  command.usage([...namesIn(true), optional && `[${optional}]`, "[options]"].filter(Boolean).join(" "));
  for (const option of options.filter(({ name }) => name !== "round")) {
    const value = option.kind === "text" && option.choices ? option.choices.join("|") : "value";
    const description = option.description.charAt(0).toLowerCase() + option.description.slice(1);
    command.option(`--${option.name} <${value}>`, description);
  }
  if (options.some(({ name }) => name === "round")) {
    command.option("--round <round>", "its id or name (ASTERIA_ROUND; default: the only one that fits)");
  }
  command.option("--url <url>", "the bot (ASTERIA_URL; default: this machine's PORT)");
  if (needs !== "nothing") {
    command
      .option("--api-key <key>", "from asteria-bot apikey create (ASTERIA_API_KEY keeps it out of ps)")
      .option("--key <file>", "your .skey file, or a file with your recovery phrase (ASTERIA_KEY_FILE)")
      .option("--public-url <url>", "the name that the bot goes by, if --url is another (ASTERIA_PUBLIC_URL)");
  }
  if (needs === "signs") {
    command
      .option("-y, --yes", "sign without asking")
      .option("--when-ready", "wait for the ship to land, or the round to start, and then sign")
      .option("--no-wait", "end once it is sent, and not once it is in a block")
      .option("--window <time>", "the time to sign and land, such as 30s. A new or moved ship waits it out")
      .option("--allow-unverified", "with --yes, also pay to validators that cannot be checked");
  }
  command.option("--timeout <time>", "give up after this long, such as 5m").option("--json", "print one JSON document");
}

function exampleLines(group: PlayGroup, { name, examples }: PlayCommand): string[] {
  return examples.map((example) => `asteria-bot ${group.name} ${name} ${example}`.trim());
}

function examplesHelp(lines: readonly string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}\n\n${EXIT_HELP}`;
}

async function groupCommand(group: PlayGroup, words: readonly string[], env: () => Environment): Promise<Command> {
  const terminal = new Terminal(words.includes("--json"));
  const parent = new Command(group.name)
    .description(group.description)
    .configureOutput({ outputError: () => undefined })
    .exitOverride(({ exitCode, message, code }: CommanderError) => {
      if (exitCode === 0) process.exit(0);
      // Commander repeats a flag that it does not know with its value, which may be a secret.
      const cause = code === "commander.help" ? "Name a command." : message.replace(/^error: |=[^']*/g, "");
      process.exit(terminal.fail(usageError(cause), `See: asteria-bot ${group.name} --help`));
    })
    .addHelpText("after", examplesHelp(group.entries.flatMap((entry) => exampleLines(group, entry).slice(0, 1))));

  for (const entry of group.entries) {
    const examples = exampleLines(group, entry);
    const command = parent.command(entry.name).description(entry.description).allowExcessArguments();
    // Only the command that is named pays for loading its options.
    if (!words.includes(group.name) || !words.includes(entry.name)) continue;
    const syntax = await syntaxOf(group, entry);
    addFlags(command, entry, syntax);
    command.addHelpText("after", examplesHelp(examples)).action(async () => {
      const { play } = await import("./run-command.js");
      const example = examples.find((line) => line.split(" ").length > 3) ?? examples[0];
      const [typed, flags] = [command.args, command.opts()];
      process.exitCode = await play({ group, entry, ...syntax, typed, flags, example, env, terminal });
    });
  }
  for (const name of group.chatOnly ?? []) {
    const message = `/${group.name} ${name} works only in the chat, since it acts on a channel or a chat account. Type it there.`;
    parent
      .command(name)
      .description("only in the chat")
      .allowUnknownOption()
      .allowExcessArguments()
      .action(() => {
        process.exitCode = terminal.fail(new AsteriaError("chat-only", message));
      });
  }
  return parent;
}

/** `asteria-bot ship`, `round`, `tournament`, `autopilot` and `tx`. Only the command that `words` name gets its flags. */
export function playCommands(words: readonly string[], env: () => Environment): Promise<Command[]> {
  return Promise.all(PLAY_GROUPS.map((group) => groupCommand(group, words, env)));
}

export function isPlaying([first]: readonly string[]): boolean {
  return PLAY_GROUPS.some(({ name }) => name === first);
}

/** Commander takes `-5` for a number, but `-5,` and `-2)` for flags. With a space before it, it is neither. */
export function escapeNegativeCells(words: readonly string[]): string[] {
  return words.map((word) => (isPlaying(words) && /^-\d+[^\d.]/.test(word) ? ` ${word}` : word));
}
