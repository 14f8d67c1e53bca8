// Where a command can be read in two ways and money is at stake, the bot asks, with a button for each reading.
import type { Game } from "../../service/game.js";
import type { Chosen, CommandButton } from "../../words/buttons.js";
import { readingLabels } from "../../words/commands.js";
import { explainPerson, personLabel, WHICH_PERSON } from "../../words/people.js";
import { typedAda } from "../../words/units.js";
import { type Answer, offer } from "../answer.js";
import { type Command, pathOf } from "../command.js";
import { readingsOf } from "../parse/quantities.js";
import type { Caller } from "../platform.js";
import { peopleMeant } from "./people.js";

type RawOptions = ReadonlyMap<string, string>;

const personOption = ({ options }: Command) => options.find((option) => option.kind === "text" && option.isPerson);

/** The line that gives these options again. It leaves out the person, whom a button keeps by their account. */
export function lineOf(command: Command, raw: RawOptions): string {
  const named = command.options.flatMap((option) => {
    const value = raw.get(option.name)?.trim();
    return value && option !== personOption(command) ? `${option.name}:${value}` : [];
  });
  return [pathOf(command), ...named].join(" ");
}

/** Adds whom the command names to what its button has settled. Gives an answer unless that is exactly one person. */
export function withPerson(
  game: Game,
  caller: Caller,
  command: Command,
  raw: RawOptions,
  chosen: Chosen | undefined,
): { chosen: Chosen | undefined } | Answer {
  const option = personOption(command);
  if (!option || chosen?.personId !== undefined) return { chosen };
  const people = peopleMeant(game, caller, raw.get(option.name)?.trim() ?? "");
  if ("refused" in people) return { text: explainPerson(people, caller.platform) };
  if (people.length === 1) return { chosen: { ...chosen, personId: people[0]?.id } };
  const steps = people.map((person) => ({
    label: personLabel(person, game.players.handleOf(person), person.userId === caller.repliedTo?.userId),
    line: lineOf(command, raw),
    chosen: { ...chosen, personId: person.id },
  }));
  return { text: WHICH_PERSON, offers: steps.map(offer) };
}

/** For an amount such as `1,500` in the option of that name. */
export function readingButtons(
  command: Command,
  raw: RawOptions,
  { name, typed }: { name: string; typed: string },
  chosen: Chosen | undefined,
): CommandButton[] {
  const readings = readingsOf(typed);
  const labels = readingLabels(readings);
  return (["thousands", "fraction"] as const).map((reading) => ({
    label: labels[reading],
    line: lineOf(command, new Map(raw).set(name, typedAda(readings[reading]))),
    chosen,
  }));
}
