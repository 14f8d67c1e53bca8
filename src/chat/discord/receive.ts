import {
  ApplicationCommandOptionType,
  type ButtonInteraction,
  type ChatInputCommandInteraction,
  GuildMember,
  type Interaction,
  MessageFlags,
} from "discord.js";
import type { Reply } from "../message.js";
import type { Caller, Chat } from "../platform.js";
import { pathOf } from "./commands.js";
import type { Sender } from "./send.js";

type Answerable = ChatInputCommandInteraction | ButtonInteraction;

/** Answers a slash command or a button press, and ignores anything else. */
export async function receive(interaction: Interaction, chat: Chat, sender: Sender): Promise<void> {
  async function answer(asked: Answerable, ephemeral: boolean, work: (caller: Caller) => Promise<Reply>) {
    // Discord allows three seconds for the first response, and the game may need longer.
    await asked.deferReply(ephemeral ? { flags: MessageFlags.Ephemeral } : {});
    const reply = await work(callerOf(asked));
    await sender.reply({ applicationId: asked.applicationId, token: asked.token, ephemeral }, reply);
  }

  if (interaction.isButton()) {
    await answer(interaction, true, (caller) => chat.press(caller, interaction.customId));
  } else if (interaction.isChatInputCommand()) {
    const { path, options } = commandOf(interaction);
    const audience = chat.commands.find((spec) => pathOf(spec) === path)?.audience;
    await answer(interaction, audience !== "public", (caller) => chat.run(caller, path, options));
  }
}

function commandOf({ commandName, options }: ChatInputCommandInteraction) {
  const subcommand = options.data.find(({ type }) => type === ApplicationCommandOptionType.Subcommand);
  const given = subcommand === undefined ? options.data : (subcommand.options ?? []);
  return {
    path: subcommand === undefined ? commandName : `${commandName} ${subcommand.name}`,
    options: Object.fromEntries(given.map(({ name, value }) => [name, String(value)])),
  };
}

function callerOf({ user, member, channelId, guildId }: Answerable): Caller {
  const nickname = member instanceof GuildMember ? member.nickname : member?.nick;
  return {
    platform: "discord",
    userId: user.id,
    displayName: nickname ?? user.displayName,
    channelId,
    isModerator: async () => false,
    ...(guildId !== null && { communityId: guildId }),
  };
}
