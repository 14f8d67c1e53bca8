// Finds the person and the amount that a command means. If either is ambiguous, the bot offers a button for each.

import type { Chosen, CommandButton } from "../../service/core/command-button.js";
import type { Game } from "../../service/game-service-interfaces.js";
import type { Account } from "../../service/re-exported-types.js";
import { typedAda } from "../../words/format-amounts-and-names.js";
import { readingLabels } from "../../words/help-and-input-errors.js";
import { explainPerson, type PersonRefusal, personLabel, WHICH_PERSON } from "../../words/tip-recipients.js";
import { type Answer, offer } from "../answer.js";
import { type Command, pathOf, personOption } from "../command-definition.js";
import { readingsOf } from "../parse/amounts-and-times.js";
import { normalise } from "../parse/normalise-text.js";
import { type Caller, mentionOf, type Person } from "../platform-interface.js";

type RawOptions = ReadonlyMap<string, string>;

/** A command, its options as they were typed, and the choices of the button that ran it. */
interface Input {
  readonly command: Command;
  readonly raw: RawOptions;
  readonly chosen: Chosen | undefined;
}

/** The line that gives these options again. It leaves out the person, whom a button keeps by their account. */
export function lineOf(command: Command, raw: RawOptions): string {
  const named = command.options.flatMap((option) => {
    const value = raw.get(option.name)?.trim();
    return value && option !== personOption(command) ? `${option.name}:${value}` : [];
  });
  return [pathOf(command), ...named].join(" ");
}

/** Adds the person whom the command names to `chosen`. Gives an answer instead, unless it names exactly one. */
export function withPerson(
  game: Game,
  caller: Caller,
  { command, raw, chosen }: Input,
): Pick<Input, "chosen"> | Answer {
  const option = personOption(command);
  if (!option || chosen?.personId !== undefined) return { chosen };
  const people = peopleMeant(game, caller, raw.get(option.name)?.trim() ?? "");
  if ("refused" in people) return { text: explainPerson(people, caller.platform) };
  if (people.length === 1) return { chosen: { ...chosen, personId: people[0]?.id } };
  const buttons = people.map((person) => ({
    label: personLabel(person, game.players.handleOf(person), person.userId === caller.repliedTo?.userId),
    line: lineOf(command, raw),
    chosen: { ...chosen, personId: person.id },
  }));
  return { text: WHICH_PERSON, offers: buttons.map(offer) };
}

/** For an amount such as `1,500` in the option of that name. */
export function readingButtons({ command, raw, chosen }: Input, name: string, typed: string): CommandButton[] {
  const readings = readingsOf(typed);
  const labels = readingLabels(readings);
  return (["thousands", "fraction"] as const).map((reading) => ({
    label: labels[reading],
    line: lineOf(command, new Map(raw).set(name, typedAda(readings[reading]))),
    chosen,
  }));
}

function accountOf(game: Game, { platform }: Caller, person: Person): Account[] | PersonRefusal {
  if (person.isBot) return { refused: "bot", typed: person.displayName };
  return [game.players.know({ platform, ...person }, game.wallMs())];
}

function named(game: Game, caller: Caller, typed: string): Account[] | PersonRefusal {
  const { platform, people = [] } = caller;
  const mentioned = people.find(({ userId }) => typed === mentionOf(userId));
  if (mentioned) return accountOf(game, caller, mentioned);
  if (/@.*@/.test(typed)) return { refused: "several" };
  if (platform === "playground") {
    const exactly = game.players.called(platform, typed);
    const found = exactly.length > 0 ? exactly : game.players.called(platform, typed.replace(/^@/, ""));
    return found.length > 0 ? found : { refused: "stranger", typed };
  }
  // Anyone can take any display name, so only a handle counts.
  const [, handle] = /^@(\w+)$/.exec(normalise(typed)) ?? [];
  if (handle === undefined) return { refused: "nobody" };
  const holder = game.players.withHandle(platform, handle);
  return holder ? [holder] : { refused: /bot$/i.test(handle) ? "bot" : "stranger", typed };
}

/** Everybody whom a command could mean, by its person option and by the message that it replies to. Never none. */
function peopleMeant(game: Game, caller: Caller, typed: string): Account[] | PersonRefusal {
  const { repliedTo, userId } = caller;
  if (typed === "") return repliedTo ? accountOf(game, caller, repliedTo) : { refused: "nobody" };
  const isOtherPerson = repliedTo && !repliedTo.isBot && repliedTo.userId !== userId;
  // First, since the reply may be where the bot learns the handle.
  const replied = isOtherPerson ? accountOf(game, caller, repliedTo) : [];
  const found = named(game, caller, typed);
  if ("refused" in found || "refused" in replied) return found;
  return [...found, ...replied.filter(({ id }) => !found.some((one) => one.id === id))];
}
