import { type ButtonInteraction, type ChatInputCommandInteraction, GuildMember, type REST, Routes } from "discord.js";
import { z } from "zod";
import { isGranted } from "./command-permission-overrides.js";
import { MODERATOR_PERMISSION } from "./slash-command-definitions.js";

const Registered = z.array(z.object({ id: z.string(), default_member_permissions: z.string().nullish() }));
const GuildPermissions = z.array(
  z.object({
    id: z.string(),
    permissions: z.array(z.object({ id: z.string(), type: z.number(), permission: z.boolean() })),
  }),
);

export type Answerable = ChatInputCommandInteraction | ButtonInteraction;

/** The ids of the moderators' commands, from Discord's answer to their registration. */
export function moderatorCommandIds(registered: unknown): string[] {
  return Registered.parse(registered).flatMap((command) => (command.default_member_permissions ? command.id : []));
}

/**
 * Discord checks a slash command but not a button, and buttons run moderators' commands too. Nothing is cached, so a
 * grant that is withdrawn ends at once. Rejects if Discord does not say.
 */
export async function isModerator(asked: Answerable, rest: REST, commandIds: readonly string[]): Promise<boolean> {
  if (!asked.inGuild()) return false;
  // True of an Administrator as well.
  if (asked.memberPermissions.has(MODERATOR_PERMISSION)) return true;

  const { applicationId, guildId, member, channel } = asked;
  const roleIds = member instanceof GuildMember ? [...member.roles.cache.keys()] : member.roles;
  const who = {
    guildId,
    userId: asked.user.id,
    roleIds: roleIds.filter((id) => id !== guildId),
    channelId: (channel?.isThread() ? channel.parentId : undefined) ?? asked.channelId,
  };
  const all = GuildPermissions.parse(
    await rest.get(Routes.guildApplicationCommandsPermissions(applicationId, guildId)),
  );
  const overridesOn = (id: string) => all.find((entry) => entry.id === id)?.permissions ?? [];
  // A button does not say which command it stands for.
  return commandIds.length > 0 && commandIds.every((id) => isGranted(who, overridesOn(id), overridesOn(applicationId)));
}
