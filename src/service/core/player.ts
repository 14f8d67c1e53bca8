import type { Account } from "../../store/accounts.js";
import type { Channel } from "../../store/channels.js";
import type { Intent } from "../../store/intents.js";
import type { Store } from "../../store/open-all-tables.js";

/** An account, in the channel where it is speaking. */
export interface Player {
  readonly account: Account;
  readonly channel: Channel;
}

/** Whoever asked for an action. Throws for one that the bot only saw on the chain. */
export function playerOf(
  { accounts, channels }: Store,
  { accountId, channelId }: Pick<Intent, "accountId" | "channelId">,
): Player {
  if (accountId === undefined || channelId === undefined) throw new Error("Nobody asked for this action.");
  return { account: accounts.get(accountId), channel: channels.get(channelId) };
}
