import type { BotCommand } from "telegraf/types";
import { clip } from "../adapter-helpers/clip-and-paginate.js";
import { editDistance } from "../parse/find-command.js";
import type { CommandSpec } from "../platform-interface.js";

const MAX_DESCRIPTION_CHARS = 256;

/** Shorter names are one typo away from too many words: `/tip` from `/top`. */
const MIN_GUESSED_CHARS = 4;

export interface TypedCommand {
  /** In lower case, without slash or `@botname`. */
  readonly name: string;
  /** All that follows the name, as typed. */
  readonly rest: string;
  readonly addressee: "us" | "another bot" | "anyone";
}

/** Telegram's menu has one level, so a group is one entry that lists its members. */
export function menu(specs: readonly CommandSpec[]): BotCommand[] {
  const tops = new Map(specs.map((spec) => [(spec.group ?? spec).name, (spec.group ?? spec).description]));
  return [...tops].map(([command, description]) => {
    const members = specs.filter(({ group }) => group?.name === command).map(({ name }) => name);
    const full = members.length === 0 ? description : `${description} (${members.join(", ")})`;
    return { command, description: clip(full, MAX_DESCRIPTION_CHARS) };
  });
}

/** Reads the text and not its entities, which Telegram omits for a command that was pasted as code. */
export function readCommand(text: string, botName: string): TypedCommand | undefined {
  const [, name, bot, rest = ""] = /^\/([^\s@/]+)(?:@(\w+))?(.*)$/s.exec(text.trim()) ?? [];
  if (name === undefined) return undefined;
  const named = bot?.toLowerCase() === botName.toLowerCase() ? "us" : "another bot";
  return { name: name.toLowerCase(), rest, addressee: bot === undefined ? "anyone" : named };
}

/** In a group, a command that names no bot may be for another. It is ours if we have it, allowing for one typo. */
export function isOurs({ name, addressee }: TypedCommand, specs: readonly CommandSpec[]): boolean {
  if (addressee !== "anyone") return addressee === "us";
  return specs
    .flatMap((spec) => (spec.group ? [spec.group.name, `${spec.group.name}_${spec.name}`] : [spec.name]))
    .filter((ours) => Math.abs(ours.length - name.length) <= 1)
    .some((ours) => editDistance(name, ours) <= (ours.length >= MIN_GUESSED_CHARS ? 1 : 0));
}
