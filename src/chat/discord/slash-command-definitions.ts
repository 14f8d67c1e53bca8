import {
  type APIApplicationCommandBasicOption,
  ApplicationCommandOptionType,
  ApplicationIntegrationType,
  InteractionContextType,
  PermissionFlagsBits,
  type RESTPostAPIChatInputApplicationCommandsJSONBody,
} from "discord.js";
import { clip } from "../adapter-helpers/clip-and-paginate.js";
import { pathOf } from "../command-definition.js";
import type { CommandSpec, OptionSpec, Suggestion } from "../platform-interface.js";

const MAX_DESCRIPTION_CHARS = 100;
const MAX_CHOICES = 25;
const MAX_CHOICE_CHARS = 100;

/** Manage Server. */
export const MODERATOR_PERMISSION = PermissionFlagsBits.ManageGuild;

/** The slash commands to register. A group becomes one command with subcommands. */
export function slashCommands(specs: readonly CommandSpec[]): RESTPostAPIChatInputApplicationCommandsJSONBody[] {
  const tops = new Map(specs.map((spec) => [(spec.group ?? spec).name, spec]));
  return [...tops].map(([name, spec]) => ({
    ...heading(spec.group ?? spec),
    options:
      spec.group === undefined
        ? slashOptions(spec)
        : specs
            .filter(({ group }) => group?.name === name)
            .map((member) => ({
              type: ApplicationCommandOptionType.Subcommand,
              ...heading(member),
              options: slashOptions(member),
            })),
    ...(spec.group?.forModerators
      ? { contexts: [InteractionContextType.Guild], default_member_permissions: String(MODERATOR_PERMISSION) }
      : { contexts: [InteractionContextType.Guild, InteractionContextType.BotDM] }),
    // Installed for a user alone, the bot could answer in a channel but never post the confirmation there.
    integration_types: [ApplicationIntegrationType.GuildInstall],
  }));
}

/** Discord takes no bare arguments, so `ship move 5 -2` must be pasted as `ship move x:5 y:-2`. */
export function withOptionNames(command: string, specs: readonly CommandSpec[]): string {
  const spec = specs.find((candidate) => command.startsWith(`${pathOf(candidate)} `));
  if (spec === undefined) return command;
  const values = command.slice(pathOf(spec).length + 1).split(" ");
  const named = values.map((value, index) => {
    const option = spec.options[index];
    return option !== undefined && /^-?\d+$/.test(value) ? `${option.name}:${value}` : undefined;
  });
  return named.includes(undefined) ? command : [pathOf(spec), ...named].join(" ");
}

/** The answer to an autocomplete. A value that is too long is left out, since a part of it would mean something else. */
export function toChoices(suggestions: readonly Suggestion[]): { name: string; value: string | number }[] {
  return suggestions
    .filter(({ value }) => String(value).length <= MAX_CHOICE_CHARS)
    .slice(0, MAX_CHOICES)
    .map(({ label, value }) => ({ name: clip(label, MAX_CHOICE_CHARS), value }));
}

function heading({ name, description }: { readonly name: string; readonly description: string }) {
  return { name, description: clip(description, MAX_DESCRIPTION_CHARS) };
}

/** Discord refuses a required option that follows an optional one. */
function slashOptions({ options }: CommandSpec): APIApplicationCommandBasicOption[] {
  return options.toSorted((a, b) => Number(b.required ?? false) - Number(a.required ?? false)).map(slashOption);
}

function slashOption(option: OptionSpec): APIApplicationCommandBasicOption {
  const common = { ...heading(option), required: option.required ?? false };
  const completes = option.suggests && ({ autocomplete: true } as const);
  const { Attachment, Integer, String: Text, User } = ApplicationCommandOptionType;
  if (option.kind === "file") return { type: Attachment, ...common };
  if (option.kind === "integer") {
    return { type: Integer, ...common, min_value: option.min, max_value: option.max, ...completes };
  }
  if (option.isPerson) return { type: User, ...common };
  // Discord takes nothing but a listed choice, so a list that is too long is left out rather than cut.
  if (!option.choices || option.choices.length > MAX_CHOICES) return { type: Text, ...common, ...completes };
  return { type: Text, ...common, choices: option.choices.map((value) => ({ name: value, value })) };
}
