import { type BuiltAction, buildBatch, buildPlan } from "../../chain/actions/build.js";
import { planClose } from "../../chain/actions/close.js";
import { planAdmit } from "../../chain/actions/tournament.js";
import type { Blockfrost } from "../../chain/blockfrost/blockfrost.js";
import { spendable } from "../../chain/build/complete.js";
import type { Funds } from "../../chain/build/plan.js";
import type { Blueprint } from "../../chain/deploy/blueprint.js";
import { CLOSED_PER_TX } from "../../chain/deploy/estimate.js";
import { ownEdition } from "../../chain/deploy/own-edition.js";
import { manifestOf, PELLETS_PER_TX, planFounding, planPlacing } from "../../chain/deploy/steps.js";
import { parseKeyAddress } from "../../chain/ledger/address.js";
import { type Network, slotAt } from "../../chain/ledger/network.js";
import { splitRef } from "../../chain/ledger/utxo.js";
import { lovelaceOf, negate, sum, tokensOf, valueFrom } from "../../chain/ledger/value.js";
import { LOVELACE_PER_ADA } from "../../game/money.js";
import { isRefusal } from "../../game/refusal.js";
import type { StoredChore } from "../../store/chores.js";
import type { Intent, IntentTx } from "../../store/intents.js";
import type { Store } from "../../store/store.js";
import type { ChainClock } from "../following/chain-clock.js";
import type { Recorder } from "../following/recorder.js";
import type { Refusal } from "../refusal.js";
import type { Rounds } from "../rounds.js";
import type { ChainFacts } from "../signing/chain-facts.js";
import type { Drafts } from "../signing/drafts.js";
import type { Outlook } from "../signing/outlook.js";
import type { Submitter } from "../signing/submitter.js";
import type { Workbench } from "../signing/workbench.js";
import type { Transitions } from "../transitions.js";
import type { Chores, Work } from "./chores.js";

/** To sign and land one transaction. No ship waits it out, so it can be generous. */
export const CHORE_WINDOW_MS = 10 * 60_000;
/** For the change, for collateral, and for the estimate's error. */
const SPARE_LOVELACE = 5n * LOVELACE_PER_ADA;

type Deploying = Extract<Work, { type: "deploy" }>;

interface Parts {
  readonly network: Network;
  readonly blueprint: Blueprint;
  readonly store: Store;
  readonly facts: ChainFacts;
  readonly clock: ChainClock;
  readonly rounds: Rounds;
  readonly outlook: Outlook;
  readonly chores: Chores;
  readonly blockfrost: Blockfrost;
  readonly recorder: Recorder;
  readonly drafts: Drafts;
  readonly workbench: Workbench;
  readonly submitter: Submitter;
  readonly transitions: Transitions;
  readonly wallMs: () => number;
}

/** Why the wallet could not see the whole deployment through. It is asked first, so that none stalls half-way. */
function shortfall({ estimate, pellets }: Deploying, funds: Funds): Refusal | undefined {
  const held = sum(...spendable(funds).utxos.map(({ value }) => value));
  const prizes = valueFrom(
    pellets.flatMap((pellet) => pellet.prizes.map(({ unit, amount }) => [unit, amount] as const)),
  );
  const [unit, missing = 0n] = [...tokensOf(sum(prizes, negate(held)))].find(([, amount]) => amount > 0n) ?? [];
  if (unit !== undefined) return { refused: "missing-token", unit, missing };
  const neededLovelace = estimate.feeLovelace + estimate.depositLovelace + estimate.potLovelace + SPARE_LOVELACE;
  const hasLovelace = lovelaceOf(held);
  return hasLovelace < neededLovelace ? { refused: "too-little-ada", hasLovelace, neededLovelace } : undefined;
}

/** Builds and submits a chore's transactions, one at a time, each on top of those that are still pending. */
export class ChoreBuilder {
  constructor(private readonly parts: Parts) {}

  async build(chore: StoredChore, wallet: Funds): Promise<IntentTx | Refusal> {
    const { store, outlook, chores, drafts, workbench } = this.parts;
    await this.#findLostFounding(chore.roundId);
    const unfit = await workbench.prepare(chore, wallet);
    if (unfit) return unfit;
    // Its plan may have been replaced meanwhile.
    if (!chores.find(chore.id)) return { refused: "link-expired" };
    // Doing a step again while the first try might land could pay twice, or lose the round's manifest.
    const doubted = outlook.inDoubt(chore.roundId);
    if (doubted?.choreId !== undefined) return { refused: "busy", action: doubted.action };
    const { work } = chores.progress(chore);
    if (isRefusal(work)) return work;
    return store.atomically(() => {
      const built = this.#next(work, outlook.funds(wallet));
      if (isRefusal(built)) return built;
      const intent = this.#soleIntent(chore);
      return workbench.keep(intent, built, wallet, drafts.spendableBy(intent));
    });
  }

  /** As `Submitter.submit`, for the transaction that was built last. */
  async submit(chore: StoredChore, hash: string, witnessSet: string): Promise<Refusal | undefined> {
    const { store, rounds, submitter } = this.parts;
    const intent = store.intents.withTx(hash).find(({ choreId }) => choreId === chore.id);
    if (!intent) return { refused: "stale-build", cause: "overtaken" };
    const refusal = await submitter.submit(intent.id, hash, witnessSet);
    const creator = rounds.find(chore.roundId)?.manifest.origin?.moderator;
    const isCreators = refusal?.refused === "missing-signature" && intent.tx?.signers.some((key) => key === creator);
    return isCreators ? { refused: "not-the-creator" } : refusal;
  }

  /** Founding again replaces the manifest, without which an earlier founding's deposit could never be taken back. */
  async #findLostFounding(roundId: string): Promise<void> {
    const { store, blockfrost, rounds, recorder } = this.parts;
    const round = rounds.find(roundId);
    const hash = round && splitRef(round.manifest.scripts.pot.reference).txHash;
    const wasLost = hash && store.intents.withTx(hash).some(({ failure }) => failure && failure !== "unsigned");
    const founding = wasLost ? await blockfrost.tx(hash) : undefined;
    if (founding && round && rounds.find(roundId) === round) recorder.confirmed(round, founding);
  }

  #next(work: Work, funds: Funds): BuiltAction | Refusal {
    if (work.type === "deploy" && !work.isFounded) return shortfall(work, funds) ?? this.#found(work, funds);
    const setting = this.parts.workbench.setting(this.parts.rounds.get(work.plan.roundId), CHORE_WINDOW_MS);
    switch (work.type) {
      case "deploy":
        return buildBatch(setting, funds, PELLETS_PER_TX, (most) =>
          planPlacing(setting, work.pellets, most, work.plan.potLovelace, funds),
        );
      case "admit":
        // Evenly, so that the last transaction is not left with a few.
        return buildBatch(setting, funds, Math.ceil(work.entries.length / work.txs), (most) =>
          planAdmit(setting, work.pot, work.entries.slice(0, most)),
        );
      case "close":
        return buildBatch(setting, funds, CLOSED_PER_TX, (most) => planClose(setting, most));
    }
  }

  /** The round's scripts depend on the output that this spends, so its manifest is known only now. */
  #found({ plan, pellets }: Deploying, funds: Funds): BuiltAction | Refusal {
    const { network, blueprint, facts, clock, rounds } = this.parts;
    const [seed] = spendable(funds).utxos.toSorted(
      (a, b) => a.value.size - b.value.size || Number(lovelaceOf(b.value) - lovelaceOf(a.value)),
    );
    const moderator = seed && parseKeyAddress(seed.address)?.paymentKey;
    if (!seed || !moderator) return { refused: "bad-wallet" };

    const setup = { ...plan.terms, name: plan.name, network, potLovelace: plan.potLovelace, pellets, moderator, seed };
    const edition = ownEdition(blueprint, setup);
    const upperSlot = slotAt(network, Math.min(clock.nowMs + CHORE_WINDOW_MS, setup.startMs));
    const built = buildPlan(
      network,
      facts.parameters,
      planFounding(facts.parameters, edition, setup, upperSlot),
      funds,
    );
    if (!isRefusal(built)) rounds.put(plan.roundId, manifestOf(edition, setup, built.hash));
    return built;
  }

  /** Two links could each build the same step from different coins, so only the latest build in a round can be sent. */
  #soleIntent({ id, type, roundId, accountId, channelId }: StoredChore): Intent {
    const { store, transitions, wallMs } = this.parts;
    const unsigned = store.intents.ofChores(roundId).filter(({ state }) => state === "draft" || state === "built");
    for (const other of unsigned) {
      if (other.choreId !== id && other.state === "built") transitions.apply(other, { state: "draft" });
    }
    return (
      unsigned.find(({ choreId }) => choreId === id) ??
      store.intents.add({
        roundId,
        accountId,
        channelId,
        choreId: id,
        action: { type },
        txHash: undefined,
        createdMs: wallMs(),
      })
    );
  }
}
