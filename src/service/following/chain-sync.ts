import type { Blockfrost, Tip } from "../../chain/blockfrost/blockfrost.js";
import type { Purpose } from "../../chain/blockfrost/budget.js";
import { ChainUnreachable } from "../../chain/blockfrost/unreachable.js";
import type { Store } from "../../store/store.js";
import type { ChainClock } from "../core/chain-clock.js";
import type { Round, Rounds } from "../core/rounds.js";
import { SerialQueue } from "../limits/serial-queue.js";
import type { Timers } from "../limits/timers.js";
import type { IntentTransitions } from "../pipeline/intent-transitions.js";
import type { LostTransactions } from "../pipeline/lost-transactions.js";
import type { PendingUtxoView } from "../pipeline/pending-utxo-view.js";
import type { Lookout } from "../pipeline/tracker.js";
import type { Pace } from "./chain-poller.js";
import type { MilestoneAnnouncer } from "./milestone-announcer.js";
import type { RoundReader } from "./round-reader.js";
import type { TxRecorder } from "./tx-recorder.js";

interface Parts {
  readonly store: Store;
  readonly blockfrost: Blockfrost;
  readonly clock: ChainClock;
  readonly rounds: Rounds;
  readonly reader: RoundReader;
  readonly recorder: TxRecorder;
  readonly lookout: Lookout;
  readonly lostTxs: LostTransactions;
  readonly pendingView: PendingUtxoView;
  readonly announcer: MilestoneAnnouncer;
  readonly transitions: IntentTransitions;
  readonly settleDepth: number;
  readonly pace: Pace;
  readonly timers: Timers;
}

/**
 * Brings rounds up to the chain's tip, and then draws what follows from it: what has run out of time, what is settled,
 * and what the calendar brings. A webhook only makes it look sooner, so one that is lost, late or repeated does no harm.
 */
export class ChainSync {
  readonly #runs = new SerialQueue();
  readonly #waiting = new Map<string, Promise<void>>();
  readonly #syncedMs = new Map<string | undefined, number>();

  constructor(private readonly parts: Parts) {}

  /**
   * Resolves once the chain, as it is now or later, has been read for these rounds, or for all. Callers who wait for the
   * same share one reading.
   */
  sync(roundIds?: readonly string[], purpose: Purpose = "signing"): Promise<void> {
    const key = `${purpose} ${roundIds}`;
    const run =
      this.#waiting.get(key) ??
      this.#runs.run(() => {
        this.#waiting.delete(key);
        return this.#sync(roundIds, this.parts.blockfrost.for(purpose));
      });
    this.#waiting.set(key, run);
    return run;
  }

  /** For what a player asks. Under a quota a reading serves for one poll's time, so asking often costs nothing. */
  async freshen(roundId: string | undefined): Promise<void> {
    const { budget } = this.parts.blockfrost;
    // While Blockfrost must be left alone nothing can be submitted, so nobody should be asked to sign.
    budget.check("signing");
    const isOld = this.ageMs(roundId) >= this.parts.pace.quickMs;
    if (!budget.isLimited || isOld) await this.sync(roundId === undefined ? [] : [roundId]);
  }

  /** Since the round's view was last known to stand at the tip or, with no round, since the last look. */
  ageMs(roundId: string | undefined): number {
    return this.parts.timers.nowMs() - (this.#syncedMs.get(roundId) ?? Number.NEGATIVE_INFINITY);
  }

  drained(): Promise<void> {
    return this.#runs.drained();
  }

  async #sync(roundIds: readonly string[] | undefined, blockfrost: Blockfrost): Promise<void> {
    const { clock, rounds, reader, lookout, announcer, timers } = this.parts;
    const askedMs = timers.nowMs();
    const tip = await clock.refresh(blockfrost);
    const faults: unknown[] = [];
    for (const round of rounds.all().filter(({ id }) => roundIds?.includes(id) ?? true)) {
      try {
        if (!(await reader.read(round, tip, blockfrost))) continue;
        await this.#expire(round, tip, blockfrost);
        this.#settle(round, tip);
        announcer.check([round]);
        this.#syncedMs.set(round.id, askedMs);
      } catch (error) {
        if (!(error instanceof ChainUnreachable)) faults.push(error);
        // A history can wait for tomorrow's requests.
        else if (error.trouble !== "saving" || reader.backlogOf(round) === 0) throw error;
      }
    }
    await lookout.look(tip, blockfrost);
    this.#syncedMs.set(undefined, askedMs);
    // Last, so that a fault in one round leaves the others followed.
    if (faults.length > 0) throw faults[0];
  }

  /** Only the tip can tell that a transaction's time is up: no later block may hold it. */
  async #expire(round: Round, tip: Tip, blockfrost: Blockfrost): Promise<void> {
    const { store, pendingView, lostTxs } = this.parts;
    for (const sent of pendingView.pending()) {
      const { intent, tx } = sent;
      // It may have fallen just now, with one that it was built on.
      const isDue =
        intent.roundId === round.id && tip.slot >= tx.upperSlot && store.intents.get(intent.id)?.state === "pending";
      if (!isDue) continue;
      if (await blockfrost.hasTx(tx.hash)) await this.#adopt(round, tx.hash, blockfrost);
      else lostTxs.timedOut(sent);
    }
  }

  /** For a transaction that is in a block, and that the lists of its addresses have left out. */
  async #adopt(round: Round, hash: string, blockfrost: Blockfrost): Promise<void> {
    const tx = await blockfrost.tx(hash);
    if (tx) this.parts.recorder.confirmed(round, tx);
  }

  #settle(round: Round, tip: Tip): void {
    const { store, transitions, settleDepth } = this.parts;
    store.atomically(() => {
      for (const intent of store.intents.buried(round.id, tip.height - settleDepth)) {
        transitions.apply(intent, { state: "settled" });
      }
    });
  }
}
