import { Refusal } from "../local-api.js";

const refusal = (status, code, message) => new Refusal(status, { code, message });

/** Refuses a message that the bot may not create in a channel, with Discord's own codes. */
export function checkReach(channel, hasFiles, isInGuild) {
  if (!channel) throw refusal(404, 10003, "Unknown Channel");
  if (channel.recipientId) {
    if (!channel.canSend) throw refusal(403, 50007, "Cannot send messages to this user");
    return;
  }
  if (!channel.canView || !isInGuild(channel.guildId)) throw refusal(403, 50001, "Missing Access");
  if (!channel.canSend || (hasFiles && !channel.canAttach)) throw refusal(403, 50013, "Missing Permissions");
}
