import type { Blockfrost } from "../../chain/blockfrost/blockfrost-client.js";
import { ChainUnreachable } from "../../chain/blockfrost/chain-unreachable-error.js";
import type { Rejection } from "../../chain/blockfrost/read-submit-rejection.js";
import { mayLackInputs } from "../../chain/blockfrost/read-submit-rejection.js";
import type { TxEffect } from "../../chain/ledger/tx-hash-and-effects.js";
import { splitRef } from "../../chain/ledger/utxo.js";
import type { IntentTx } from "../../store/intents.js";
import type { Uses } from "../core/common-dependencies.js";
import { SerialQueue } from "../limits/serial-queue.js";
import type { IntentTransitions } from "./intent-transitions.js";
import type { PendingUtxoView, SentTx } from "./pending-utxo-view.js";

/** Three blocks' time on average. A transaction that no block has taken by then may have left the mempool. */
const OVERDUE_MS = 60_000;

/** Before each further try of a transaction whose parent the node lacks: 7 seconds in all. */
const RETRY_PAUSES_MS = [0, 1000, 2000, 4000];

/** `parent-missing`: the node lacks an earlier transaction of this bot, although nothing has overtaken that one. */
export type SendFailure = Rejection | { readonly rejected: "parent-missing"; readonly detail: string };

interface Parts extends Uses<"blockfrost" | "wallMs" | "timers" | "log"> {
  readonly pendingView: PendingUtxoView;
  readonly transitions: IntentTransitions;
}

/** The only way to the node. Sending the same bytes twice is harmless. */
export class NodeSender {
  /** A transaction may spend the outputs of the one before it, so they must reach the node in order. */
  readonly #queue = new SerialQueue();
  readonly #sending = new Map<number, Promise<unknown>>();

  constructor(private readonly parts: Parts) {}

  /** Whether the intent is being sent for the first time. The node's answer decides its state, so nothing else may. */
  isSending(intentId: number): boolean {
    return this.#sending.has(intentId);
  }

  /**
   * Sends a pending intent's transaction for the first time, and passes `decide` the rejection, if any. If the node does
   * not answer, there is no rejection, and `resend` takes over.
   */
  send<T>(sent: SentTx, decide: (failure: SendFailure | undefined) => Promise<T>): Promise<T> {
    const decided = this.#sendWithRetries(sent)
      .then(decide)
      .finally(() => this.#sending.delete(sent.intent.id));
    this.#sending.set(sent.intent.id, decided);
    return decided;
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
    if (!isChecked || !mayLackInputs(rejection)) return rejection;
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
        const source = standing === "unsent" ? blockfrost : blockfrost.for("confirming");
        if (standing === "taken" && (await source.isInMempool(sent.tx.hash))) this.#mark(sent, "taken");
        else await this.#sendAgain(sent, source);
      }
    });
  }

  async drained(): Promise<void> {
    await Promise.allSettled(this.#sending.values());
    await this.#queue.drained();
  }

  #inOrder<T>(work: () => Promise<T>): Promise<T | undefined> {
    return this.#queue.run(work).catch((error: unknown) => {
      if (!(error instanceof ChainUnreachable)) throw error;
      this.parts.log.warn({ err: error }, "A transaction could not be sent yet, and will be sent again");
      return undefined;
    });
  }

  /** The pauses are outside the queue, so that other players' transactions do not wait for them. */
  async #sendWithRetries(sent: SentTx): Promise<SendFailure | undefined> {
    const { blockfrost, timers } = this.parts;
    let rejection = await this.#inOrder(() => this.#send(sent, blockfrost));
    for (const pauseMs of RETRY_PAUSES_MS) {
      if (!rejection || !this.#mayLackParent(sent, rejection)) return rejection;
      if (pauseMs > 0) await timers.pause(pauseMs);
      const outcome = await this.#inOrder(() => this.#sendAfterAncestors(sent));
      if (outcome === "ancestor-lost") return rejection;
      rejection = outcome;
    }
    const isParentMissing = rejection?.rejected === "inputs-spent" && this.#mayLackParent(sent, rejection);
    return rejection && isParentMissing ? { ...rejection, rejected: "parent-missing" } : rejection;
  }

  #mayLackParent(sent: SentTx, rejection: Rejection): boolean {
    const ancestors = this.parts.pendingView.ancestorsOf(sent).map(({ tx }) => tx.hash);
    const lacked = lackedInputs(rejection.detail, sent.effect).map((ref) => splitRef(ref).txHash);
    return mayLackInputs(rejection) && ancestors.length > 0 && lacked.every((hash) => ancestors.includes(hash));
  }

  /** Blockfrost has many nodes. Its `/mempool` may list a transaction that the node which answers does not have. */
  async #sendAfterAncestors(sent: SentTx): Promise<Rejection | "ancestor-lost" | undefined> {
    const { blockfrost, pendingView } = this.parts;
    const now = pendingView.pending().find(({ tx }) => tx.hash === sent.tx.hash);
    // During the pause it may have been sent as the ancestor of another.
    if (now?.tx.standing === "taken") return undefined;
    for (const ancestor of pendingView.ancestorsOf(sent)) {
      if (!(await this.#sendAgain(ancestor, blockfrost))) return "ancestor-lost";
    }
    return this.#send(sent, blockfrost);
  }

  /**
   * Returns whether the node may have it now. A rejected one stays pending, since another node may hold it, until the
   * tracker finds it in a block or sees its time run out. Meanwhile nothing is built on it.
   */
  async #sendAgain(sent: SentTx, blockfrost: Blockfrost): Promise<boolean> {
    const { intent, tx, effect } = sent;
    const rejection = await blockfrost.submit(tx.cbor);
    const isListed = mayLackInputs(rejection) && (await blockfrost.isInMempool(tx.hash));
    // With no `/mempool`, the node rejects what it holds just as it rejects what is lost.
    const isHeld = isListed ?? (tx.standing === "taken" && !(await isOvertaken(effect, blockfrost)));
    const isTaken = !rejection || isHeld || (mayLackInputs(rejection) && (await blockfrost.hasTx(tx.hash)));
    if (isTaken || !this.isSending(intent.id)) this.#mark(sent, isTaken ? "taken" : "refused");
    return isTaken;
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

/** The inputs that a rejection says the node lacks. None, if it gives no reason. */
function lackedInputs(detail: string, { spent }: TxEffect): readonly string[] {
  return /all inputs are spent/i.test(detail) ? spent : spent.filter((ref) => detail.includes(splitRef(ref).txHash));
}

/**
 * Whether the node would give this rejection for a transaction that it already holds. Blockfrost lists only what was
 * submitted through it.
 */
export function mayHaveSpentThemItself({ rejected, detail }: SendFailure, effect: TxEffect): boolean {
  const lacksAll = lackedInputs(detail, effect).length === effect.spent.length;
  return rejected === "unexplained" || ((rejected === "inputs-spent" || rejected === "parent-missing") && lacksAll);
}

/** For one whose inputs are all spent: whether a block shows that another transaction did it. */
export async function isOvertaken({ hash, spent: [first = ""] }: TxEffect, blockfrost: Blockfrost): Promise<boolean> {
  const { txHash, index } = splitRef(first);
  return ((await blockfrost.output(txHash, index))?.spentBy ?? hash) !== hash;
}
