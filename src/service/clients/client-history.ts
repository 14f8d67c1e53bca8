import { readCockpit } from "../../chain/cockpit-script-and-datum.js";
import { isSameWallet } from "../../chain/ledger/address.js";
import type { Account } from "../../store/accounts.js";
import { type Intent, isSent } from "../../store/intents.js";
import type { Uses } from "../core/common-dependencies.js";
import type { PendingUtxoView } from "../pipeline/pending-utxo-view.js";
import type { RegisteredTxs, TxStatus } from "./registered-transactions.js";

const BATCH_SIZE = 128;

interface HistoryPage {
  readonly entries: readonly { readonly intent: Intent; readonly status: TxStatus }[];
  /** The `beforeId` of the next page. Nothing on the last. */
  readonly nextBeforeId: number | undefined;
}

interface Parts extends Uses<"network" | "store" | "rounds"> {
  readonly pendingView: PendingUtxoView;
  readonly registered: RegisteredTxs;
}

/** What a wallet has sent through this bot, by the API or in a chat. Reading it costs no request. */
export class ClientHistory {
  constructor(private readonly parts: Parts) {}

  /** Newest first. A page begins at an intent and not at a count, so new transactions shift nothing. */
  page(account: Account, limit: number, beforeId: number | undefined): HistoryPage {
    const found = this.#ofWallet(account, limit + 1, beforeId);
    const intents = found.slice(0, limit);
    return {
      entries: intents.flatMap((intent) => {
        const status = this.#statusOf(intent);
        return status ? { intent, status } : [];
      }),
      nextBeforeId: found.length > limit ? intents.at(-1)?.id : undefined,
    };
  }

  #ofWallet(account: Account, count: number, beforeId: number | undefined): Intent[] {
    const found: Intent[] = [];
    for (let nextId = beforeId; found.length < count; ) {
      const batch = this.parts.store.intents.signedBy(account, BATCH_SIZE, nextId);
      for (const intent of batch) if (found.length < count && this.#isOfWallet(account, intent)) found.push(intent);
      if (batch.length < BATCH_SIZE) break;
      nextId = batch.at(-1)?.id;
    }
    return found;
  }

  /** A chat account may have used other wallets, and a client must not learn that they are the same person's. */
  #isOfWallet({ id, wallet }: Account, { accountId, roundId, isFlown, tx }: Intent): boolean {
    if (accountId === id) return true;
    if (!tx || !wallet) return false;
    if (!isFlown) return tx.signers.includes(wallet.key) || isSameWallet(tx.signerAddress, wallet.address);
    const { network, rounds, pendingView } = this.parts;
    const layout = roundId === undefined ? undefined : rounds.find(roundId)?.layout;
    return pendingView.effectOf(tx).outputs.some((output) => {
      const cockpit = layout && readCockpit(network, layout, output);
      return cockpit !== undefined && isSameWallet(cockpit.owner.address, wallet.address);
    });
  }

  /** A failed intent keeps its own state, even if another has sent the very same transaction since. */
  #statusOf(intent: Intent): TxStatus | undefined {
    const { txHash: hash, state, failure, roundId } = intent;
    if (hash === undefined || state === "draft") return undefined;
    return isSent(intent) ? this.parts.registered.status(hash) : { hash, state, failure, roundId, events: [] };
  }
}
