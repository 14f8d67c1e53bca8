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
import type { Intent, IntentTx } from "../../store/intents.js";
import type { ModeratorJob } from "../../store/moderator-jobs.js";
import type { Store } from "../../store/store.js";
import type { ChainClock } from "../core/chain-clock.js";
import type { ChainDataCache } from "../core/chain-data-cache.js";
import type { Refusal } from "../core/refusal.js";
import type { Rounds } from "../core/rounds.js";
import type { TxRecorder } from "../following/tx-recorder.js";
import type { BuildContextLoader } from "../pipeline/build-context-loader.js";
import type { Drafts } from "../pipeline/drafts.js";
import type { IntentTransitions } from "../pipeline/intent-transitions.js";
import type { PendingUtxoView } from "../pipeline/pending-utxo-view.js";
import type { Submitter } from "../pipeline/submitter.js";
import type { ModeratorJobs, RemainingWork } from "./moderator-jobs.js";

/** To sign and land one transaction. No ship waits it out, so it can be generous. */
export const JOB_WINDOW_MS = 10 * 60_000;
/** For the change, for collateral, and for the estimate's error. */
const SPARE_LOVELACE = 5n * LOVELACE_PER_ADA;

type Deploying = Extract<RemainingWork, { type: "deploy" }>;

interface Parts {
  readonly network: Network;
  readonly blueprint: Blueprint;
  readonly store: Store;
  readonly chainData: ChainDataCache;
  readonly clock: ChainClock;
  readonly rounds: Rounds;
  readonly pendingView: PendingUtxoView;
  readonly jobs: ModeratorJobs;
  readonly blockfrost: Blockfrost;
  readonly recorder: TxRecorder;
  readonly drafts: Drafts;
  readonly contexts: BuildContextLoader;
  readonly submitter: Submitter;
  readonly transitions: IntentTransitions;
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

  async build(job: ModeratorJob, wallet: Funds): Promise<IntentTx | Refusal> {
    const { store, pendingView, jobs, drafts, contexts } = this.parts;
    await this.#findLostFounding(job.roundId);
    const unfit = await contexts.prepare(job, wallet);
    if (unfit) return unfit;
    // Its plan may have been replaced meanwhile.
    if (!jobs.find(job.id)) return { refused: "link-expired" };
    // Doing a step again while the first try might land could pay twice, or lose the round's manifest.
    const doubted = pendingView.inDoubt(job.roundId);
    if (doubted?.jobId !== undefined) return { refused: "busy", action: doubted.action };
    const { work } = jobs.progress(job);
    if (isRefusal(work)) return work;
    return store.atomically(() => {
      const built = this.#next(work, pendingView.funds(wallet));
      if (isRefusal(built)) return built;
      const intent = this.#soleIntent(job);
      return contexts.keep(intent, built, wallet, drafts.spendableBy(intent));
    });
  }

  /** As `Submitter.submit`, for the transaction that was built last. */
  async submit(job: ModeratorJob, hash: string, witnessSet: string): Promise<Refusal | undefined> {
    const { store, rounds, submitter } = this.parts;
    const intent = store.intents.withTx(hash).find(({ jobId }) => jobId === job.id);
    if (!intent) return { refused: "stale-build", cause: "overtaken" };
    const refusal = await submitter.submit(intent.id, hash, witnessSet);
    const creator = rounds.find(job.roundId)?.manifest.origin?.moderator;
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

  #next(work: RemainingWork, funds: Funds): BuiltAction | Refusal {
    if (work.type === "deploy" && !work.isFounded) return shortfall(work, funds) ?? this.#found(work, funds);
    const setting = this.parts.contexts.setting(this.parts.rounds.get(work.plan.roundId), JOB_WINDOW_MS);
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
    const { network, blueprint, chainData, clock, rounds } = this.parts;
    const [seed] = spendable(funds).utxos.toSorted(
      (a, b) => a.value.size - b.value.size || Number(lovelaceOf(b.value) - lovelaceOf(a.value)),
    );
    const moderator = seed && parseKeyAddress(seed.address)?.paymentKey;
    if (!seed || !moderator) return { refused: "bad-wallet" };

    const setup = { ...plan.terms, name: plan.name, network, potLovelace: plan.potLovelace, pellets, moderator, seed };
    const edition = ownEdition(blueprint, setup);
    const upperSlot = slotAt(network, Math.min(clock.nowMs + JOB_WINDOW_MS, setup.startMs));
    const built = buildPlan(
      network,
      chainData.parameters,
      planFounding(chainData.parameters, edition, setup, upperSlot),
      funds,
    );
    if (!isRefusal(built)) rounds.put(plan.roundId, manifestOf(edition, setup, built.hash));
    return built;
  }

  /** Two links could each build the same step from different coins, so only the latest build in a round can be sent. */
  #soleIntent({ id, type, roundId, accountId, channelId }: ModeratorJob): Intent {
    const { store, transitions, wallMs } = this.parts;
    const unsigned = store.intents.ofJobs(roundId).filter(({ state }) => state === "draft" || state === "built");
    for (const other of unsigned) {
      if (other.jobId !== id && other.state === "built") transitions.apply(other, { state: "draft" });
    }
    return (
      unsigned.find(({ jobId }) => jobId === id) ??
      store.intents.add({
        roundId,
        accountId,
        channelId,
        jobId: id,
        action: { type },
        txHash: undefined,
        createdMs: wallMs(),
      })
    );
  }
}
