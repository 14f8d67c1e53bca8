// Who the server lets use a command that Discord hides by default. The order is that of the flowchart in Discord's
// change log, "Upcoming Application Command Permission Changes".
import { ApplicationCommandPermissionType } from "discord.js";

const { User, Role, Channel } = ApplicationCommandPermissionType;

export interface Override {
  readonly id: string;
  readonly type: number;
  readonly permission: boolean;
}

/** A member of a server, in one of its channels. */
export interface Member {
  readonly guildId: string;
  readonly userId: string;
  /** Without @everyone. */
  readonly roleIds: readonly string[];
  /** For a thread, the channel that holds it. */
  readonly channelId: string;
}

/**
 * Whether a member who lacks a command's default permissions may use it all the same. Only an override on the command
 * can let them in: one on the app leaves the default permissions in force, so there only its channels matter.
 */
export function isGranted(
  { guildId, userId, roleIds, channelId }: Member,
  onCommand: readonly Override[],
  onApp: readonly Override[],
): boolean {
  const allChannelsId = String(BigInt(guildId) - 1n);
  const here = (overrides: readonly Override[]) =>
    verdict(overrides, Channel, [channelId]) ?? verdict(overrides, Channel, [allChannelsId]);
  if ((here(onCommand) ?? here(onApp)) === false) return false;
  // The role @everyone has the server's id.
  return (
    verdict(onCommand, User, [userId]) ??
    verdict(onCommand, Role, roleIds) ??
    verdict(onCommand, Role, [guildId]) ??
    false
  );
}

/** One allowance among these ids outweighs any denial. Nothing if none of them has an override. */
function verdict(overrides: readonly Override[], type: number, ids: readonly string[]): boolean | undefined {
  const found = overrides.filter((override) => override.type === type && ids.includes(override.id));
  return found.length === 0 ? undefined : found.some(({ permission }) => permission);
}
