import type { Blockfrost, Tip, TxPlace } from "../chain/blockfrost.js";
import { type Network, slotStartMs } from "../chain/network.js";
import { ChainUnreachable } from "../chain/unreachable.js";
import type { Store } from "../store/store.js";
import type { ChainClock } from "./chain-clock.js";
import type { Herald } from "./herald.js";
import { Queue } from "./queue.js";
import type { Recorder } from "./recorder.js";
import type { Round, Rounds } from "./rounds.js";
import type { Transitions } from "./transitions.js";

/** How long after the end a rollback might still bring a late transaction. */
const SETTLES_MS = 3_600_000;

interface Parts {
  readonly network: Network;
  readonly store: Store;
  readonly blockfrost: Blockfrost;
  readonly clock: ChainClock;
  readonly rounds: Rounds;
  readonly recorder: Recorder;
  readonly herald: Herald;
  readonly transitions: Transitions;
  /** A transaction this many blocks deep is settled, and no longer checked. */
  readonly settleDepth: number;
}

/**
 * Keeps the view equal to the chain. It lists each round's transactions over the blocks that are new or not yet
 * settled, and compares: what is new is applied, and what has vanished is undone. A webhook only makes it look sooner,
 * so one that is lost, late or repeated can do no harm.
 */
export class Follower {
  readonly #runs = new Queue();
  #next: Promise<void> | undefined;
  /** The tip at which each round was last read. Stored only with a change, so that an idle bot writes nothing. */
  readonly #readAt = new Map<string, Tip>();

  constructor(private readonly parts: Parts) {
    for (const { id, syncedHeight } of parts.store.rounds.all()) {
      this.#readAt.set(id, { hash: "", height: syncedHeight, slot: 0 });
    }
  }

  /** Resolves once the chain, as it is now or later, has been read. Callers who wait together share one reading. */
  sync(): Promise<void> {
    this.#next ??= this.#runs.run(async () => {
      this.#next = undefined;
      const tip = await this.parts.clock.refresh();
      for (const round of this.parts.rounds.all()) await this.#read(round, tip);
      await this.#expire(tip);
      this.#settle(tip);
      this.parts.herald.check(this.parts.rounds.all());
    });
    return this.#next;
  }

  drained(): Promise<void> {
    return this.#runs.drained();
  }

  async #read(round: Round, tip: Tip): Promise<void> {
    const { store, blockfrost, rounds, recorder, settleDepth } = this.parts;
    const last = this.#readAt.get(round.id) ?? { hash: "", height: 0, slot: 0 };
    if (last.hash === tip.hash) return;
    const fromHeight = Math.max(0, Math.min(last.height, tip.height) - settleDepth);

    const listed = new Map<string, TxPlace>();
    for (const address of this.#addressesToList(round, last, tip)) {
      for (const place of await blockfrost.txsAt(address, fromHeight, tip.height)) listed.set(place.hash, place);
    }

    for (const seen of store.view.txsFrom(round.id, fromHeight)) {
      if (listed.has(seen.hash)) continue;
      // An address's list can lag, so a gap in it is not proof enough.
      if (!(await blockfrost.hasTx(seen.hash))) recorder.rolledBack(round, seen);
    }

    const fresh = [...listed.values()]
      .filter(({ hash, height }) => store.view.tx(round.id, hash)?.height !== height)
      .sort((a, b) => a.height - b.height || a.index - b.index);
    for (const { hash } of fresh) {
      const tx = await blockfrost.tx(hash);
      if (!tx) throw new ChainUnreachable(`Blockfrost lists the transaction ${hash} but does not have it.`);
      // A plan that nobody had signed may have been replaced while we waited.
      if (rounds.find(round.id) !== round) return;
      recorder.confirmed(round, tx);
    }

    if (fresh.length > 0) store.rounds.setSyncedHeight(round.id, tip.height);
    this.#readAt.set(round.id, tip);
  }

  /** Each address costs a request, so those at which nothing can have happened since `last` are left out. */
  #addressesToList(round: Round, last: Tip, tip: Tip): string[] {
    const { network, store, rounds } = this.parts;
    const { manifest, terms, layout } = round;
    const objects = rounds.objects(round);
    const inUse = [...new Set(objects.map(({ utxo }) => utxo.address))];
    const { shipAddress, potAddress, pelletAddress, registrationAddress, vaultAddress } = layout;
    const all = [shipAddress, potAddress, pelletAddress, registrationAddress ?? [], vaultAddress ?? []].flat();
    const isAwaited = store.intents
      .inState("pending")
      .some(({ roundId, choreId }) => roundId === round.id && choreId !== undefined);
    if (last.hash === "" || isAwaited || manifest.edition !== "asteria-bot") return all;

    const [lastMs, tipMs] = [slotStartMs(network, last.slot), slotStartMs(network, tip.slot)];
    // Before a round is founded and after its end, objects can only leave.
    if (objects.length === 0 || lastMs > terms.endMs + SETTLES_MS) return inUse;
    if (!rounds.board(round).pot || tipMs >= terms.endMs) return all;
    // From its opening to its end, nothing can touch the pot or a pellet without a ship.
    return [shipAddress, ...(registrationAddress ? [registrationAddress] : [])];
  }

  /** Only the tip can tell that a transaction's time is up: no later block may hold it. */
  async #expire(tip: Tip): Promise<void> {
    const { store, blockfrost, recorder } = this.parts;
    for (const intent of store.intents.inState("pending")) {
      const { tx } = intent;
      if (tx && tip.slot >= tx.upperSlot && !(await blockfrost.hasTx(tx.hash))) recorder.lost(intent, "timed-out");
    }
  }

  #settle(tip: Tip): void {
    const { store, transitions, settleDepth } = this.parts;
    for (const intent of store.intents.inState("confirmed")) {
      const seen = store.view.tx(intent.roundId, intent.txHash ?? "");
      if (seen && tip.height - seen.height >= settleDepth) transitions.apply(intent, { state: "settled" });
    }
  }
}
