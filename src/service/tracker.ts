import type { Blockfrost, Tip } from "../chain/blockfrost.js";
import type { GameEvent } from "../game/action.js";
import { type Account, isApiUser } from "../store/accounts.js";
import { type Failure, type Intent, type IntentState, isSent } from "../store/intents.js";
import type { Store } from "../store/store.js";
import type { Tracked } from "../store/tracked.js";
import type { Lookout } from "./lookout.js";
import type { Outlook } from "./outlook.js";
import type { ProgramRefusal } from "./program-refusal.js";
import type { Signals } from "./signals.js";

/** Of one user's, that no block holds yet. */
export const MOST_UNSEEN = 20;
/** For how long a transaction is looked for, at most. Once it has expired, it can be registered afresh. */
export const SOUGHT_MS = 30 * 60_000;
/** Anyone can name a hash, so however many wait, only this many are asked after at each block. */
const ASKS_PER_BLOCK = 5;

type Block = NonNullable<Tracked["block"]>;

export interface TxStatus {
  readonly hash: string;
  readonly state: Exclude<IntentState, "draft">;
  readonly failure?: Failure | undefined;
  readonly roundId?: string | undefined;
  readonly block?: Block | undefined;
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

async function blockOf(hash: string, blockfrost: Blockfrost): Promise<Block | undefined> {
  const place = await blockfrost.placeOf(hash);
  return place && { height: place.height, hash: place.blockHash };
}

/**
 * Tells the state of any transaction, and looks for those that a program says it has sent. Such a claim makes no intent
 * pending, so a false one blocks no ship, and nothing is built on it.
 */
export class Tracker {
  #lookedAt = "";
  /** How often each pending one has been asked after. */
  #asks = new Map<string, number>();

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
    const known = store.intents.withTx(hash);
    // The word of the one for whom it was built goes before a stranger's.
    const isBuilders = !known.some(isSent) && known.some(({ accountId }) => accountId === account.id);
    if ((state === "pending" && !isBuilders) || state === "confirmed" || state === "settled") return undefined;
    const crowded = this.crowded(account, hash);
    if (crowded) return crowded;
    const bound = upperSlot ?? known[0]?.tx?.upperSlot;
    this.#save({ hash, accountId: account.id, state: "pending", upperSlot: bound, block: undefined });
    // It may be in a block already.
    this.#lookedAt = "";
    this.onPending();
    return undefined;
  }

  /** What a look costs at a new block. */
  get requests(): number {
    const [open, unseen] = [this.parts.store.tracked.open().length, this.#unseen().length];
    return Math.min(ASKS_PER_BLOCK, unseen) + Math.min(1, open - unseen);
  }

  get isAwaiting(): boolean {
    return this.#unseen().length > 0;
  }

  /** Call it once the rounds have been read at this tip, so that a game's transaction is confirmed with its deeds. */
  async look(tip: Tip, blockfrost: Blockfrost): Promise<void> {
    if (tip.hash === this.#lookedAt) return;
    // Before any request, so that a hash which is named meanwhile gets a look of its own.
    this.#lookedAt = tip.hash;
    try {
      const sought = this.parts.store.tracked.open().filter((one) => !this.#yieldToRecord(one));
      await this.#checkConfirmed(sought, tip, blockfrost);
      // The least asked come first, so that hashes which never land hold up no new one.
      const asksOf = ({ hash }: Tracked): number => this.#asks.get(hash) ?? 0;
      const pending = sought.filter(({ state }) => state === "pending").sort((a, b) => asksOf(a) - asksOf(b));
      this.#asks = new Map(pending.map((one) => [one.hash, asksOf(one)]));
      for (const one of pending.slice(0, ASKS_PER_BLOCK)) {
        await this.#checkPending(one, tip, blockfrost);
        this.#asks.set(one.hash, asksOf(one) + 1);
      }
    } catch (error) {
      this.#lookedAt = "";
      throw error;
    }
  }

  /** Whether an intent tells of it by now. */
  #yieldToRecord(one: Tracked): boolean {
    const { store } = this.parts;
    const intent = store.intents.withTx(one.hash).find(isSent);
    if (!intent) return false;
    // A rollback ends the record of another client's transaction, and then this has to wait for it again.
    if (intent.tx || intent.state === "settled") store.tracked.remove(one.hash);
    else if (one.state === "pending") this.#save({ ...one, state: "confirmed", block: this.status(one.hash)?.block });
    return true;
  }

  /** A block vouches for all before it, so mostly the newest alone is asked after. */
  async #checkConfirmed(sought: readonly Tracked[], tip: Tip, blockfrost: Blockfrost): Promise<void> {
    const heightOf = ({ block }: Tracked): number => block?.height ?? 0;
    const confirmed = sought.filter(({ state }) => state === "confirmed").sort((a, b) => heightOf(b) - heightOf(a));
    let isVouchedFor = false;
    for (const one of confirmed) {
      const block: Block | undefined = isVouchedFor ? one.block : await blockOf(one.hash, blockfrost);
      isVouchedFor = block !== undefined && block.hash === one.block?.hash;
      if (!isVouchedFor) this.#save({ ...one, state: block ? "confirmed" : "pending", block });
      else if (heightOf(one) <= tip.height - this.parts.settleDepth) this.#save({ ...one, state: "settled" });
    }
  }

  async #checkPending(one: Tracked, tip: Tip, blockfrost: Blockfrost): Promise<void> {
    const { store, outlook, lookout, wallMs } = this.parts;
    const block = await blockOf(one.hash, blockfrost);
    if (!block) {
      const isOver = tip.slot >= (one.upperSlot ?? Number.POSITIVE_INFINITY) || wallMs() - one.changedMs >= SOUGHT_MS;
      if (isOver) this.#save({ ...one, state: "expired" });
      return;
    }
    // The rounds have not been read that far.
    if (block.height > tip.height) return;
    // Whoever named it, a program's payment has been made, and its draft must not be signed again.
    const known = store.intents.withTx(one.hash);
    const isProgramsPayment = ({ accountId, roundId }: Intent): boolean =>
      roundId === undefined && accountId !== undefined && isApiUser(store.accounts.get(accountId));
    const payments = known.some(isSent) ? [] : known.filter(isProgramsPayment);
    const built = payments.find(({ accountId }) => accountId === one.accountId) ?? payments[0];
    if (built?.tx) {
      lookout.confirm(outlook.sent(built, built.tx), block);
      store.tracked.remove(one.hash);
    } else this.#save({ ...one, state: "confirmed", block });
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
