import { buildAction } from "../chain/actions/build.js";
import { parseKeyAddress } from "../chain/address.js";
import type { Blockfrost } from "../chain/blockfrost.js";
import type { Funds } from "../chain/build/plan.js";
import type { Network } from "../chain/network.js";
import { boardOf, readObjects } from "../chain/objects.js";
import { afterTxs, effectOf, type TxEffect } from "../chain/transaction.js";
import { splitRef } from "../chain/utxo.js";
import { isRefusal } from "../game/refusal.js";
import type { Intent, IntentTx } from "../store/intents.js";
import type { Store } from "../store/store.js";
import type { ChainClock } from "./chain-clock.js";
import type { ChainFacts } from "./chain-facts.js";
import type { Drafts } from "./drafts.js";
import type { Follower } from "./follower.js";
import type { Refusal } from "./refusal.js";
import type { Rounds } from "./rounds.js";
import type { Transitions } from "./transitions.js";

/** For how long after a block a wallet may still list the outputs that it spent. */
const WALLET_LAG_MS = 120_000;
const NETWORK_PROBES = 3;

interface Parts {
  readonly network: Network;
  readonly store: Store;
  readonly blockfrost: Blockfrost;
  readonly facts: ChainFacts;
  readonly clock: ChainClock;
  readonly rounds: Rounds;
  readonly drafts: Drafts;
  readonly follower: Follower;
  readonly transitions: Transitions;
  readonly wallMs: () => number;
}

const effectsOf = (intents: readonly Intent[]): TxEffect[] =>
  intents.flatMap(({ tx }) => (tx ? effectOf(tx.cbor) : []));

/** Turns a draft into a transaction, at the moment when the wallet is there. */
export class Builder {
  constructor(private readonly parts: Parts) {}

  /**
   * `windowMs` is the time allowed for signing and landing. A new or moved ship cannot act until it has passed, so keep
   * it tight. Building again replaces the earlier transaction.
   */
  async build(intentId: number, wallet: Funds, windowMs: number): Promise<IntentTx | Refusal> {
    const { network, store, facts, clock, rounds, drafts, follower, transitions, wallMs } = this.parts;
    const asked = drafts.find(intentId);
    if (!asked) return { refused: "link-expired" };
    const closed = drafts.closed(asked);
    if (closed) return closed;
    if (await this.#isOfAnotherNetwork(wallet)) return { refused: "wrong-network", network: network.name };

    await follower.sync();
    const round = rounds.get(asked.roundId);
    const parameters = await facts.parameters();
    // From the end on, the moderator may take the reference scripts back at any moment.
    const scripts = await facts.scripts(round.manifest, clock.nowMs + windowMs > round.terms.endMs);

    // Nothing is awaited from here on, so all of it sees one state.
    const intent = drafts.find(intentId) ?? asked;
    const pending = effectsOf(store.intents.inState("pending"));
    const onChain = rounds.objects(round).map(({ utxo }) => utxo);
    const objects = readObjects(
      round.manifest,
      afterTxs(onChain, pending, () => true),
    );
    const review = drafts.review(intent, boardOf(objects));
    if (isRefusal(review)) return review;

    const own = new Set([wallet.changeAddress, ...wallet.utxos.map(({ address }) => address)]);
    const recent = effectsOf(store.intents.inState("confirmed", wallMs() - WALLET_LAG_MS));
    const funds = {
      ...wallet,
      utxos: afterTxs(wallet.utxos, [...recent, ...pending], ({ address }) => own.has(address)),
    };
    const setting = { ...round, scripts, objects, parameters, deadlineMs: clock.nowMs + windowMs };
    const built = buildAction(setting, review.legal, funds, clock.tip.slot);
    if (isRefusal(built)) return built;

    const { hash, cbor, signers, upperSlot, cost } = built;
    const signerAddress = [...own].find((address) => signers.includes(parseKeyAddress(address)?.paymentKey ?? ""));
    if (!signerAddress) throw new Error("A transaction was built that none of the wallet's keys signs.");
    const tx = { hash, cbor, signers, upperSlot, cost, signerAddress, accepted: false };
    transitions.apply(intent, { state: "built", tx });
    return tx;
  }

  /** All test networks share one network id, so only the wallet's outputs can tell them apart. */
  async #isOfAnotherNetwork({ utxos }: Funds): Promise<boolean> {
    const { network, store, blockfrost } = this.parts;
    const hashes = [...new Set(utxos.map(({ ref }) => splitRef(ref).txHash))].slice(0, NETWORK_PROBES);
    if (network.name === "mainnet" || hashes.length === 0) return false;
    for (const hash of hashes) {
      if (store.intents.withTx(hash).length > 0 || (await blockfrost.hasTx(hash))) return false;
    }
    return true;
  }
}
