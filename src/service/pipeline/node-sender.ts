import type { Logger } from "pino";
import type { Blockfrost, Rejection } from "../../chain/blockfrost/blockfrost.js";
import { ChainUnreachable } from "../../chain/blockfrost/unreachable.js";
import type { IntentTx } from "../../store/intents.js";
import type { Store } from "../../store/store.js";
import { SerialQueue } from "../limits/serial-queue.js";
import type { IntentTransitions } from "./intent-transitions.js";
import type { PendingUtxoView, Sent } from "./pending-utxo-view.js";

/** Three blocks' time on average. A transaction that none has taken by then may have fallen out of the mempool. */
const OVERDUE_MS = 60_000;

interface Parts {
  readonly store: Store;
  readonly blockfrost: Blockfrost;
  readonly pendingView: PendingUtxoView;
  readonly transitions: IntentTransitions;
  readonly sending: ReadonlySet<number>;
  readonly wallMs: () => number;
  readonly log: Logger;
}

/** Gives a rejection only if the node does not have the transaction. */
export async function offer(
  { hash, cbor }: Pick<IntentTx, "hash" | "cbor">,
  blockfrost: Blockfrost,
): Promise<Rejection | undefined> {
  const rejection = await blockfrost.submit(cbor);
  // Its inputs may have been spent by itself. It goes from the mempool to a block, so they are asked in that order.
  const isThere =
    rejection?.rejected === "inputs-spent" && ((await blockfrost.isInMempool(hash)) || (await blockfrost.hasTx(hash)));
  return isThere ? undefined : rejection;
}

/** Gets pending transactions into the node's mempool, and back into it. Sending the same bytes twice is harmless. */
export class NodeSender {
  /** A transaction may spend the outputs of the one before it, so they must reach the node in order. */
  readonly #line = new SerialQueue();

  constructor(private readonly parts: Parts) {}

  /** For the first time. Gives a rejection only if the node does not have it; with no answer, it is left for `resend`. */
  send(sent: Sent): Promise<Rejection | undefined> {
    return this.#inTurn(async () => {
      const { blockfrost, pendingView } = this.parts;
      const rejection = await this.#offer(sent, blockfrost);
      const ancestors = rejection?.rejected === "inputs-spent" ? pendingView.ancestorsOf(sent) : [];
      if (ancestors.length === 0) return rejection;
      // What it was built on may be what the node lacks, and putting that back saves this signature.
      for (const ancestor of ancestors) if (!(await this.#offerAgain(ancestor, blockfrost))) return rejection;
      return this.#offer(sent, blockfrost);
    });
  }

  /** What the node never acknowledged, and what has been long in coming. */
  async resend(): Promise<void> {
    await this.#inTurn(async () => {
      const { blockfrost, pendingView, sending, wallMs } = this.parts;
      for (const sent of pendingView.pending()) {
        const { standing, sentMs } = sent.tx;
        if (sending.has(sent.intent.id) || (standing !== "unsent" && wallMs() - sentMs < OVERDUE_MS)) continue;
        await this.#offerAgain(sent, standing === "unsent" ? blockfrost : blockfrost.for("confirming"));
      }
    });
  }

  drained(): Promise<void> {
    return this.#line.drained();
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T | undefined> {
    return this.#line.run(work).catch((error: unknown) => {
      if (!(error instanceof ChainUnreachable)) throw error;
      this.parts.log.warn({ err: error }, "A transaction could not be sent yet, and will be sent again");
      return undefined;
    });
  }

  /**
   * Whether the node has it now. A rejection does not end it, since another node may hold it: the follower will find it
   * in a block or see its time run out. Until then nothing more is built on it.
   */
  async #offerAgain(sent: Sent, blockfrost: Blockfrost): Promise<boolean> {
    if (sent.tx.standing === "taken" && (await blockfrost.isInMempool(sent.tx.hash))) this.#mark(sent, "taken");
    else if (await this.#offer(sent, blockfrost)) {
      this.#mark(sent, "refused");
      return false;
    }
    return true;
  }

  async #offer(sent: Sent, blockfrost: Blockfrost): Promise<Rejection | undefined> {
    const rejection = await offer(sent.tx, blockfrost);
    if (!rejection) this.#mark(sent, "taken");
    return rejection;
  }

  #mark({ intent, tx }: Sent, standing: IntentTx["standing"]): void {
    this.parts.transitions.apply(intent, { state: "pending", tx: { ...tx, standing, sentMs: this.parts.wallMs() } });
  }
}
