import type { Blockfrost, Tip, TxPlace } from "../../chain/blockfrost/blockfrost.js";
import { ChainUnreachable } from "../../chain/blockfrost/unreachable.js";
import type { Store } from "../../store/store.js";
import type { DelegateWallet } from "../autopilot/delegate-wallet.js";
import type { Round, Rounds } from "../core/rounds.js";
import type { LostTransactions } from "../pipeline/lost-transactions.js";
import { addressesInPlay, addressesOf } from "./round-addresses.js";
import type { TxRecorder } from "./tx-recorder.js";

/** Of a round that nobody can play yet, so many transactions are read at one go. Other rounds do not wait for the rest. */
const HISTORY_PER_READ = 50;
/** Asked for side by side, and stored in one write. Each is two requests, and Blockfrost bans for many refused ones. */
const TXS_AT_ONCE = 4;

interface Parts {
  readonly store: Store;
  readonly rounds: Rounds;
  readonly recorder: TxRecorder;
  readonly lostTxs: LostTransactions;
  readonly delegate: DelegateWallet | undefined;
  /** A transaction this many blocks deep is settled, and no longer checked. */
  readonly settleDepth: number;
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

  /** About how many requests it takes to find that nothing has happened. */
  costOf(round: Round, tip: Tip): number {
    return this.#inPlay(round, tip, tip).length;
  }

  #inPlay(round: Round, last: Tip, tip: Tip): string[] {
    return addressesInPlay(round, this.parts.rounds.objects(round), last, tip, this.parts.delegate !== undefined);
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

  /** For the backlog's first few. Those before one that cannot be had are kept. False if the round is no more. */
  async #apply(round: Round, backlog: Backlog, places: readonly TxPlace[], blockfrost: Blockfrost): Promise<boolean> {
    const { store, rounds, recorder } = this.parts;
    const answers = await Promise.allSettled(
      places.map(async ({ hash }) => {
        const tx = await blockfrost.tx(hash);
        if (tx) return tx;
        this.#backlogs.delete(round.id);
        throw new ChainUnreachable(`Blockfrost listed the transaction ${hash} but does not have it.`);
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

    // A block vouches for all before it: the last tip if the new one follows it, or else the newest that still stands.
    let vouchedHeight = last.hash !== "" && tip.previousHash === last.hash ? last.height : -1;
    const undone = new Set<string>();
    const moved = new Map<string, TxPlace>();
    const held = store.view.placesFrom(round.id, fromHeight);
    for (const seen of held) {
      if (seen.height <= vouchedHeight && listed.get(seen.hash)?.height === seen.height) continue;
      // An address's list can lag, so a gap in it is not proof enough.
      const place = await blockfrost.placeOf(seen.hash);
      const isVouchedFor = place?.blockHash === seen.blockHash;
      vouchedHeight = isVouchedFor ? seen.height : -1;
      if (!place) {
        const tx = store.view.tx(round.id, seen.hash);
        if (tx) recorder.rolledBack(round, tx);
        undone.add(seen.hash);
      } else if (!isVouchedFor) moved.set(seen.hash, place);
    }
    // What was undone may have put objects back at addresses that were left out.
    if (undone.size > 0 && addresses.length < addressesOf(round).length) {
      return this.#compare(round, { ...last, hash: "" }, tip, blockfrost);
    }

    for (const { hash } of held) listed.delete(hash);
    const fresh = [...listed.values()].filter(({ hash }) => !store.view.tx(round.id, hash));
    return [...moved.values(), ...fresh].sort((a, b) => a.height - b.height || a.index - b.index);
  }
}
