// Help, and what the bot says when a line is not a command that it can run.

import { LOVELACE_PER_ADA } from "../game/format-ada.js";
import { lines, type Text, t } from "../text/formatted-text.js";
import { ada, duration } from "./format-amounts-and-names.js";

export interface Usage {
  /** `ship move`. */
  readonly path: string;
  /** `x y`, or `[x y]` when optional. */
  readonly parameters: string;
  readonly description: string;
  /** A whole line that works, without its slash. */
  readonly example: string;
  /** A line for each option that has choices. */
  readonly choices: readonly string[];
  readonly forModerators: boolean;
}

/** Why a command's options cannot be read. `typed` is the user's own text. */
export type InputRefusal =
  | { readonly refused: "missing"; readonly names: readonly string[] }
  | { readonly refused: "too-many" | "unknown-option" | "runs-on"; readonly typed: string }
  | ({ readonly name: string } & OptionRefusal)
  | ({ readonly name: string; readonly typed: string } & ValueRefusal);

type OptionRefusal =
  | { readonly refused: "ada-out-of-range"; readonly least: bigint; readonly most: bigint }
  | { readonly refused: "duration-out-of-range"; readonly leastMs: number; readonly mostMs: number }
  | { readonly refused: "too-long"; readonly mostCharacters: number }
  | { readonly refused: "given-twice" };

type ValueRefusal =
  | { readonly refused: "not-a-number" | "not-whole" | "ambiguous" | "not-ada" | "not-a-duration" | "not-a-moment" }
  | { readonly refused: "out-of-range"; readonly min: number; readonly max: number }
  | { readonly refused: "not-a-choice"; readonly choices: readonly string[] };

const QUOTED_CHARACTERS = 40;

export function quote(typed: string, mostCharacters = QUOTED_CHARACTERS): Text {
  const characters = [...typed];
  return t`${{ user: characters.slice(0, mostCharacters).join("") + (characters.length > mostCharacters ? "…" : "") }}`;
}

export function whichReading(typed: string): Text {
  return t`Is ${quote(typed)} in the thousands, or a fraction?`;
}

function causeOf(refusal: InputRefusal): Text {
  switch (refusal.refused) {
    case "missing":
      return t`${refusal.names.join(" and ")} ${refusal.names.length === 1 ? "is" : "are"} missing${refusal.names.includes("y") || refusal.names.includes("x") ? ": a cell is two numbers, x and y" : ""}.`;
    case "not-a-number":
      return t`${refusal.name} must be a whole number in digits, and ${quote(refusal.typed)} is not.`;
    case "not-whole":
      return t`${refusal.name} must be a whole number, and ${quote(refusal.typed)} has a fraction.`;
    case "out-of-range":
      return t`${quote(refusal.typed)} is out of range: ${refusal.name} goes from ${refusal.min.toLocaleString("en-US")} to ${refusal.max.toLocaleString("en-US")}.`;
    case "too-many":
      return t`That is too many values: ${quote(refusal.typed)} is left over.`;
    case "runs-on":
      return t`Where does the amount end in ${quote(refusal.typed)}? Put ${{ code: "ada" }} after it, and put a name with a number in quotes.`;
    case "unknown-option":
      return t`This command has no option ${quote(refusal.typed)}.`;
    case "ambiguous":
      return t`${whichReading(refusal.typed)} Write ${refusal.name} with no separator, or with fewer or more decimals.`;
    case "not-ada":
      return t`${refusal.name} must be an amount of ADA with at most 6 decimals, and ${quote(refusal.typed)} is not.`;
    case "not-a-duration":
      return t`${refusal.name} must be a length of time with its unit, such as 30s, 10m, 2h or 3d, and ${quote(refusal.typed)} is not.`;
    case "not-a-moment":
      return t`${refusal.name} must be a wait such as 10m or 2h, or a time with its zone such as 2027-01-31 18:00 UTC, and ${quote(refusal.typed)} is neither.`;
    case "not-a-choice":
      return t`${refusal.name} must be one of ${refusal.choices.join(", ")}, and ${quote(refusal.typed)} is not.`;
    case "ada-out-of-range":
      return t`${refusal.name} goes from ${ada(refusal.least)} to ${ada(refusal.most)}.`;
    case "duration-out-of-range":
      return t`${refusal.name} goes from ${duration(refusal.leastMs)} to ${duration(refusal.mostMs)}.`;
    case "too-long":
      return t`${refusal.name} has at most ${refusal.mostCharacters} characters.`;
    case "given-twice":
      return t`${refusal.name} is given twice.`;
  }
}

export function badInput(refusal: InputRefusal, { example }: Usage): Text {
  return lines(causeOf(refusal), t`For example: ${{ command: example }}`);
}

/** For the buttons under an amount that could be in the thousands or a fraction. They must not raise the same doubt. */
export function readingLabels({ thousands, fraction }: { thousands: bigint; fraction: bigint }) {
  return {
    thousands: `${thousands / LOVELACE_PER_ADA} ADA`,
    fraction: `${ada(fraction)} (less than ${fraction / LOVELACE_PER_ADA + 1n})`,
  };
}

function listing(usages: readonly Usage[]): Text[] {
  return usages.map(
    ({ path, parameters, description }) => t`${{ command: `${path} ${parameters}`.trim() }} – ${description}`,
  );
}

/** These get one line each in the overview, so that it fits one message. */
const FOLDED = ["autopilot", "tournament", "wallet"];

function overview(usages: readonly Usage[]): Text[] {
  const groupOf = ({ path }: Usage): string | undefined => FOLDED.find((group) => path.startsWith(`${group} `));
  return usages.flatMap((usage) => {
    const [first, ...others] = groupOf(usage) ? usages.filter((one) => groupOf(one) === groupOf(usage)) : [usage];
    if (first !== usage) return [];
    const also = others.flatMap(({ path }, index) => t`${index > 0 ? ", " : ". Also "}${{ command: path }}`);
    return listing([usage]).map((line) => t`${line}${also}`);
  });
}

export function groupHelp(description: string, usages: readonly Usage[]): Text {
  return lines(t`${{ bold: description }}`, ...listing(usages));
}

export function help(usages: readonly Usage[], practice: boolean, isOverview: boolean): Text {
  return lines(
    t`${{ bold: "Asteria" }} is a race through space on Cardano. Create a ship, refuel at pellets, reach (0, 0) and mine the pot.`,
    practice
      ? t`This is practice mode: you have a wallet of play money, and one button signs for you.`
      : t`You sign each action in your own wallet, through a private link. The bot never asks for your recovery phrase.`,
    "",
    ...(isOverview ? overview(usages) : listing(usages)),
    ...(usages.length === 1
      ? usages.flatMap(({ choices, example }) => [...choices, t`For example: ${{ command: example }}`])
      : []),
    isOverview && t`\nModerators: ${{ command: "round" }} lists the commands that run rounds and tournaments.`,
  );
}

export function unknownCommand(typed: string, guess: string | undefined): Text {
  const next = guess ? t`Did you mean ${{ command: guess }}?` : t`${{ command: "help" }} lists them all.`;
  return t`There is no command ${quote(`/${typed}`)}. ${next}`;
}

export const CHAT = {
  tooLong: (limit: number): Text => t`That is too long. A command has at most ${limit} characters.`,
  tooFast: t`That is a lot of commands. Wait a few seconds and try again.`,
  unknownButton: t`That button is too old. Here are fresh ones.`,
  notYourButton: t`That button is someone else's. My ship, Next action and My own flight work for whoever presses them.`,
  shutOut: t`You have no ship in this round, and it can no longer be joined.`,
  moderatorsOnly: t`That command is for moderators: those who can manage this Discord server, or this Telegram group's admins.`,
  communityOnly: t`That command works in a server or a group, not in a private chat.`,
  practiceOnly: t`That works only in practice mode.`,
  error: t`Something went wrong on the bot's side. ${{ command: "ship status" }} shows where you stand.`,
} as const;
