import { DiscordAPIError, DiscordjsErrorCodes, RateLimitError, RESTJSONErrorCodes } from "discord.js";
import { safeError, safeSummary } from "../adapter-helpers/error-without-secrets.js";
import type { RejectedElement } from "../adapter-helpers/send-message-parts.js";
import { DeliveryDelayed, DeliveryRefused } from "../platform-interface.js";

const { UnknownChannel, UnknownGuild, UnknownUser, CannotSendMessagesToThisUser } = RESTJSONErrorCodes;
const GONE: readonly unknown[] = [UnknownChannel, UnknownGuild, UnknownUser, CannotSendMessagesToThisUser];

function lastingOf({ code, status }: DiscordAPIError, hasLeft: boolean): DeliveryRefused["lasts"] {
  // A bot that was kicked gets the same code as one that may not view the channel.
  if (GONE.includes(code) || (code === RESTJSONErrorCodes.MissingAccess && hasLeft)) return "for-good";
  return status === 403 ? "until-allowed" : "this-message";
}

export function rejectedElement(error: unknown): RejectedElement | undefined {
  if (!(error instanceof DiscordAPIError)) return undefined;
  if (error.code === RESTJSONErrorCodes.InvalidFormBodyOrContentType && /\burl\b/i.test(error.message)) return "link";
  // Discord does not say which permission is missing, and it may be only Attach Files.
  return error.code === RESTJSONErrorCodes.MissingPermissions ? "image" : undefined;
}

/**
 * What `post` rejects with. It has no `cause`, because the library's error holds the message that was sent. `hasLeft`
 * says that the bot is no longer in the channel's server.
 */
export function deliveryError(error: unknown, token: string, hasLeft = false): Error {
  if (error instanceof RateLimitError) return new DeliveryDelayed(Math.ceil(error.retryAfter));
  const summary = safeSummary(error, token);
  // A 401 is about our token and not the destination, so the message should outlive it.
  if (error instanceof DiscordAPIError && error.status !== 401) {
    return new DeliveryRefused(`Discord: ${summary}`, lastingOf(error, hasLeft));
  }
  return new Error(`Discord did not take the message: ${summary}`);
}

export function startError(error: unknown, token: string): Error {
  const { code, message } = safeError(error, token);
  if (code === DiscordjsErrorCodes.TokenInvalid || /authentication failed/i.test(message)) {
    return new Error(
      "Discord refused DISCORD_TOKEN. Reset it on the Bot page of the Developer Portal and set it anew.",
    );
  }
  const summary = safeSummary(error, token);
  return new Error(`Could not start on Discord: ${summary}. Check the network, DISCORD_TOKEN and DISCORD_API_URL.`);
}
