import type { BuiltAction } from "../chain/actions/build.js";
import type { Setting } from "../chain/actions/setting.js";
import { parseKeyAddress } from "../chain/address.js";
import type { Blockfrost } from "../chain/blockfrost.js";
import type { Funds } from "../chain/build/plan.js";
import type { Network } from "../chain/network.js";
import { splitRef } from "../chain/utxo.js";
import type { Intent, IntentTx } from "../store/intents.js";
import type { Store } from "../store/store.js";
import type { ChainClock } from "./chain-clock.js";
import type { ChainFacts } from "./chain-facts.js";
import type { Follower } from "./follower.js";
import type { Outlook } from "./outlook.js";
import type { Refusal } from "./refusal.js";
import type { Round, Rounds } from "./rounds.js";
import type { Transitions } from "./transitions.js";

const NETWORK_PROBES = 3;

interface Parts {
  readonly network: Network;
  readonly store: Store;
  readonly blockfrost: Blockfrost;
  readonly facts: ChainFacts;
  readonly clock: ChainClock;
  readonly rounds: Rounds;
  readonly outlook: Outlook;
  readonly follower: Follower;
  readonly transitions: Transitions;
}

/** What every build shares. Await `prepare`, and nothing after it, so that the rest sees one state. */
export class Workbench {
  constructor(private readonly parts: Parts) {}

  /** Asks the chain for all that building in this round needs. */
  async prepare(roundId: string, wallet: Funds): Promise<Refusal | undefined> {
    const { network, facts, rounds, outlook, follower } = this.parts;
    if (await this.#isOfAnotherNetwork(wallet)) return { refused: "wrong-network", network: network.name };
    await follower.sync();
    await facts.refresh();
    const round = rounds.find(roundId);
    const objects = round ? outlook.objects(round) : [];
    if (round && objects.length > 0) await facts.learnScripts(round.manifest, objects);
    return undefined;
  }

  /** With `inline`, the scripts travel in the transaction, and it does not matter if their outputs are spent. */
  setting(round: Round, windowMs: number, { inline = false } = {}): Setting {
    const { facts, clock, outlook } = this.parts;
    const objects = outlook.objects(round);
    const scripts = facts.sources(round.manifest, inline ? [] : objects);
    return { ...round, scripts, objects, parameters: facts.parameters, deadlineMs: clock.nowMs + windowMs };
  }

  /** Makes this the intent's transaction, in place of any earlier one. */
  keep(intent: Intent, { hash, cbor, signers, upperSlot, cost }: BuiltAction, wallet: Funds): IntentTx {
    const addresses = new Set([wallet.changeAddress, ...wallet.utxos.map(({ address }) => address)]);
    const signerAddress = [...addresses].find((address) =>
      signers.includes(parseKeyAddress(address)?.paymentKey ?? ""),
    );
    if (!signerAddress) throw new Error("A transaction was built that none of the wallet's keys signs.");
    const tx = { hash, cbor, signers, upperSlot, cost, signerAddress, accepted: false };
    this.parts.transitions.apply(intent, { state: "built", tx });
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
