import type { BuiltAction } from "../../chain/actions/build.js";
import type { Setting } from "../../chain/actions/setting.js";
import type { Blockfrost } from "../../chain/blockfrost/blockfrost.js";
import type { Funds } from "../../chain/build/plan.js";
import { parseKeyAddress } from "../../chain/ledger/address.js";
import type { Network } from "../../chain/ledger/network.js";
import { splitRef } from "../../chain/ledger/utxo.js";
import type { Intent, IntentTx } from "../../store/intents.js";
import type { Store } from "../../store/store.js";
import type { DelegateWallet } from "../autopilot/delegate-wallet.js";
import type { Allowance } from "../clients/client-keys.js";
import type { ChainClock } from "../core/chain-clock.js";
import type { ChainDataCache } from "../core/chain-data-cache.js";
import type { Refusal } from "../core/refusal.js";
import type { Round, Rounds } from "../core/rounds.js";
import type { ChainSync } from "../following/chain-sync.js";
import type { IntentTransitions } from "./intent-transitions.js";
import type { PendingUtxoView } from "./pending-utxo-view.js";

const NETWORK_PROBES = 3;
const KEPT_PROBES = 10_000;

interface Parts {
  readonly network: Network;
  readonly store: Store;
  readonly blockfrost: Blockfrost;
  readonly chainData: ChainDataCache;
  readonly clock: ChainClock;
  readonly rounds: Rounds;
  readonly pendingView: PendingUtxoView;
  readonly chainSync: ChainSync;
  readonly transitions: IntentTransitions;
  readonly failures: Allowance;
  readonly delegate: DelegateWallet | undefined;
}

/** What every build shares. Await `prepare`, and nothing after it, so that the rest sees one state. */
export class BuildContextLoader {
  /** Transactions that are known to be on this network. */
  readonly #found = new Set<string>();

  constructor(private readonly parts: Parts) {}

  /** Asks the chain for all that building in this round needs. */
  async prepare(
    { roundId, accountId }: Pick<Intent, "roundId" | "accountId">,
    wallet: Funds,
  ): Promise<Refusal | undefined> {
    const { chainData, rounds, pendingView, chainSync } = this.parts;
    const stranger = await this.#checkNetwork(accountId, wallet);
    if (stranger) return stranger;
    await chainSync.freshen(roundId);
    await chainData.refresh();
    const round = rounds.find(roundId);
    const objects = round ? pendingView.objects(round) : [];
    if (round && objects.length > 0) await chainData.learnScripts(round.manifest, objects);
    return undefined;
  }

  /** With `inline`, the scripts travel in the transaction, and it does not matter if their outputs are spent. */
  setting(round: Round, windowMs: number, { inline = false } = {}): Setting {
    const { chainData, clock, pendingView, delegate } = this.parts;
    const objects = pendingView.objects(round);
    const scripts = chainData.sources(round.manifest, inline ? [] : objects);
    return {
      ...round,
      scripts,
      objects,
      parameters: chainData.parameters,
      deadlineMs: clock.nowMs + windowMs,
      delegate: delegate?.hash,
    };
  }

  /** Makes this the intent's transaction, in place of any earlier one. `objects` are the outputs that others may spend too. */
  keep(
    intent: Intent,
    { hash, cbor, signers, upperSlot, cost }: BuiltAction,
    wallet: Funds,
    objects: readonly string[],
  ): IntentTx {
    const addresses = new Set([wallet.changeAddress, ...wallet.utxos.map(({ address }) => address)]);
    const signerAddress = [...addresses].find((address) =>
      signers.includes(parseKeyAddress(address)?.paymentKey ?? ""),
    );
    if (!signerAddress) throw new Error("A transaction was built that none of the wallet's keys signs.");
    const needs = this.parts.pendingView.effectOf({ hash, cbor }).spent.filter((ref) => objects.includes(ref));
    const tx: IntentTx = { hash, cbor, signers, upperSlot, cost, signerAddress, needs, standing: "unsent", sentMs: 0 };
    this.parts.transitions.apply(intent, { state: "built", tx });
    return tx;
  }

  /** All test networks share one network id, so only the wallet's outputs can tell them apart. */
  async #checkNetwork(accountId: number | undefined, { utxos }: Funds): Promise<Refusal | undefined> {
    const { network, store, blockfrost, failures } = this.parts;
    const hashes = [...new Set(utxos.map(({ ref }) => splitRef(ref).txHash))];
    const isKnown = (hash: string): boolean => this.#found.has(hash) || store.intents.withTx(hash).length > 0;
    if (network.name === "mainnet" || hashes.length === 0 || hashes.some(isKnown)) return undefined;
    if (failures.waitMs(accountId) > 0) return { refused: "too-many-failures" };

    let found: string | undefined;
    for (const hash of hashes.slice(0, NETWORK_PROBES)) if (!found && (await blockfrost.hasTx(hash))) found = hash;
    // Only now, so that an outage is held against nobody.
    if (blockfrost.budget.isLimited) failures.allows(accountId);
    if (!found) return { refused: "wrong-network", network: network.name };
    if (this.#found.size >= KEPT_PROBES) this.#found.clear();
    this.#found.add(found);
    return undefined;
  }
}
