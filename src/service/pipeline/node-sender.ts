import type { Blockfrost, Rejection } from "../../chain/blockfrost/blockfrost.js";
import { ChainUnreachable } from "../../chain/blockfrost/unreachable.js";
import type { TxEffect } from "../../chain/ledger/transaction.js";
import { splitRef } from "../../chain/ledger/utxo.js";
import type { IntentTx } from "../../store/intents.js";
import type { Uses } from "../core/common-dependencies.js";
import { SerialQueue } from "../limits/serial-queue.js";
import type { IntentTransitions } from "./intent-transitions.js";
import type { PendingUtxoView, SentTx } from "./pending-utxo-view.js";

/** Three blocks' time on average. A transaction that no block has taken by then may have left the mempool. */
const OVERDUE_MS = 60_000;

interface Parts extends Uses<"blockfrost" | "wallMs" | "log"> {
  readonly pendingView: PendingUtxoView;
  readonly transitions: IntentTransitions;
}

/** The only way to the node. Sending the same bytes twice is harmless. */
export class NodeSender {
  /** A transaction may spend the outputs of the one before it, so they must reach the node in order. */
  readonly #queue = new SerialQueue();
  readonly #sending = new Set<number>();

  constructor(private readonly parts: Parts) {}

  /** Whether the intent is being sent for the first time. The node's answer decides its state, so nothing else may. */
  isSending(intentId: number): boolean {
    return this.#sending.has(intentId);
  }

  /**
   * Sends a pending intent's transaction for the first time, and passes `decide` the rejection, if any. If the node does
   * not answer, there is no rejection, and `resend` takes over.
   */
  async send<T>(sent: SentTx, decide: (rejection: Rejection | undefined) => Promise<T>): Promise<T> {
    this.#sending.add(sent.intent.id);
    try {
      return await decide(await this.#inOrder(() => this.#sendWithAncestors(sent)));
    } finally {
      this.#sending.delete(sent.intent.id);
    }
  }

  /**
   * Sends a transaction once, and stores nothing. Returns a rejection only if the node does not have the transaction.
   * That can take two more requests, which `isChecked: false` saves.
   */
  async sendOnce(
    { hash, cbor }: Pick<IntentTx, "hash" | "cbor">,
    { blockfrost = this.parts.blockfrost, isChecked = true } = {},
  ): Promise<Rejection | undefined> {
    const rejection = await blockfrost.submit(cbor);
    if (!isChecked || rejection?.rejected !== "inputs-spent") return rejection;
    // It may have spent those inputs itself. It moves from the mempool to a block, so they are asked in that order.
    return (await blockfrost.isInMempool(hash)) || (await blockfrost.hasTx(hash)) ? undefined : rejection;
  }

  /** Sends again what the node never acknowledged, and what is overdue. */
  async resend(): Promise<void> {
    await this.#inOrder(async () => {
      const { blockfrost, pendingView, wallMs } = this.parts;
      for (const sent of pendingView.pending()) {
        const { standing, sentMs } = sent.tx;
        if (this.isSending(sent.intent.id) || (standing !== "unsent" && wallMs() - sentMs < OVERDUE_MS)) continue;
        await this.#sendAgain(sent, standing === "unsent" ? blockfrost : blockfrost.for("confirming"));
      }
    });
  }

  drained(): Promise<void> {
    return this.#queue.drained();
  }

  #inOrder<T>(work: () => Promise<T>): Promise<T | undefined> {
    return this.#queue.run(work).catch((error: unknown) => {
      if (!(error instanceof ChainUnreachable)) throw error;
      this.parts.log.warn({ err: error }, "A transaction could not be sent yet, and will be sent again");
      return undefined;
    });
  }

  async #sendWithAncestors(sent: SentTx): Promise<Rejection | undefined> {
    const { blockfrost, pendingView } = this.parts;
    const rejection = await this.#send(sent, blockfrost);
    const ancestors = rejection?.rejected === "inputs-spent" ? pendingView.ancestorsOf(sent) : [];
    if (ancestors.length === 0) return rejection;
    // The node may lack what it was built on. Sending those again saves this signature.
    for (const ancestor of ancestors) if (!(await this.#sendAgain(ancestor, blockfrost))) return rejection;
    return this.#send(sent, blockfrost);
  }

  /**
   * Returns whether the node has it now. A rejected one stays pending, since another node may hold it, until the tracker
   * finds it in a block or sees its time run out. Meanwhile nothing is built on it.
   */
  async #sendAgain(sent: SentTx, blockfrost: Blockfrost): Promise<boolean> {
    if (sent.tx.standing === "taken" && (await blockfrost.isInMempool(sent.tx.hash))) this.#mark(sent, "taken");
    else if (await this.#send(sent, blockfrost)) {
      this.#mark(sent, "refused");
      return false;
    }
    return true;
  }

  async #send(sent: SentTx, blockfrost: Blockfrost): Promise<Rejection | undefined> {
    const rejection = await this.sendOnce(sent.tx, { blockfrost });
    if (!rejection) this.#mark(sent, "taken");
    return rejection;
  }

  #mark({ intent, tx }: SentTx, standing: IntentTx["standing"]): void {
    this.parts.transitions.apply(intent, { state: "pending", tx: { ...tx, standing, sentMs: this.parts.wallMs() } });
  }
}

/**
 * Whether the node would give this rejection for a transaction that it already holds. Blockfrost lists only what was
 * submitted through it.
 */
export function mayHaveSpentThemItself({ rejected, detail }: Rejection, { spent }: TxEffect): boolean {
  const lacksAll = /all inputs are spent/i.test(detail) || spent.every((ref) => detail.includes(splitRef(ref).txHash));
  return rejected === "inputs-spent" && lacksAll;
}

/** For one whose inputs are all spent: whether a block shows that another transaction did it. */
export async function isOvertaken({ hash, spent: [first = ""] }: TxEffect, blockfrost: Blockfrost): Promise<boolean> {
  const { txHash, index } = splitRef(first);
  return ((await blockfrost.output(txHash, index))?.spentBy ?? hash) !== hash;
}
