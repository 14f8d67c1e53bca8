import { type Cell, MAX_COORDINATE } from "../game/cell.js";
import type { Game } from "../service/game.js";
import type { Player } from "../service/players.js";
import type { Refusal } from "../service/refusal.js";
import type { Usage } from "../words/commands.js";
import type { Answer } from "./answer.js";
import type { CommandSpec, OptionSpec } from "./platform.js";

export type Option = OptionSpec & {
  /** In text it must be given as `name:value`, never by position. */
  readonly namedOnly?: boolean;
  /** An optional option that is needed as soon as this other one is given. */
  readonly goesWith?: string;
  /** Words that mean the same as leaving it out, such as `all`. */
  readonly blankWords?: readonly string[];
};

/** A command's options, checked against its definition. */
export class Arguments {
  constructor(private readonly values: ReadonlyMap<string, number | string>) {}

  integer(name: string): number | undefined {
    const value = this.values.get(name);
    return typeof value === "number" ? value : undefined;
  }

  text(name: string): string | undefined {
    const value = this.values.get(name);
    return typeof value === "string" ? value : undefined;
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
  /** Every command, for help. */
  readonly usages: readonly Usage[];
}

/** The default export of each file in commands/. Registration, parsing, menus and help all derive from it. */
export interface Command extends CommandSpec {
  readonly options: readonly Option[];
  /** Its place in help and menus, lowest first. */
  readonly order: number;
  /** Options that work, such as `5 -2`. */
  readonly example?: string;
  run(context: Context): Answer | Refusal | Promise<Answer | Refusal>;
}

export const GROUPS = {
  ship: { name: "ship", description: "Create and fly your ship" },
  wallet: { name: "wallet", description: "Your Cardano wallet" },
} as const;

export function cellOptions({ required }: { required: boolean }): Option[] {
  const axis = { kind: "integer", required, min: -MAX_COORDINATE, max: MAX_COORDINATE } as const;
  return [
    { ...axis, name: "x", goesWith: "y", description: "The cell's column: negative is left of Asteria" },
    { ...axis, name: "y", goesWith: "x", description: "The cell's row: negative is below Asteria" },
  ];
}

export function pathOf({ group, name }: CommandSpec): string {
  return group ? `${group.name} ${name}` : name;
}

export function usageOf(command: Command): Usage {
  const names = (required: boolean): string =>
    command.options
      .flatMap((option) => (option.required === required && !option.namedOnly ? option.name : []))
      .join(" ");
  const path = pathOf(command);
  return {
    path,
    parameters: `${names(true)} ${names(false) && `[${names(false)}]`}`.trim(),
    description: command.description,
    example: `${path} ${command.example ?? ""}`.trim(),
  };
}
