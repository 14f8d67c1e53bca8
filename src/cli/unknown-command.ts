import type { Command } from "commander";
import { loadCommands } from "../chat/load-commands.js";
import { likeliest } from "../chat/parse/find-command.js";

/** Only a word like this is quoted in the error. Other text may be a key that was pasted in the wrong place. */
const WORD = /^\/?[\p{L}-]{1,24}$/u;

async function adviceOn(program: Command, typed: string): Promise<string> {
  const meaning = (meant: string, path: string) => ({
    typed,
    meant,
    advice: `Did you mean: ${program.name()} ${path}`,
  });
  const inChat = (await loadCommands()).map(({ group, name }) => group?.name ?? name);
  const nearest = likeliest([
    ...["help", ...program.commands.map((command) => command.name())].map((name) => meaning(name, name)),
    // Also `move 5 -2`, without its group.
    ...program.commands
      .toSorted((a, b) => Number(b.name() === "ship") - Number(a.name() === "ship"))
      .flatMap((group) => group.commands.map((one) => meaning(one.name(), `${group.name()} ${one.name()}`))),
    ...inChat.map((meant) => ({ typed, meant, advice: `/${meant} works only in the chat. Type it there.` })),
  ]);
  return nearest?.advice ?? "With no command it starts the bot.";
}

/** The error for a first word that is no command. */
export async function unknownCommandError(program: Command, word: string): Promise<Error> {
  const cause = WORD.test(word)
    ? `There is no command "${word}". ${await adviceOn(program, word.replace("/", "").toLowerCase())}`
    : "The first word is not a command.";
  return new Error(`${cause}\nSee: ${program.name()} --help`);
}
