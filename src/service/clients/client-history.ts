import type { Account } from "../../store/accounts.js";
import { type Intent, isSent } from "../../store/intents.js";
import type { Uses } from "../core/common-dependencies.js";
import type { RegisteredTxs, TxStatus } from "./registered-transactions.js";

interface HistoryPage {
  readonly entries: readonly { readonly intent: Intent; readonly status: TxStatus }[];
  /** The `beforeId` of the next page. Nothing on the last. */
  readonly nextBeforeId: number | undefined;
}

interface Parts extends Uses<"store"> {
  readonly registered: RegisteredTxs;
}

/** What a wallet has sent through this bot, by the API or in a chat. Reading it costs no request. */
export class ClientHistory {
  constructor(private readonly parts: Parts) {}

  /** Newest first. A page begins at an intent and not at a count, so new transactions shift nothing. */
  page(account: Account, limit: number, beforeId: number | undefined): HistoryPage {
    const found = this.parts.store.intents.signedBy(account, limit + 1, beforeId);
    const intents = found.slice(0, limit);
    return {
      entries: intents.flatMap((intent) => {
        const status = this.#statusOf(intent);
        return status ? { intent, status } : [];
      }),
      nextBeforeId: found.length > limit ? intents.at(-1)?.id : undefined,
    };
  }

  /** A failed intent keeps its own state, even if another has sent the very same transaction since. */
  #statusOf(intent: Intent): TxStatus | undefined {
    const { txHash: hash, state, failure, roundId } = intent;
    if (hash === undefined || state === "draft") return undefined;
    return isSent(intent) ? this.parts.registered.status(hash) : { hash, state, failure, roundId, events: [] };
  }
}
