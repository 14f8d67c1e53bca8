import type { Logger } from "pino";
import type { Blockfrost, Rejection } from "../../chain/blockfrost/blockfrost.js";
import { ifUnreachable } from "../../chain/blockfrost/unreachable.js";
import { parseKeyAddress } from "../../chain/ledger/address.js";
import { type Network, slotStartMs } from "../../chain/ledger/network.js";
import { addWitnesses } from "../../chain/ledger/witnesses.js";
import { Recent } from "../../game/recent.js";
import { isRefusal } from "../../game/refusal.js";
import { isApiUser } from "../../store/accounts.js";
import { type Intent, type IntentTx, isSent } from "../../store/intents.js";
import type { Store } from "../../store/store.js";
import type { Allowance } from "../clients/client-keys.js";
import type { Tracker } from "../clients/registered-transactions.js";
import type { UnsentBuilds } from "../clients/unsent-builds.js";
import type { ChainClock } from "../core/chain-clock.js";
import type { ChainDataCache } from "../core/chain-data-cache.js";
import type { Refusal } from "../core/refusal.js";
import type { WalletLinks } from "../people/wallet-links.js";
import type { Drafts } from "./drafts.js";
import type { IntentTransitions } from "./intent-transitions.js";
import type { LostTransactions } from "./lost-transactions.js";
import type { NodeSender } from "./node-sender.js";
import type { PendingUtxoView, Sent } from "./pending-utxo-view.js";
import type { SigningQueues } from "./signing-queues.js";
import { isOvertaken, mayBeItsOwnDoing } from "./spent-inputs.js";

interface Parts {
  readonly network: Network;
  readonly store: Store;
  readonly blockfrost: Blockfrost;
  readonly sender: NodeSender;
  readonly tracker: Tracker;
  readonly unsent: UnsentBuilds;
  readonly chainData: ChainDataCache;
  readonly clock: ChainClock;
  readonly lostTxs: LostTransactions;
  readonly pendingView: PendingUtxoView;
  readonly drafts: Drafts;
  readonly turns: SigningQueues;
  readonly wallets: WalletLinks;
  readonly transitions: IntentTransitions;
  /** Intents on their first way to the node. Its answer decides their fate, so nothing else may meanwhile. */
  readonly sending: Set<number>;
  /** Each account's tries that cost requests and bring nothing to the chain. */
  readonly failures: Allowance;
  readonly log: Logger;
}

const CAUSES = { "inputs-spent": "overtaken", "out-of-time": "timed-out", "old-parameters": "old-parameters" } as const;

const KEPT_OFFERS = 10_000;

/** It spends nothing shared, so a second one could land beside it. A chore's link takes up only what is left. */
const isPayment = ({ jobId }: Intent, { needs }: IntentTx): boolean => jobId === undefined && needs.length === 0;

/** Takes a wallet's signatures to the chain. */
export class Submitter {
  /** So that the same signature, sent twice, gets the same answer twice. */
  readonly #underWay = new Map<string, Promise<Refusal | undefined>>();
  readonly #offered = new Recent<Promise<unknown>>(KEPT_OFFERS);

  constructor(
    private readonly parts: Parts,
    private readonly onPending: () => void,
  ) {}

  /** `hash` names the transaction that was signed. Sending it twice is harmless. Gives nothing once it is on its way. */
  submit(intentId: number, hash: string, witnessSet: string): Promise<Refusal | undefined> {
    const key = `${intentId} ${hash}`;
    const answer =
      this.#underWay.get(key) ?? this.#submit(intentId, hash, witnessSet).finally(() => this.#underWay.delete(key));
    this.#underWay.set(key, answer);
    return answer;
  }

  async #submit(intentId: number, hash: string, witnessSet: string): Promise<Refusal | undefined> {
    const { network, store, clock, drafts, turns, transitions, failures } = this.parts;
    const intent = store.intents.get(intentId);
    if (!intent || intent.state === "failed" || intent.state === "expired") return { refused: "link-expired" };
    if (isSent(intent)) return intent.txHash === hash ? undefined : { refused: "already-signed" };
    if (drafts.isRegistered(intent)) return this.#submitRegistered(intent, hash, witnessSet);
    if (intent.state !== "built" || intent.tx?.hash !== hash || store.intents.withTx(hash).some(isSent)) {
      return { refused: "stale-build", cause: "overtaken" };
    }
    const witnessed = addWitnesses(intent.tx, witnessSet);
    if (isRefusal(witnessed)) return witnessed;
    const fromSlot = intent.action.type === "transfer" ? (intent.action.fromSlot ?? 0) : 0;
    // The node judges a transaction by the slot after its tip. The signature stays good for later.
    if (fromSlot > clock.tip.slot + 1) return { refused: "not-valid-yet", fromMs: slotStartMs(network, fromSlot) };

    const claim = drafts.claimOf(intent);
    let refusal = (claim && turns.beginSending(claim)) ?? this.#doomOf(intent, intent.tx);
    try {
      if (refusal) transitions.apply(intent, { state: "draft" });
      else if (failures.waitMs(intent.accountId) > 0) refusal = { refused: "too-many-failures" };
      else refusal = await this.#send(intent, { ...intent.tx, cbor: witnessed.signed });
    } finally {
      // Not before the node's answer, or the next in line might sign on top of a transaction that it turns away.
      turns.leave(intentId, { isSent: true, isTaken: !refusal });
    }
    if (claim && refusal?.refused === "stale-build") turns.favour(claim);
    return refusal;
  }

  /** It is being looked for, so nothing that the node says changes the answer. It is offered once, in case its wallet failed to. */
  async #submitRegistered(
    { state, tx, accountId }: Intent,
    hash: string,
    witnessSet: string,
  ): Promise<Refusal | undefined> {
    if (tx?.hash !== hash) return { refused: "already-signed" };
    const witnessed = state === "built" ? addWitnesses(tx, witnessSet) : undefined;
    if (witnessed && !isRefusal(witnessed) && this.parts.failures.waitMs(accountId) === 0)
      await this.#offered.of(hash, () => this.#offerOnce(accountId, witnessed.signed));
    return undefined;
  }

  async #offerOnce(accountId: number | undefined, cbor: string): Promise<void> {
    const { blockfrost, failures } = this.parts;
    const rejection = await blockfrost.submit(cbor).catch(ifUnreachable(undefined));
    if (rejection && rejection.rejected !== "inputs-spent") failures.allows(accountId);
  }

  /** Why the node would refuse it, as far as that can be told without asking. */
  #doomOf(intent: Intent, tx: IntentTx): Refusal | undefined {
    const { clock, drafts } = this.parts;
    const { needs, upperSlot } = tx;
    // Its wallet may have sent a payment in time, and only the chain knows.
    if (clock.tip.slot >= upperSlot && !isPayment(intent, tx)) return { refused: "stale-build", cause: "timed-out" };
    const there = drafts.spendableBy(intent);
    // A start spends nothing shared, so the node would take a second one.
    const isSecondStart = intent.action.type === "adventure" && needs.length < there.length;
    if (isSecondStart) return { refused: "adventure", why: "started" };
    return needs.every((ref) => there.includes(ref)) ? undefined : { refused: "stale-build", cause: "overtaken" };
  }

  async #send(built: Intent, tx: IntentTx): Promise<Refusal | undefined> {
    const { store, sender, pendingView, lostTxs, transitions, sending, failures, tracker, unsent } = this.parts;
    // Stored before it is sent, so that no transaction of ours is ever on the chain without a record.
    const intent = store.atomically(() => {
      this.#linkFirstWallet(built, tx);
      return transitions.apply(built, { state: "pending", tx });
    });
    if (!intent) return { refused: "already-signed" };
    this.onPending();

    sending.add(intent.id);
    try {
      const rejection = await sender.send(pendingView.sent(intent, tx));
      if (rejection) failures.allows(intent.accountId);
      else failures.forgive(intent.accountId);
      if (rejection && !(await this.#mayStillLand(intent, tx, rejection))) return this.#turnAway(intent, rejection);
      if (rejection) {
        // Not left pending, or made-up inputs would be built on, sent again and asked after for as long as it is valid.
        store.atomically(() => {
          tracker.contest(intent, tx);
          transitions.apply(intent, { state: "draft" });
        });
      } else {
        lostTxs.redone(intent);
        unsent.remove(intent.id);
      }
      return undefined;
    } finally {
      sending.delete(intent.id);
    }
  }

  /** Whether a payment that the node has turned away may be on its way all the same, from its own wallet. */
  async #mayStillLand(intent: Intent, tx: IntentTx, rejection: Rejection): Promise<boolean> {
    const { blockfrost, clock, pendingView, wallets } = this.parts;
    // The signing page never has a wallet send. A player must hear at once that the payment was not taken.
    if (intent.accountId === undefined || !isApiUser(wallets.account(intent.accountId))) return false;
    const effect = pendingView.effectOf(tx);
    if (!isPayment(intent, tx) || !mayBeItsOwnDoing(rejection, effect) || clock.tip.slot >= tx.upperSlot) return false;
    const isRival = ({ tx: other, effect: { spent } }: Sent): boolean =>
      other.hash !== tx.hash && other.standing === "taken" && spent.some((ref) => effect.spent.includes(ref));
    return !pendingView.pending().some(isRival) && !(await isOvertaken(effect, blockfrost).catch(ifUnreachable(false)));
  }

  #turnAway(intent: Intent, { rejected, detail }: Rejection): Refusal | undefined {
    const { chainData, transitions, log } = this.parts;
    if (rejected === "invalid" || rejected === "old-parameters") chainData.doubt();
    if (rejected === "invalid") {
      log.error({ tx: intent.txHash, detail }, "The node rejected a transaction");
      return transitions.apply(intent, { state: "failed", failure: "rejected" }) && { refused: "rejected" };
    }
    return transitions.apply(intent, { state: "draft" }) && { refused: "stale-build", cause: CAUSES[rejected] };
  }

  /** A player's first signature links the wallet, so that playing needs no set-up. */
  #linkFirstWallet({ accountId, isFlown }: Intent, { signerAddress }: IntentTx): void {
    const { wallets } = this.parts;
    const account = accountId === undefined || isFlown ? undefined : wallets.account(accountId);
    const key = parseKeyAddress(signerAddress)?.paymentKey;
    if (account && !account.wallet && key) wallets.claim(account, { key, address: signerAddress });
  }
}
