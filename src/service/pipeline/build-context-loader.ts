import { LRUCache } from "lru-cache";
import type { BuildContext } from "../../chain/actions/build-context.js";
import type { Funds } from "../../chain/build/tx-plan.js";
import { isPrivate } from "../../chain/ledger/networks-and-slots.js";
import { splitRef, type Utxo } from "../../chain/ledger/utxo.js";
import type { Uses } from "../core/common-dependencies.js";
import type { Refusal } from "../core/refusal.js";
import type { Round } from "../core/round-views.js";
import type { RequestAllowance } from "../limits/chain-request-allowance.js";
import type { Draft, Kinds } from "./kind-interface.js";
import type { PendingUtxoView } from "./pending-utxo-view.js";

const NETWORK_PROBES = 3;
const KEPT_PROBES = 10_000;

interface Parts extends Uses<"network" | "store" | "blockfrost" | "clock" | "chainData" | "rounds" | "freshen"> {
  readonly kinds: Kinds;
  readonly pendingView: PendingUtxoView;
  readonly failures: RequestAllowance;
}

/** Reads from the chain all that a build needs. */
export class BuildContextLoader {
  /** Transactions that are known to be on this network. */
  readonly #onNetwork = new LRUCache<string, true>({ max: KEPT_PROBES });

  constructor(private readonly parts: Parts) {}

  /** Await nothing between this and the build, so that the build sees one state of the chain. */
  async load(draft: Draft, wallet: Funds): Promise<Refusal | undefined> {
    const { kinds, chainData, rounds, pendingView, freshen } = this.parts;
    const refusal = await this.#checkNetwork(draft.accountId, wallet);
    if (refusal) return refusal;
    await freshen(draft.roundId);
    await kinds.of(draft.action).refresh?.(draft);
    await chainData.refresh();
    const round = rounds.find(draft.roundId);
    const objects = round ? pendingView.objects(round) : [];
    if (round && objects.length > 0) await chainData.learnScripts(round.manifest, objects);
    return undefined;
  }

  /** After `load`. With `inline`, the scripts are put in the transaction, so their reference outputs are not needed. */
  forRound(round: Round, windowMs: number, { inline = false } = {}): BuildContext {
    const { chainData, clock, pendingView } = this.parts;
    const objects = pendingView.objects(round);
    const scripts = chainData.sources(round.manifest, inline ? [] : objects);
    return { ...round, scripts, objects, parameters: chainData.parameters, deadlineMs: clock.nowMs + windowMs };
  }

  /** All test networks share one network id, so only the wallet's outputs can tell them apart. */
  async #checkNetwork(accountId: number | undefined, { utxos }: Funds): Promise<Refusal | undefined> {
    const { network, store, blockfrost, failures } = this.parts;
    const hashes = [...new Set(utxos.map(({ ref }) => splitRef(ref).txHash))];
    const isKnown = (hash: string): boolean => this.#onNetwork.has(hash) || store.intents.withTx(hash).length > 0;
    if (network.name === "mainnet" || hashes.length === 0 || hashes.some(isKnown)) return undefined;
    if (failures.waitMs(accountId) > 0) return { refused: "too-many-failures" };
    let found: string | undefined;
    for (const hash of hashes.slice(0, NETWORK_PROBES)) if (!found && (await blockfrost.hasTx(hash))) found = hash;
    found ??= await this.#genesisHashOf(utxos);
    // Charged after the requests, so that an outage costs nobody a try.
    if (blockfrost.budget.isLimited) failures.allows(accountId);
    if (!found) return { refused: "wrong-network", network: network.name };
    this.#onNetwork.set(found, true);
    return undefined;
  }

  /** A private network's first wallets are funded by its genesis, so `/txs` does not know their outputs' hashes. */
  async #genesisHashOf([first]: readonly Utxo[]): Promise<string | undefined> {
    const { network, blockfrost } = this.parts;
    if (!first || !isPrivate(network)) return undefined;
    const listed = await blockfrost.utxosAt(first.address, 1);
    return listed.some(({ ref }) => ref === first.ref) ? splitRef(first.ref).txHash : undefined;
  }
}
