import type { Logger } from "pino";
import { parseKeyAddress } from "../chain/address.js";
import type { Blockfrost, Rejection } from "../chain/blockfrost.js";
import { ChainUnreachable } from "../chain/unreachable.js";
import { addWitnesses } from "../chain/witnesses.js";
import { isRefusal } from "../game/refusal.js";
import { type Intent, type IntentTx, isSent } from "../store/intents.js";
import type { Store } from "../store/store.js";
import type { ChainFacts } from "./chain-facts.js";
import type { Identities } from "./identities.js";
import { Queue } from "./queue.js";
import type { Refusal } from "./refusal.js";
import type { Transitions } from "./transitions.js";

interface Parts {
  readonly store: Store;
  readonly blockfrost: Blockfrost;
  readonly facts: ChainFacts;
  readonly identities: Identities;
  readonly transitions: Transitions;
  /** Intents on their first way to the node. Its answer decides their fate, so nothing else may meanwhile. */
  readonly sending: Set<number>;
  readonly log: Logger;
}

/** Takes a wallet's signatures to the chain. */
export class Submitter {
  /** A transaction may spend the outputs of the one before it, so they must reach the node in order. */
  readonly #line = new Queue();

  constructor(
    private readonly parts: Parts,
    private readonly onPending: () => void,
  ) {}

  /** `hash` names the transaction that was signed. Sending it twice is harmless. Gives nothing once it is on its way. */
  async submit(intentId: number, hash: string, witnessSet: string): Promise<Refusal | undefined> {
    const { store, transitions, sending } = this.parts;
    const intent = store.intents.get(intentId);
    if (!intent || intent.state === "failed" || intent.state === "expired") return { refused: "link-expired" };
    if (isSent(intent)) return intent.txHash === hash ? undefined : { refused: "already-signed" };
    if (intent.state !== "built" || intent.tx?.hash !== hash || store.intents.withTx(hash).some(isSent)) {
      return { refused: "stale-build", cause: "overtaken" };
    }

    const witnessed = addWitnesses(intent.tx, witnessSet);
    if (isRefusal(witnessed)) return witnessed;
    const tx = { ...intent.tx, cbor: witnessed.signed };
    // Stored before it is sent, so that no transaction of ours is ever on the chain without a record.
    const pending = store.atomically(() => {
      this.#linkFirstWallet(intent, tx);
      return transitions.apply(intent, { state: "pending", tx });
    });
    if (!pending) return { refused: "already-signed" };
    this.onPending();

    sending.add(intentId);
    return this.#line.run(async () => {
      try {
        const rejection = await this.#send(pending, tx);
        return rejection && this.#turnAway(pending, rejection);
      } finally {
        sending.delete(intentId);
      }
    });
  }

  /**
   * Sends again what Blockfrost never acknowledged. A rejection now proves nothing, as the first try may have got
   * through, so the follower is left to find the transaction in a block or to see its time run out.
   */
  resend(): Promise<void> {
    return this.#line.run(async () => {
      for (const intent of this.parts.store.intents.inState("pending")) {
        const { id, tx } = intent;
        if (!tx || tx.accepted || this.parts.sending.has(id)) continue;
        if (await this.#send(intent, tx)) this.#markAccepted(intent, tx);
      }
    });
  }

  drained(): Promise<void> {
    return this.#line.drained();
  }

  /** Gives a rejection only when the transaction is certainly not on the chain. */
  async #send(intent: Intent, tx: IntentTx): Promise<Rejection | undefined> {
    const { blockfrost, log } = this.parts;
    try {
      const rejection = await blockfrost.submit(tx.cbor);
      if (rejection && !(rejection.rejected === "inputs-spent" && (await blockfrost.hasTx(tx.hash)))) return rejection;
      this.#markAccepted(intent, tx);
    } catch (error) {
      if (!(error instanceof ChainUnreachable)) throw error;
      log.warn({ err: error, tx: tx.hash }, "A transaction could not be sent yet, and will be sent again");
    }
    return undefined;
  }

  #markAccepted(intent: Intent, tx: IntentTx): void {
    this.parts.transitions.apply(intent, { state: "pending", tx: { ...tx, accepted: true } });
  }

  #turnAway(intent: Intent, { rejected, detail }: Rejection): Refusal | undefined {
    const { facts, transitions, log } = this.parts;
    facts.doubt();
    if (rejected === "invalid") {
      log.error({ tx: intent.txHash, detail }, "The node rejected a transaction");
      return transitions.apply(intent, { state: "failed", failure: "rejected" }) && { refused: "rejected" };
    }
    const cause = rejected === "out-of-time" ? "timed-out" : "overtaken";
    return transitions.apply(intent, { state: "draft" }) && { refused: "stale-build", cause };
  }

  /** A player's first signature links the wallet, so that playing needs no set-up. */
  #linkFirstWallet({ accountId }: Intent, { signerAddress }: IntentTx): void {
    const { identities } = this.parts;
    const account = accountId === undefined ? undefined : identities.account(accountId);
    const key = parseKeyAddress(signerAddress)?.paymentKey;
    if (account && !account.wallet && key) identities.claim(account, { key, address: signerAddress });
  }
}
