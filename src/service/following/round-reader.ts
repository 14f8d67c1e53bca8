import type { Blockfrost, Tip, TxPlace } from "../../chain/blockfrost/blockfrost-client.js";
import { ServerBehind } from "../../chain/blockfrost/chain-unreachable-error.js";
import type { Uses } from "../core/common-dependencies.js";
import type { Round } from "../core/round-views.js";
import type { LostTransactions } from "../pipeline/lost-transactions.js";
import type { SeenInBlock } from "../pipeline/rollback-check.js";
import { findRolledBack } from "../pipeline/rollback-check.js";
import { addressesInPlay, addressesOf } from "./round-addresses.js";
import type { TxRecorder } from "./tx-recorder.js";

/** A round that is not open yet has its history read in parts of this size, so that other rounds need not wait. */
const HISTORY_PER_READ = 50;
/**
 * Transactions are asked for this many at a time, and stored in one write. Each takes two requests, and Blockfrost bans
 * a client for many refused ones.
 */
const TXS_AT_ONCE = 4;

interface Parts extends Uses<"store" | "rounds" | "settleDepth"> {
  readonly recorder: TxRecorder;
  readonly lostTxs: LostTransactions;
  readonly hasAutopilot: boolean;
}

/** What the chain held at a tip and the view does not hold yet, oldest first. */
interface Backlog {
  readonly tip: Tip;
  readonly places: TxPlace[];
}

/**
 * Makes a round's view equal to the chain. It lists the round's transactions over the blocks that are new or not yet
 * settled, and compares: what has vanished is undone, and what is new is applied. It can be cut off at any point.
 */
export class RoundReader {
  /** The tip at which each round was last read whole. Stored only with a change, so that an idle bot writes nothing. */
  readonly #readAt = new Map<string, Tip>();
  readonly #backlogs = new Map<string, Backlog>();

  constructor(private readonly parts: Parts) {
    for (const { id, syncedHeight } of parts.store.rounds.all()) {
      this.#readAt.set(id, { hash: "", height: syncedHeight, slot: 0 });
    }
  }

  /** How many transactions of its history are still to be read. */
  backlogOf({ id }: Round): number {
    return this.#backlogs.get(id)?.places.length ?? 0;
  }

  /** The height up to which the round has been read whole. */
  heightOf({ id }: Round): number {
    return this.#readAt.get(id)?.height ?? 0;
  }

  /** About how many requests it takes to find that nothing has happened. */
  costOf(round: Round, tip: Tip): number {
    return this.#inPlay(round, tip, tip).length;
  }

  #inPlay(round: Round, last: Tip, tip: Tip): string[] {
    return addressesInPlay(round, this.parts.rounds.objects(round), last, tip, this.parts.hasAutopilot);
  }

  /** Whether the view now stands at the tip. If not, there is more history to read. */
  async read(round: Round, tip: Tip, blockfrost: Blockfrost): Promise<boolean> {
    const { store, rounds, recorder } = this.parts;
    const last = this.#readAt.get(round.id) ?? { hash: "", height: 0, slot: 0 };
    const resumed = this.#backlogs.get(round.id);
    if (!resumed && last.hash === tip.hash) return true;
    const backlog = resumed ?? { tip, places: await this.#compare(round, last, tip, blockfrost) };

    const isLong = backlog.places.length > HISTORY_PER_READ && !rounds.hasPassed(round, "opened");
    if (isLong) this.#backlogs.set(round.id, backlog);
    const source = isLong && !store.plans.get(round.id) ? blockfrost.for("extras") : blockfrost;
    const isChanged = backlog.places.length > 0 || resumed !== undefined;
    const wanted = backlog.places.slice(0, isLong ? HISTORY_PER_READ : undefined);
    while (wanted.length > 0) {
      if (!(await this.#apply(round, backlog, wanted.splice(0, TXS_AT_ONCE), source))) return false;
    }
    if (backlog.places.length > 0) return false;

    if (last.hash === "" && last.height === 0) recorder.forgetUnseen(round);
    this.#backlogs.delete(round.id);
    if (isChanged) store.rounds.setSyncedHeight(round.id, backlog.tip.height);
    this.#readAt.set(round.id, backlog.tip);
    return backlog.tip.hash === tip.hash || this.read(round, tip, blockfrost);
  }

  /** Reads and stores the backlog's first transactions, up to one that fails. False if the round has been removed. */
  async #apply(round: Round, backlog: Backlog, places: readonly TxPlace[], blockfrost: Blockfrost): Promise<boolean> {
    const { store, rounds, recorder } = this.parts;
    const answers = await Promise.allSettled(
      places.map(async ({ hash, height }) => {
        const tx = await blockfrost.tx(hash);
        if (tx) return tx;
        this.#backlogs.delete(round.id);
        const message = `Blockfrost listed the transaction ${hash} but does not have it.`;
        throw new ServerBehind(message, backlog.tip.height - height + 1);
      }),
    );
    // A plan that nobody had signed may have been replaced while we waited.
    if (rounds.find(round.id) !== round) {
      this.#backlogs.delete(round.id);
      return false;
    }
    const failure = answers.find((answer) => answer.status === "rejected");
    const had = answers.slice(0, failure && answers.indexOf(failure)).filter((answer) => answer.status === "fulfilled");
    try {
      store.atomically(() => {
        for (const { value } of had) recorder.confirmed(round, value);
      });
    } catch (error) {
      // The board may have been read from what is now undone.
      rounds.changed(round);
      throw error;
    }
    backlog.places.splice(0, had.length);
    if (failure) throw failure.reason;
    return true;
  }

  /** Undoes what is no longer on the chain, and gives what is new there. */
  async #compare(round: Round, last: Tip, tip: Tip, blockfrost: Blockfrost): Promise<TxPlace[]> {
    const { store, recorder, settleDepth } = this.parts;
    const fromHeight = Math.max(0, Math.min(last.height, tip.height) - settleDepth);
    const isAwaited = [...store.intents.pending(), ...this.parts.lostTxs.recent()].some(
      ({ roundId, jobId }) => roundId === round.id && jobId !== undefined,
    );
    const addresses = last.hash === "" || isAwaited ? addressesOf(round) : this.#inPlay(round, last, tip);
    const listed = new Map<string, TxPlace>();
    for (const address of addresses) {
      for (const place of await blockfrost.txsAt(address, fromHeight, tip.height)) listed.set(place.hash, place);
    }

    const held = store.view.placesFrom(round.id, fromHeight);
    const known = {
      intactHeight: last.hash !== "" && tip.previousHash === last.hash ? last.height : -1,
      // An address's list can lag, so a transaction that it lacks is asked for before it is undone.
      isListed: ({ hash, height }: SeenInBlock) => listed.get(hash)?.height === height,
    };
    const moved: TxPlace[] = [];
    let hasUndone = false;
    for await (const {
      tx: { hash },
      place,
    } of findRolledBack(held, blockfrost, known)) {
      const tx = place ? undefined : store.view.tx(round.id, hash);
      if (tx) recorder.rolledBack(round, tx);
      if (place) moved.push(place);
      else hasUndone = true;
    }
    // What was undone may have put objects back at addresses that were left out.
    if (hasUndone && addresses.length < addressesOf(round).length) {
      return this.#compare(round, { ...last, hash: "" }, tip, blockfrost);
    }

    for (const { hash } of held) listed.delete(hash);
    const fresh = [...listed.values()].filter(({ hash }) => !store.view.tx(round.id, hash));
    return [...moved, ...fresh].sort((a, b) => a.height - b.height || a.index - b.index);
  }
}
