import type { Blockfrost, Tip } from "../../chain/blockfrost/blockfrost.js";
import type { GameEvent } from "../../game/action.js";
import { type Account, isApiUser } from "../../store/accounts.js";
import { type Failure, type Intent, type IntentState, type IntentTx, isSent } from "../../store/intents.js";
import type { RegisteredTx } from "../../store/registered-transactions.js";
import type { Store } from "../../store/store.js";
import type { ChainClock } from "../core/chain-clock.js";
import type { PendingUtxoView } from "../pipeline/pending-utxo-view.js";
import { isOvertaken } from "../pipeline/spent-inputs.js";
import type { Lookout } from "../pipeline/tracker.js";
import type { Signals } from "../programs/signals.js";
import type { ClientRefusal } from "./client-refusal.js";
import { LookupSchedule, type SearchParts } from "./lookup-schedule.js";

/** That no block holds yet. */
const MOST_UNSEEN = { user: 20, key: 200 };
/** For how long a transaction is looked for, at most. Once it has expired, it can be registered afresh. */
const SOUGHT_MS = 30 * 60_000;
/** After that, for a last ask. If there is no room for one, it expires without. */
const LAST_ASK_MS = 10 * 60_000;

type Block = NonNullable<RegisteredTx["block"]>;

export interface TxStatus {
  readonly hash: string;
  readonly state: Exclude<IntentState, "draft">;
  readonly failure?: Failure | undefined;
  readonly roundId?: string | undefined;
  readonly block?: Block | undefined;
  /** What it did to ships, as read from the chain. */
  readonly events: readonly GameEvent[];
}

interface Parts extends SearchParts {
  readonly clock: ChainClock;
  readonly store: Store;
  readonly pendingView: PendingUtxoView;
  readonly lookout: Lookout;
  readonly signals: Signals;
  readonly settleDepth: number;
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
  readonly #searches: LookupSchedule;
  /** The payments whose inputs the node called spent, by themselves or by another. */
  readonly #contested = new Set<string>();

  constructor(
    private readonly parts: Parts,
    private readonly onPending: () => void,
  ) {
    this.#searches = new LookupSchedule(parts);
  }

  /** Nothing if the bot has never heard of it. */
  status(hash: string): TxStatus | undefined {
    const { intents, registered, view } = this.parts.store;
    const known = intents.withTx(hash);
    const intent = known.find(isSent) ?? known.find(({ state }) => state === "built") ?? known.at(-1);
    const roundId = intent?.roundId;
    const claim = intent && isSent(intent) ? undefined : registered.get(hash);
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
  crowded({ id }: Account, hash: string): ClientRefusal | undefined {
    const { clientKeys } = this.parts;
    const [unseen, keyId] = [this.#unseen().filter((one) => one.hash !== hash), clientKeys.of(id)];
    if (unseen.filter(({ accountId }) => accountId === id).length >= MOST_UNSEEN.user)
      return { refused: "too-many-tracked", most: MOST_UNSEEN.user };
    const isKeyFull = unseen.filter(({ accountId }) => clientKeys.of(accountId) === keyId).length >= MOST_UNSEEN.key;
    return isKeyFull ? { refused: "too-many-tracked", most: MOST_UNSEEN.key } : undefined;
  }

  /** Doing it twice changes nothing. `isTaken` says that the node has accepted it. */
  track(
    account: Account,
    hash: string,
    { upperSlot, isTaken = false }: { upperSlot?: number | undefined; isTaken?: boolean } = {},
  ): ClientRefusal | undefined {
    const { store } = this.parts;
    const state = this.status(hash)?.state;
    const known = store.intents.withTx(hash);
    // The word of the one for whom it was built goes before a stranger's.
    const isBuilders = !known.some(isSent) && known.some(({ accountId }) => accountId === account.id);
    const takesOver = isBuilders && store.registered.get(hash)?.accountId !== account.id;
    if ((state === "pending" && !takesOver) || state === "confirmed" || state === "settled") return undefined;
    const crowded = this.crowded(account, hash);
    if (!crowded) this.#seek({ hash, accountId: account.id, upperSlot: upperSlot ?? known[0]?.tx?.upperSlot }, isTaken);
    return crowded;
  }

  /** Looks for a payment whose inputs the node calls spent, until a block shows by what. Its draft is closed meanwhile. */
  contest({ accountId }: Intent, { hash, upperSlot }: IntentTx): void {
    if (accountId === undefined) return;
    this.#contested.add(hash);
    this.#seek({ hash, accountId, upperSlot }, false);
  }

  #seek(claim: Pick<RegisteredTx, "hash" | "accountId" | "upperSlot">, isReal: boolean): void {
    this.#searches.begin(claim, isReal);
    this.#save({ ...claim, state: "pending", block: undefined });
    if (this.isAwaiting) this.onPending();
  }

  /** What a look costs at a new block. */
  get requests(): number {
    const unseen = this.#unseen();
    const due = this.#searches.due(unseen, (one) => this.#isOver(one, this.parts.clock.tip));
    return due.length + Math.min(1, this.parts.store.registered.open().length - unseen.length);
  }

  get isAwaiting(): boolean {
    return this.#unseen().some((one) => this.#searches.isEager(one));
  }

  /** Call it once the rounds have been read at this tip, so that a game's transaction is confirmed with its deeds. */
  async look(tip: Tip, blockfrost: Blockfrost): Promise<void> {
    const { store, wallMs } = this.parts;
    const sought = store.registered.open().filter((one) => !this.#yieldToRecord(one));
    if (tip.hash !== this.#lookedAt) await this.#checkConfirmed(sought, tip, blockfrost);
    this.#lookedAt = tip.hash;

    // Also at a tip that has been looked at, since a hash that was named meanwhile may be in a block already.
    const pending = sought.filter(({ state }) => state === "pending");
    for (const one of this.#searches.due(pending, (one) => this.#isOver(one, tip), tip.hash)) {
      if (this.#searches.allows(one, tip.hash)) await this.#checkPending(one, tip, blockfrost);
    }
    const unseen = this.#unseen();
    for (const one of unseen) {
      if (wallMs() - one.changedMs >= SOUGHT_MS + LAST_ASK_MS && !this.#searches.isEager(one))
        this.#save({ ...one, state: "expired" });
    }
    this.#searches.keepOnly(unseen);
    for (const hash of this.#contested) if (!unseen.some((one) => one.hash === hash)) this.#contested.delete(hash);
  }

  #isOver({ upperSlot = Number.POSITIVE_INFINITY, changedMs }: RegisteredTx, tip: Tip): boolean {
    return tip.slot >= upperSlot || this.parts.wallMs() - changedMs >= SOUGHT_MS;
  }

  /** Whether an intent tells of it by now. */
  #yieldToRecord(one: RegisteredTx): boolean {
    const { store } = this.parts;
    const intent = store.intents.withTx(one.hash).find(isSent);
    if (!intent) return false;
    if (one.state === "pending" && intent.accountId === one.accountId) this.#searches.vindicate(one);
    // A rollback ends the record of another client's transaction, and then this has to wait for it again.
    if (intent.tx || intent.state === "settled") store.registered.remove(one.hash);
    else if (one.state === "pending") this.#save({ ...one, state: "confirmed", block: this.status(one.hash)?.block });
    return true;
  }

  /** A block vouches for all before it, so mostly the newest alone is asked after. */
  async #checkConfirmed(sought: readonly RegisteredTx[], tip: Tip, blockfrost: Blockfrost): Promise<void> {
    const heightOf = ({ block }: RegisteredTx): number => block?.height ?? 0;
    const confirmed = sought.filter(({ state }) => state === "confirmed").sort((a, b) => heightOf(b) - heightOf(a));
    let isVouchedFor = false;
    for (const one of confirmed) {
      const block: Block | undefined = isVouchedFor ? one.block : await blockOf(one.hash, blockfrost);
      isVouchedFor = block !== undefined && block.hash === one.block?.hash;
      if (!isVouchedFor) this.#save({ ...one, state: block ? "confirmed" : "pending", block });
      else if (heightOf(one) <= tip.height - this.parts.settleDepth) this.#save({ ...one, state: "settled" });
    }
  }

  async #checkPending(one: RegisteredTx, tip: Tip, blockfrost: Blockfrost): Promise<void> {
    const { store, pendingView, lookout } = this.parts;
    const block = await blockOf(one.hash, blockfrost);
    if (!block) {
      if (this.#isOver(one, tip)) this.#save({ ...one, state: "expired" });
      else if (this.#contested.has(one.hash)) await this.#reopenIfOvertaken(one, blockfrost);
      return;
    }
    // The rounds have not been read that far.
    if (block.height > tip.height) return;
    // Whoever named it, a program's payment has been made, and its draft must not be signed again.
    const known = store.intents.withTx(one.hash);
    // Its round is read only while something is eagerly awaited.
    if (!this.#searches.isEager(one) && known.some(({ roundId }) => roundId !== undefined) && !known.some(isSent))
      return this.#seek(one, true);
    const isPayment = ({ accountId, roundId }: Intent): boolean =>
      roundId === undefined &&
      accountId !== undefined &&
      (accountId === one.accountId || isApiUser(store.accounts.get(accountId)));
    const payments = known.some(isSent) ? [] : known.filter(isPayment);
    const built = payments.find(({ accountId }) => accountId === one.accountId) ?? payments[0];
    if (built?.tx) {
      lookout.confirm(pendingView.sent(built, built.tx), block);
      store.registered.remove(one.hash);
      this.#searches.vindicate(one);
    } else this.#save({ ...one, state: "confirmed", block });
  }

  async #reopenIfOvertaken({ hash }: RegisteredTx, blockfrost: Blockfrost): Promise<void> {
    const { store, pendingView, signals } = this.parts;
    const tx = store.intents.withTx(hash).find((intent) => intent.tx)?.tx;
    if (!tx || !(await isOvertaken(pendingView.effectOf(tx), blockfrost))) return;
    store.registered.remove(hash);
    signals.raise(hash);
  }

  #unseen(): RegisteredTx[] {
    return this.parts.store.registered.open().filter(({ state }) => state === "pending");
  }

  #save(one: Omit<RegisteredTx, "changedMs">): void {
    const { store, signals, wallMs } = this.parts;
    store.registered.put({ ...one, changedMs: wallMs() });
    signals.raise(one.hash);
  }
}
