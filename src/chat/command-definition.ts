import type { Ship } from "../game/board-types.js";
import { type Cell, MAX_COORDINATE } from "../game/cell.js";
import { isRefusal } from "../game/refusal.js";
import type { Chosen } from "../service/core/command-button.js";
import type { Player } from "../service/core/player.js";
import type { Refusal } from "../service/core/refusal.js";
import type { Round } from "../service/core/round-views.js";
import type { Game } from "../service/game-service-interfaces.js";
import type { WantedRound } from "../service/people/find-player-and-round.js";
import type { Usage } from "../words/help-and-input-errors.js";
import type { Answer } from "./answer.js";
import type { Attachment, CommandSpec, OptionSpec } from "./platform-interface.js";

/** How a text option is read. With none, it is normalised and kept as it is. */
export type Format =
  /** Someone's own words, kept as typed. */
  | { readonly type: "words"; readonly mostCharacters: number }
  | { readonly type: "ada"; readonly least: bigint; readonly most: bigint }
  | { readonly type: "duration"; readonly leastMs: number; readonly mostMs: number }
  | { readonly type: "moment" };

export type Moment = { readonly afterMs: number } | { readonly atMs: number };

export type OptionValue = number | string | bigint | Moment;

export type Option = OptionSpec & {
  readonly format?: Format;
  /** What may follow a number, such as a percent sign. */
  readonly unit?: RegExp;
  /** In text it must be given as `name:value`, never by position. */
  readonly namedOnly?: boolean;
  /** An optional option that is needed as soon as this other one is given. */
  readonly goesWith?: string;
  /** Words that mean the same as leaving it out, such as `all`. */
  readonly blankWords?: readonly string[];
  /** Other words for its choices. A word that maps to the empty string is ignored. */
  readonly aliases?: Readonly<Record<string, string>>;
};

/** A command's options, checked against its definition. */
export class Arguments {
  constructor(private readonly values: ReadonlyMap<string, OptionValue>) {}

  /** Also a duration, in milliseconds. */
  integer(name: string): number | undefined {
    const value = this.values.get(name);
    return typeof value === "number" ? value : undefined;
  }

  text(name: string): string | undefined {
    const value = this.values.get(name);
    return typeof value === "string" ? value : undefined;
  }

  lovelace(name: string): bigint | undefined {
    const value = this.values.get(name);
    return typeof value === "bigint" ? value : undefined;
  }

  moment(name: string): Moment | undefined {
    const value = this.values.get(name);
    return typeof value === "object" ? value : undefined;
  }

  /** Of `cellOptions`. */
  cell(): Cell | undefined {
    const [x, y] = [this.integer("x"), this.integer("y")];
    return x === undefined || y === undefined ? undefined : { x, y };
  }
}

export interface Context {
  readonly game: Game;
  readonly player: Player;
  readonly args: Arguments;
  readonly attachment: Attachment | undefined;
  /** The choices stored in the button, and the person whom the person option names. */
  readonly chosen: Chosen;
  /** The round that the option `round`, or the button, names. */
  readonly wantedRound: WantedRound | undefined;
  /** That round, or else the channel's. The answer's buttons then keep to it. */
  findRound(): Round | Refusal;
  /** Every command, for help. */
  readonly usages: readonly Usage[];
}

export type ContextInRound = Context & { readonly round: Round };

export type ShipContext = ContextInRound & { readonly ship: Ship };

/** The default export of each file in commands/. Registration, parsing, menus and help all derive from it. */
export interface Command extends CommandSpec {
  readonly options: readonly Option[];
  /** Its place in help and menus, lowest first. */
  readonly order: number;
  /**
   * How typed options are told apart: single `words` unless said otherwise, `phrases` with spaces, or free `text`.
   * `pasted` is `phrases` whose first option may be JSON. `payment` is a person, an amount and a message.
   */
  readonly syntax?: "phrases" | "text" | "pasted" | "payment";
  /** Options that work, such as `5 -2`. */
  readonly example?: string;
  /** Other names that people try, with or without the group. They are offered back, and never run. */
  readonly synonyms?: readonly string[];
  run: CommandHandler;
}

export type CommandHandler<Given = Context> = (context: Given) => Answer | Refusal | Promise<Answer | Refusal>;

/** For a command that needs a round. Where there is none, the command is refused before the handler runs. */
export function inRound(handler: CommandHandler<ContextInRound>): CommandHandler {
  return (context) => {
    const round = context.findRound();
    return isRefusal(round) ? round : handler({ ...context, round });
  };
}

export const GROUPS = {
  ship: { name: "ship", description: "Create and fly your ship" },
  autopilot: { name: "autopilot", description: "Sign once, then fly with one tap" },
  wallet: { name: "wallet", description: "Your Cardano wallet" },
  tournament: { name: "tournament", description: "Enter a round that takes registrations" },
  round: { name: "round", description: "For moderators: run rounds and tournaments", forModerators: true },
} as const;

export const ROUND_PHRASE: Option = {
  name: "round",
  kind: "text",
  suggests: "round",
  description: "A round's name or id, if not this channel's latest",
};

/** For a command whose only option is the round, so that its name may have spaces. */
export const TAKES_A_ROUND = { syntax: "phrases", options: [ROUND_PHRASE] } as const;

export const ROUND_OPTION: Option = { ...ROUND_PHRASE, namedOnly: true };

export function cellOptions({ required, suggests = "destination" }: Pick<Option, "required" | "suggests">): Option[] {
  const axis = { kind: "integer", required, suggests, min: -MAX_COORDINATE, max: MAX_COORDINATE } as const;
  return [
    { ...axis, name: "x", goesWith: "y", description: "The cell's column: negative is left of Asteria" },
    { ...axis, name: "y", goesWith: "x", description: "The cell's row: negative is below Asteria" },
  ];
}

export function pathOf({ group, name }: CommandSpec): string {
  return group ? `${group.name} ${name}` : name;
}

export function personOption({ options }: CommandSpec): OptionSpec | undefined {
  return options.find((option) => option.kind === "text" && option.isPerson);
}

export function usageOf(command: Command): Usage {
  const names = (required: boolean): string =>
    command.options
      .flatMap((option) => (Boolean(option.required) === required && !option.namedOnly ? option.name : []))
      .join(" ");
  const path = pathOf(command);
  return {
    path,
    parameters: `${names(true)} ${names(false) && `[${names(false)}]`}`.trim(),
    description: command.description,
    choices: command.options.flatMap((option) =>
      option.kind === "text" && option.choices ? `${option.name}: ${option.choices.join(", ")}` : [],
    ),
    forModerators: command.group?.forModerators ?? false,
    example: `${path} ${command.example ?? ""}`.trim(),
  };
}
