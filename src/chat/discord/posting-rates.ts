import type { Limits } from "../platform-interface.js";
import { fitsOneMessage } from "./outgoing-message-payload.js";

/**
 * Discord names its buckets only in response headers, which discord.js follows. These rates keep clear of the usual
 * ones, 5 messages in 5 seconds a channel and 50 requests a second in all. A channel's are spread evenly, so that a
 * run of notices is merged, instead of emptying the bucket and then waiting.
 */
export const LIMITS: Limits = {
  rates: (to) => [
    { scope: `discord ${"channelId" in to ? to.channelId : to.userId}`, most: 1, perMs: 1000 },
    // The rest is for opening direct messages and asking who is a moderator.
    { scope: "discord", most: 40, perMs: 1000 },
  ],
  fits: fitsOneMessage,
};
