import {
  ApplicationCommandOptionType,
  type AutocompleteInteraction,
  type ChatInputCommandInteraction,
  GuildMember,
  type Interaction,
  MessageFlags,
  type User,
} from "discord.js";
import { pathOf } from "../command-definition.js";
import type { Reply } from "../message.js";
import { type Attachment, type Caller, type Chat, mentionOf, type Person } from "../platform-interface.js";
import type { Answerable } from "./moderator-check.js";
import type { Sender } from "./send.js";
import { toChoices } from "./slash-command-definitions.js";

export interface Adapter {
  readonly chat: Chat;
  readonly sender: Sender;
  /** Never rejects. */
  isModerator(asked: Answerable): Promise<boolean>;
  attachmentOf(file: { url: string; size: number }): Attachment;
}

/** Answers a slash command, its autocomplete or a button press, and ignores anything else. */
export async function receive(interaction: Interaction, adapter: Adapter): Promise<void> {
  const { chat, sender } = adapter;

  async function answer(asked: Answerable, ephemeral: boolean, work: (caller: Caller) => Promise<Reply>) {
    // Discord allows three seconds for the first response, and the game may need longer.
    await asked.deferReply(ephemeral ? { flags: MessageFlags.Ephemeral } : {});
    const reply = await work(callerOf(asked, () => adapter.isModerator(asked)));
    await sender.reply({ applicationId: asked.applicationId, token: asked.token, ephemeral }, reply);
  }

  if (interaction.isAutocomplete()) {
    // This cannot be deferred, so there is no time to ask Discord who is a moderator.
    const caller = callerOf(interaction, async () => false);
    const { path, options } = commandOf(interaction);
    await interaction.respond(
      toChoices(chat.suggest(caller, path, interaction.options.getFocused(true).name, options)),
    );
  } else if (interaction.isButton()) {
    await answer(interaction, true, (caller) => chat.press(caller, interaction.customId));
  } else if (interaction.isChatInputCommand()) {
    const { path, options, file, people } = commandOf(interaction);
    const attachment = file && adapter.attachmentOf(file);
    const audience = chat.commands.find((spec) => pathOf(spec) === path)?.audience;
    await answer(interaction, audience !== "public", (caller) =>
      chat.run({ ...caller, attachment, people }, path, options),
    );
  }
}

function commandOf({ commandName, options }: ChatInputCommandInteraction | AutocompleteInteraction) {
  const subcommand = options.data.find(({ type }) => type === ApplicationCommandOptionType.Subcommand);
  const given = subcommand === undefined ? options.data : (subcommand.options ?? []);
  const typed = given.filter(({ type }) => type !== ApplicationCommandOptionType.Attachment);
  return {
    path: subcommand === undefined ? commandName : `${commandName} ${subcommand.name}`,
    options: Object.fromEntries(
      typed.map(({ name, value, user }) => [name, user ? mentionOf(user.id) : String(value)]),
    ),
    people: given.flatMap(({ user, member }): Person[] =>
      user ? [{ userId: user.id, displayName: nameOf(user, member), isBot: user.bot }] : [],
    ),
    file: given.find(({ attachment }) => attachment !== undefined)?.attachment,
  };
}

function nameOf(user: User, member: GuildMember | { nick?: string | null } | null | undefined): string {
  return (member instanceof GuildMember ? member.nickname : member?.nick) ?? user.displayName;
}

function callerOf(asked: Answerable | AutocompleteInteraction, isModerator: Caller["isModerator"]): Caller {
  const { user, member, channelId, guildId } = asked;
  return {
    platform: "discord",
    userId: user.id,
    displayName: nameOf(user, member),
    channelId,
    isModerator,
    ...(guildId !== null && { communityId: guildId }),
  };
}
