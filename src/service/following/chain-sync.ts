import type { Blockfrost } from "../../chain/blockfrost/blockfrost-client.js";
import { ChainUnreachable, ServerBehind } from "../../chain/blockfrost/chain-unreachable-error.js";
import type { Purpose } from "../../chain/blockfrost/request-budget.js";
import type { Uses } from "../core/common-dependencies.js";
import { SerialQueue } from "../limits/serial-queue.js";
import type { Tracker } from "../pipeline/tracker.js";
import type { MilestoneAnnouncer } from "./milestone-announcer.js";
import type { RoundReader } from "./round-reader.js";
import type { TxRecorder } from "./tx-recorder.js";

/** How far a server may lag before a player is told that the chain is out of reach. */
const TOLERATED_LAG_BLOCKS = 2;

export interface PollIntervals {
  /** Between polls while a transaction is pending. */
  readonly quickMs: number;
  /** The least time between polls while none is. */
  readonly idleMs: number;
}

interface Parts extends Uses<"blockfrost" | "clock" | "rounds" | "timers"> {
  readonly reader: RoundReader;
  readonly recorder: TxRecorder;
  readonly tracker: Tracker;
  readonly announcer: MilestoneAnnouncer;
  readonly intervals: PollIntervals;
}

/**
 * Brings rounds up to the chain's tip, and then has transactions expired or settled, and milestones announced. A webhook
 * only makes that happen sooner, so one that is lost, late or repeated does no harm.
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

  /** For what a player asks. Under a quota a read is reused until the next quick poll is due, so asking often costs nothing. */
  async freshen(roundId: string | undefined): Promise<void> {
    const { budget } = this.parts.blockfrost;
    // While Blockfrost must be left alone nothing can be submitted, so nobody should be asked to sign.
    budget.check("signing");
    const isOld = this.ageMs(roundId) >= this.parts.intervals.quickMs;
    if (budget.isLimited && !isOld) return;
    try {
      await this.sync(roundId === undefined ? [] : [roundId]);
    } catch (error) {
      if (!(error instanceof ServerBehind) || error.blocksBehind > TOLERATED_LAG_BLOCKS) throw error;
      await this.#runs.run(() => this.#readUpToLaggingTip(roundId));
    }
  }

  /**
   * A view that is as new as the lagging server's is good enough to build on, since the node judges the transaction.
   * An older one is brought that far. Nothing is expired or settled on that server's word.
   */
  async #readUpToLaggingTip(roundId: string | undefined): Promise<void> {
    const { blockfrost, rounds, reader } = this.parts;
    const round = rounds.find(roundId);
    if (!round) return;
    const tip = await blockfrost.tip();
    if (reader.heightOf(round) >= tip.height) return;
    await reader.read(round, tip, blockfrost).catch((error: unknown) => {
      if (!(error instanceof ServerBehind) || error.blocksBehind > TOLERATED_LAG_BLOCKS) throw error;
    });
  }

  /** Since the round's view was last known to stand at the tip or, with no round, since the last poll. */
  ageMs(roundId: string | undefined): number {
    return this.parts.timers.nowMs() - (this.#syncedMs.get(roundId) ?? Number.NEGATIVE_INFINITY);
  }

  drained(): Promise<void> {
    return this.#runs.drained();
  }

  async #sync(roundIds: readonly string[] | undefined, blockfrost: Blockfrost): Promise<void> {
    const { clock, rounds, reader, recorder, tracker, announcer, timers } = this.parts;
    const askedMs = timers.nowMs();
    const tip = await clock.refresh(blockfrost);
    const errors: unknown[] = [];
    for (const round of rounds.all().filter(({ id }) => roundIds?.includes(id) ?? true)) {
      try {
        if (!(await reader.read(round, tip, blockfrost))) continue;
        await tracker.pollRound(round, tip, blockfrost, (hash) => recorder.readAndRecord(round, hash, blockfrost));
        announcer.check([round]);
        this.#syncedMs.set(round.id, askedMs);
      } catch (error) {
        if (!(error instanceof ChainUnreachable)) errors.push(error);
        // A history can wait for tomorrow's requests.
        else if (error.trouble !== "saving" || reader.backlogOf(round) === 0) throw error;
      }
    }
    await tracker.pollOutsideRounds(tip, blockfrost);
    this.#syncedMs.set(undefined, askedMs);
    // Last, so that an error in one round leaves the others followed.
    if (errors.length > 0) throw errors[0];
  }
}
