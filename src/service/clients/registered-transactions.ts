import type { Blockfrost, Tip } from "../../chain/blockfrost/blockfrost-client.js";
import type { GameEvent } from "../../game/board-types.js";
import { type Account, isApiUser } from "../../store/accounts.js";
import { type Failure, type Intent, type IntentState, type IntentTx, isSent } from "../../store/intents.js";
import type { RegisteredTx } from "../../store/registered-transactions.js";
import type { Uses } from "../core/common-dependencies.js";
import type { GroupOf } from "../limits/chain-request-allowance.js";
import type { IntentTransitions } from "../pipeline/intent-transitions.js";
import { isOvertaken } from "../pipeline/node-sender.js";
import type { PendingUtxoView } from "../pipeline/pending-utxo-view.js";
import type { BlockRef, ConfirmedTx, FollowedTx, Tracker } from "../pipeline/tracker.js";
import type { ClientRefusal } from "./client-refusal.js";
import type { LookupSchedule } from "./tx-lookup-schedule.js";

/** The most registered transactions that may wait for a block. */
const MOST_UNSEEN = { user: 20, key: 200 };
/** For how long a transaction is looked for, at most. Once it has expired, it can be registered afresh. */
const TRACKED_MS = 30 * 60_000;
/** The time after that for one last request. If the budget has none to spare, it expires without. */
const LAST_ASK_MS = 10 * 60_000;

export interface TxStatus {
  readonly hash: string;
  readonly state: Exclude<IntentState, "draft">;
  readonly failure?: Failure | undefined;
  readonly roundId?: string | undefined;
  readonly block?: BlockRef | undefined;
  /** What it did to ships, as read from the chain. */
  readonly events: readonly GameEvent[];
}

interface Parts extends Uses<"store" | "clock" | "txChanges" | "wallMs"> {
  readonly pendingView: PendingUtxoView;
  readonly tracker: Tracker;
  readonly transitions: IntentTransitions;
  readonly schedule: LookupSchedule;
  readonly keyOf: GroupOf;
  /** There is a transaction to poll for. */
  readonly onPending: () => void;
}

/**
 * The transactions that clients say they have sent, which the tracker looks for. Such a claim makes no intent pending, so
 * a false one blocks no ship, and nothing is built on it.
 */
export class RegisteredTxs {
  #polledTipHash = "";

  /** The payments whose inputs the node called spent, by themselves or by another. */
  readonly #contested = new Set<string>();

  constructor(private readonly parts: Parts) {}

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

  /** Calls back whenever its status may have changed. Returns a function that stops that. The listener must not throw. */
  listen(hash: string, listener: () => void): () => void {
    this.parts.txChanges.on(hash, listener);
    return () => this.parts.txChanges.off(hash, listener);
  }

  /** A refusal if the user, or their key, has too many registered transactions that no block holds. */
  whyFull({ id }: Account, hash: string): ClientRefusal | undefined {
    const { keyOf } = this.parts;
    const [unseen, keyId] = [this.#unseen().filter((one) => one.hash !== hash), keyOf(id)];
    if (unseen.filter(({ accountId }) => accountId === id).length >= MOST_UNSEEN.user)
      return { refused: "too-many-tracked", most: MOST_UNSEEN.user };
    const isKeyFull = unseen.filter(({ accountId }) => keyOf(accountId) === keyId).length >= MOST_UNSEEN.key;
    return isKeyFull ? { refused: "too-many-tracked", most: MOST_UNSEEN.key } : undefined;
  }

  /** Doing it twice changes nothing. `isTaken` says that the node has accepted it. */
  register(
    account: Account,
    hash: string,
    { upperSlot, isTaken = false }: { upperSlot?: number | undefined; isTaken?: boolean } = {},
  ): ClientRefusal | undefined {
    const { store } = this.parts;
    const state = this.status(hash)?.state;
    const known = store.intents.withTx(hash);
    // The account for which it was built takes over a stranger's registration.
    const isBuilders = !known.some(isSent) && known.some(({ accountId }) => accountId === account.id);
    const takesOver = isBuilders && store.registered.get(hash)?.accountId !== account.id;
    if ((state === "pending" && !takesOver) || state === "confirmed" || state === "settled") return undefined;
    const refusal = this.whyFull(account, hash);
    if (!refusal)
      this.#startTracking({ hash, accountId: account.id, upperSlot: upperSlot ?? known[0]?.tx?.upperSlot }, isTaken);
    return refusal;
  }

  /**
   * Tracks a payment whose inputs the node calls spent, until a block shows which transaction spent them. Its draft is
   * closed meanwhile.
   */
  contest({ accountId }: Intent, { hash, upperSlot }: IntentTx): void {
    if (accountId === undefined) return;
    this.#contested.add(hash);
    this.#startTracking({ hash, accountId, upperSlot }, false);
  }

  #startTracking(claim: Pick<RegisteredTx, "hash" | "accountId" | "upperSlot">, isReal: boolean): void {
    this.parts.schedule.begin(claim, isReal);
    this.#save({ ...claim, state: "pending", block: undefined });
    if (this.isAwaiting) this.parts.onPending();
  }

  /** What a poll costs at a new block. */
  get requests(): number {
    const unseen = this.#unseen();
    const due = this.parts.schedule.due(unseen, (one) => this.#isOver(one, this.parts.clock.tip));
    return due.length + Math.min(1, this.parts.store.registered.open().length - unseen.length);
  }

  get isAwaiting(): boolean {
    return this.#unseen().some((one) => this.parts.schedule.isEager(one));
  }

  /** Call it once the rounds have been read at this tip, so that a game's transaction is confirmed with its events. */
  async poll(tip: Tip, blockfrost: Blockfrost): Promise<void> {
    const { store, tracker, schedule, wallMs } = this.parts;
    const open = store.registered.open().filter((one) => !this.#hasIntent(one));
    const confirmed = tip.hash === this.#polledTipHash ? [] : open.filter(({ state }) => state === "confirmed");
    // These are asked for also at a tip that was polled before: one that was registered since may be in a block already.
    const pending = open.filter(({ state }) => state === "pending");
    await tracker.follow(
      confirmed.map((one) => this.#asConfirmed(one)),
      this.#due(pending, tip, blockfrost),
      tip,
      blockfrost,
    );
    this.#polledTipHash = tip.hash;
    const unseen = this.#unseen();
    for (const one of unseen) {
      if (wallMs() - one.changedMs >= TRACKED_MS + LAST_ASK_MS && !this.parts.schedule.isEager(one))
        this.#save({ ...one, state: "expired" });
    }
    schedule.keepOnly(unseen);
    for (const hash of this.#contested) if (!unseen.some((one) => one.hash === hash)) this.#contested.delete(hash);
  }

  #isOver({ upperSlot = Number.POSITIVE_INFINITY, changedMs }: RegisteredTx, tip: Tip): boolean {
    return tip.slot >= upperSlot || this.parts.wallMs() - changedMs >= TRACKED_MS;
  }

  /** Whether an intent holds its state by now, which then takes over. */
  #hasIntent(one: RegisteredTx): boolean {
    const { store } = this.parts;
    const intent = store.intents.withTx(one.hash).find(isSent);
    if (!intent) return false;
    if (one.state === "pending" && intent.accountId === one.accountId) this.parts.schedule.refund(one);
    // A rollback ends the intent of another client's transaction, and this record must then wait for it again.
    if (intent.tx || intent.state === "settled") store.registered.remove(one.hash);
    else if (one.state === "pending") this.#save({ ...one, state: "confirmed", block: this.status(one.hash)?.block });
    return true;
  }

  #asConfirmed(one: RegisteredTx): ConfirmedTx {
    return {
      hash: one.hash,
      height: one.block?.height ?? 0,
      blockHash: one.block?.hash ?? "",
      onFound: (block) => this.#save({ ...one, block }),
      onMissing: () => this.#save({ ...one, state: "pending", block: undefined }),
      onSettled: () => this.#save({ ...one, state: "settled" }),
    };
  }

  *#due(pending: readonly RegisteredTx[], tip: Tip, blockfrost: Blockfrost): Generator<FollowedTx> {
    const { schedule } = this.parts;
    for (const one of schedule.due(pending, (one) => this.#isOver(one, tip), tip.hash)) {
      if (!schedule.allows(one, tip.hash)) continue;
      yield {
        hash: one.hash,
        onFound: (block) => this.#confirm(one, block, tip),
        onMissing: async () => {
          if (this.#isOver(one, tip)) this.#save({ ...one, state: "expired" });
          else if (this.#contested.has(one.hash)) await this.#reopenIfOvertaken(one, blockfrost);
        },
      };
    }
  }

  #confirm(one: RegisteredTx, block: BlockRef, tip: Tip): void {
    const { store, pendingView, tracker } = this.parts;
    // The rounds have not been read that far.
    if (block.height > tip.height) return;
    // Whoever registered it, a client's payment has been made, and its draft must not be signed again.
    const known = store.intents.withTx(one.hash);
    // Its round is read only while something is eagerly awaited.
    if (
      !this.parts.schedule.isEager(one) &&
      known.some(({ roundId }) => roundId !== undefined) &&
      !known.some(isSent)
    ) {
      this.#startTracking(one, true);
      return;
    }
    const isPayment = ({ accountId, roundId }: Intent): boolean =>
      roundId === undefined &&
      accountId !== undefined &&
      (accountId === one.accountId || isApiUser(store.accounts.get(accountId)));
    const payments = known.some(isSent) ? [] : known.filter(isPayment);
    const built = payments.find(({ accountId }) => accountId === one.accountId) ?? payments[0];
    if (built?.tx) {
      tracker.confirmAt(pendingView.sent(built, built.tx), block);
      store.registered.remove(one.hash);
      this.parts.schedule.refund(one);
    } else this.#save({ ...one, state: "confirmed", block });
  }

  async #reopenIfOvertaken({ hash }: RegisteredTx, blockfrost: Blockfrost): Promise<void> {
    const { store, pendingView, transitions } = this.parts;
    const tx = store.intents.withTx(hash).find((intent) => intent.tx)?.tx;
    if (!tx || !(await isOvertaken(pendingView.effectOf(tx), blockfrost))) return;
    store.registered.remove(hash);
    transitions.announce(hash);
  }

  #unseen(): RegisteredTx[] {
    return this.parts.store.registered.open().filter(({ state }) => state === "pending");
  }

  #save(one: Omit<RegisteredTx, "changedMs">): void {
    const { store, transitions, wallMs } = this.parts;
    store.registered.put({ ...one, changedMs: wallMs() });
    transitions.announce(one.hash);
  }
}
