import type { Blockfrost, Tip } from "../chain/blockfrost.js";
import type { GameEvent } from "../game/action.js";
import type { Account } from "../store/accounts.js";
import { type Failure, type Intent, type IntentState, isSent } from "../store/intents.js";
import type { Store } from "../store/store.js";
import type { Tracked } from "../store/tracked.js";
import type { Lookout } from "./lookout.js";
import type { Outlook } from "./outlook.js";
import type { ProgramRefusal } from "./program-refusal.js";
import type { Signals } from "./signals.js";

/** Of one user's, that no block holds yet. */
export const MOST_UNSEEN = 20;
/** For how long a transaction is looked for, at most. Registering it again starts that afresh. */
export const SOUGHT_MS = 30 * 60_000;
/** Anyone can name a hash, so however many wait, a block costs no more requests than this. */
const ASKS_PER_BLOCK = 5;

export interface TxStatus {
  readonly hash: string;
  readonly state: Exclude<IntentState, "draft">;
  readonly failure?: Failure | undefined;
  readonly roundId?: string | undefined;
  readonly block?: { readonly height: number; readonly hash: string } | undefined;
  /** What it did to ships, as read from the chain. */
  readonly events: readonly GameEvent[];
}

interface Parts {
  readonly store: Store;
  readonly outlook: Outlook;
  readonly lookout: Lookout;
  readonly signals: Signals;
  readonly settleDepth: number;
  readonly wallMs: () => number;
}

/**
 * Tells the state of any transaction, and looks for those that a program says it has sent. Such a claim makes no intent
 * pending, so a false one blocks no ship, and nothing is built on it.
 */
export class Tracker {
  #lookedAt = "";
  #turn = 0;

  constructor(
    private readonly parts: Parts,
    private readonly onPending: () => void,
  ) {}

  /** Nothing if the bot has never heard of it. */
  status(hash: string): TxStatus | undefined {
    const { intents, tracked, view } = this.parts.store;
    const known = intents.withTx(hash);
    const intent = known.find(isSent) ?? known.find(({ state }) => state === "built") ?? known.at(-1);
    const roundId = intent?.roundId;
    const claim = intent && isSent(intent) ? undefined : tracked.get(hash);
    if (claim) {
      const failure = claim.state === "expired" ? "timed-out" : undefined;
      return { hash, state: claim.state, failure, roundId, block: claim.block, events: [] };
    }
    if (!intent) return undefined;
    // Its draft has gone back to be built afresh.
    if (intent.state === "draft") return { hash, state: "failed", failure: "overtaken", roundId, events: [] };
    const seen = roundId === undefined ? undefined : view.tx(roundId, hash);
    const block = seen ? { height: seen.height, hash: seen.blockHash } : intent.tx?.block;
    return { hash, state: intent.state, failure: intent.failure, roundId, block, events: seen?.events ?? [] };
  }

  /** Calls back whenever its status may have changed. Gives the way to stop. */
  listen(hash: string, listener: () => void): () => void {
    return this.parts.signals.listen(hash, listener);
  }

  /** Why the user can have no more looked for. */
  crowded({ id }: Account, hash: string): ProgramRefusal | undefined {
    const unseen = this.#unseen().filter((one) => one.accountId === id && one.hash !== hash);
    return unseen.length >= MOST_UNSEEN ? { refused: "too-many-tracked", most: MOST_UNSEEN } : undefined;
  }

  /** Doing it twice is harmless. */
  track(account: Account, hash: string, upperSlot?: number): ProgramRefusal | undefined {
    const { store } = this.parts;
    const state = this.status(hash)?.state;
    if (state === "pending" || state === "confirmed" || state === "settled") return undefined;
    const crowded = this.crowded(account, hash);
    if (crowded) return crowded;
    const bound = upperSlot ?? store.intents.withTx(hash)[0]?.tx?.upperSlot;
    this.#save({ hash, accountId: account.id, state: "pending", upperSlot: bound, block: undefined });
    // It may be in a block already.
    this.#lookedAt = "";
    this.onPending();
    return undefined;
  }

  /** What a look costs at a new block. */
  get requests(): number {
    return Math.min(ASKS_PER_BLOCK, this.parts.store.tracked.open().length);
  }

  get isAwaiting(): boolean {
    return this.#unseen().length > 0;
  }

  /** Call it once the rounds have been read at this tip, so that a game's transaction is confirmed with its deeds. */
  async look(tip: Tip, blockfrost: Blockfrost): Promise<void> {
    const { store } = this.parts;
    if (tip.hash === this.#lookedAt) return;
    const open: Tracked[] = [];
    for (const one of store.tracked.open()) {
      // From here on its intent tells.
      if (store.intents.withTx(one.hash).some(isSent)) store.tracked.remove(one.hash);
      else open.push(one);
    }
    const first = this.#turn % Math.max(1, open.length);
    for (const one of [...open.slice(first), ...open.slice(0, first)].slice(0, ASKS_PER_BLOCK)) {
      await this.#check(one, tip, blockfrost);
      this.#turn++;
    }
    this.#lookedAt = tip.hash;
  }

  async #check(one: Tracked, tip: Tip, blockfrost: Blockfrost): Promise<void> {
    const { store, outlook, lookout, settleDepth, wallMs } = this.parts;
    const place = await blockfrost.placeOf(one.hash);
    if (place && place.height > tip.height) return;
    if (!place) {
      const isOver = tip.slot >= (one.upperSlot ?? Number.POSITIVE_INFINITY) || wallMs() - one.changedMs >= SOUGHT_MS;
      if (one.state === "confirmed") this.#save({ ...one, state: "pending", block: undefined });
      else if (isOver) this.#save({ ...one, state: "expired" });
      return;
    }
    const block = { height: place.height, hash: place.blockHash };
    const known = store.intents.withTx(one.hash);
    const isOwnPayment = ({ accountId, roundId }: Intent): boolean =>
      accountId === one.accountId && roundId === undefined;
    const built = known.some(isSent) ? undefined : known.find(isOwnPayment);
    if (built?.tx) {
      lookout.confirm(outlook.sent(built, built.tx), block);
      store.tracked.remove(one.hash);
    } else if (one.state === "confirmed" && place.height <= tip.height - settleDepth)
      this.#save({ ...one, state: "settled", block });
    else if (one.block?.hash !== block.hash) this.#save({ ...one, state: "confirmed", block });
  }

  #unseen(): Tracked[] {
    return this.parts.store.tracked.open().filter(({ state }) => state === "pending");
  }

  #save(one: Omit<Tracked, "changedMs">): void {
    const { store, signals, wallMs } = this.parts;
    store.tracked.put({ ...one, changedMs: wallMs() });
    signals.raise(one.hash);
  }
}
