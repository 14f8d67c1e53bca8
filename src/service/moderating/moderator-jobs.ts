import type { TxCost } from "../../chain/actions/build-action-tx.js";
import { closable } from "../../chain/actions/close-round.js";
import type { Funds } from "../../chain/build/tx-plan.js";
import { unplaced } from "../../chain/deploy/deployment-plans.js";
import {
  admittingTxs,
  closingTxs,
  estimateAdmitting,
  estimateClosing,
  estimateDeploying,
  placingTxs,
} from "../../chain/deploy/estimate-job-costs.js";
import { afterGameTxs, boardOf, type GameObject, readObjects } from "../../chain/game-objects.js";
import { lovelaceOf, sum } from "../../chain/ledger/value.js";
import type { Placement, Pot } from "../../game/board-types.js";
import { isRefusal } from "../../game/refusal.js";
import { type Entry, entriesOf } from "../../game/tournament-admission-rules.js";
import type { ModeratorAction } from "../../schemas/moderator-actions.js";
import type { IntentTx } from "../../store/intents.js";
import { type Intent, isSent } from "../../store/intents.js";
import type { ModeratorJob } from "../../store/moderator-jobs.js";
import type { RoundPlan } from "../../store/round-plans.js";
import type { Uses } from "../core/common-dependencies.js";
import type { Player } from "../core/player.js";
import type { Refusal } from "../core/refusal.js";
import type { Builder, TxToSign } from "../pipeline/builder.js";
import type { IntentTransitions } from "../pipeline/intent-transitions.js";
import type { Draft } from "../pipeline/kind-interface.js";
import type { PendingUtxoView } from "../pipeline/pending-utxo-view.js";
import type { Submitter } from "../pipeline/submitter.js";

/** How long a job's link can be signed. A large board takes many signatures. */
const JOB_MS = 2 * 3_600_000;

/** What is left of a job, counting this bot's pending transactions as done. */
export type RemainingWork = { readonly plan: RoundPlan; readonly txs: number; readonly estimate: TxCost } & (
  | { readonly type: "deploy"; readonly isFounded: boolean; readonly pellets: readonly Placement[] }
  | { readonly type: "admit"; readonly pot: Pot; readonly entries: readonly Entry[] }
  | { readonly type: "close"; readonly wasOpened: boolean; readonly pellets: number }
);

export interface JobProgress {
  /** The job's transactions that are on their way or on the chain. A deployment counts those of earlier links too. */
  readonly sent: readonly Intent[];
  /** `nothing-to-do` once all is sent. */
  readonly work: RemainingWork | Refusal;
}

interface Parts extends Uses<"store" | "clock" | "chainData" | "rounds" | "wallMs"> {
  readonly pendingView: PendingUtxoView;
  readonly builder: Builder;
  readonly submitter: Submitter;
  readonly transitions: IntentTransitions;
}

/**
 * Deploying, admitting and closing. Each takes several transactions behind one link. A job keeps no count: its next action
 * is worked out from the chain and what is pending, so any link resumes it and nothing is paid twice.
 */
export class ModeratorJobs {
  constructor(private readonly parts: Parts) {}

  request({ account, channel }: Player, type: ModeratorAction["type"], plan: RoundPlan): ModeratorJob | Refusal {
    const work = this.#workOf(type, plan);
    if (isRefusal(work)) return work;
    const origin = { roundId: plan.roundId, accountId: account.id, channelId: channel.id };
    return this.parts.store.jobs.add({ ...origin, type, createdMs: this.parts.wallMs() });
  }

  find(id: number): ModeratorJob | undefined {
    return this.parts.store.jobs.get(id);
  }

  nameOf({ roundId }: ModeratorJob): string {
    return this.parts.store.plans.get(roundId)?.name ?? roundId;
  }

  leftMs({ createdMs }: ModeratorJob): number {
    return Math.max(0, createdMs + JOB_MS - this.parts.wallMs());
  }

  progress(job: ModeratorJob): JobProgress {
    const { store } = this.parts;
    const sent = store.intents
      .ofJobs(job.roundId)
      .filter(
        (intent) =>
          isSent(intent) && (job.type === "deploy" ? intent.action.type === "deploy" : intent.jobId === job.id),
      );
    const plan = store.plans.get(job.roundId);
    const work: RemainingWork | Refusal = plan ? this.#workOf(job.type, plan) : { refused: "link-expired" };
    return { sent, work: isRefusal(work) || this.leftMs(job) > 0 ? work : { refused: "link-expired" } };
  }

  /** The transaction that waits for a signature, if one has been built. */
  unsigned({ id, roundId }: ModeratorJob): Intent | undefined {
    return this.parts.store.intents.ofJobs(roundId).find((intent) => intent.jobId === id && intent.state === "built");
  }

  /** The units of the prizes that the moderator's wallet must still give. */
  tokensFor(job: ModeratorJob): string[] {
    const { work } = this.progress(job);
    if (isRefusal(work) || work.type !== "deploy") return [];
    return work.pellets.flatMap(({ prizes }) => prizes.map(({ unit }) => unit));
  }

  /** Builds the job's next action, on top of those that are still pending. */
  build(job: ModeratorJob, wallet: Funds): Promise<TxToSign | Refusal> {
    const { id: jobId, type, roundId, accountId, channelId } = job;
    const draft = { roundId, accountId, channelId, jobId, action: { type } };
    return this.parts.builder.buildFrom({ read: () => draft, intent: () => this.#soleIntent(roundId, draft) }, wallet);
  }

  /** As `Submitter.submit`, for the transaction that was built last. */
  async submit({ id }: ModeratorJob, hash: string, witnessSet: string): Promise<Refusal | undefined> {
    const { store, submitter } = this.parts;
    const intent = store.intents.withTx(hash).find(({ jobId }) => jobId === id);
    return intent ? submitter.submit(intent.id, hash, witnessSet) : { refused: "stale-build", cause: "overtaken" };
  }

  /** Whether nothing is left after this transaction. The estimate cannot tell, since a batch shrinks until it fits. */
  isFinishedBy({ type, roundId }: ModeratorJob, tx: IntentTx): boolean {
    const { rounds, pendingView } = this.parts;
    const round = rounds.get(roundId);
    const effect = { ...pendingView.effectOf(tx), needs: tx.needs };
    const after = afterGameTxs(pendingView.objects(round), [effect], (utxos) =>
      readObjects(round.manifest, utxos, round.layout),
    );
    if (type === "deploy") return boardOf(after).pot !== undefined;
    return (type === "admit" ? entriesOf(round.terms, boardOf(after)) : closable(after)).length === 0;
  }

  /** Two links could each build the same action from different coins, so only the latest build in a round can be sent. */
  #soleIntent(roundId: string, draft: Draft): Intent {
    const { store, transitions, wallMs } = this.parts;
    const unsigned = store.intents.ofJobs(roundId).filter(({ state }) => state === "draft" || state === "built");
    for (const other of unsigned) {
      if (other.jobId !== draft.jobId && other.state === "built") transitions.apply(other, { state: "draft" });
    }
    const own = unsigned.find(({ jobId }) => jobId === draft.jobId);
    return own ?? store.intents.add(draft, wallMs());
  }

  #workOf(type: ModeratorAction["type"], plan: RoundPlan): RemainingWork | Refusal {
    const round = this.parts.rounds.find(plan.roundId);
    const objects = round ? this.parts.pendingView.objects(round) : [];
    if (type === "deploy") return this.#deploying(plan, objects);
    return type === "admit" ? this.#admitting(plan, objects) : this.#closing(plan, objects);
  }

  #deploying(plan: RoundPlan, objects: readonly GameObject[]): RemainingWork | Refusal {
    const { store, chainData, clock } = this.parts;
    if (store.intents.ofJobs(plan.roundId).some((intent) => isSent(intent) && intent.action.type === "close")) {
      return { refused: "round-closed" };
    }
    if (objects.some(({ kind }) => kind === "pot")) return { refused: "nothing-to-do", chore: "deploy" };
    const isFounded = objects.some(({ kind }) => kind === "unopened");
    if (clock.nowMs >= plan.terms.startMs) return { refused: "start-missed", isFounded };

    const pellets = unplaced(store.plans.pellets(plan.roundId), objects);
    const isTournament = plan.terms.tournament !== undefined;
    const estimate = estimateDeploying(chainData.parameters, {
      pellets,
      potLovelace: plan.potLovelace,
      isTournament,
      isFounded,
    });
    return {
      type: "deploy",
      plan,
      isFounded,
      pellets,
      estimate,
      txs: placingTxs(pellets.length) + (isFounded ? 0 : 1),
    };
  }

  #admitting(plan: RoundPlan, objects: readonly GameObject[]): RemainingWork | Refusal {
    const board = boardOf(objects);
    if (!plan.terms.tournament) return { refused: "no-tournament" };
    if (!board.pot) return { refused: "no-pot" };
    const entries = entriesOf(plan.terms, board);
    if (entries.length === 0) return { refused: "nothing-to-do", chore: "admit" };
    if (this.parts.clock.nowMs >= plan.terms.startMs) return { refused: "admission-over" };
    const { length } = entries;
    return {
      type: "admit",
      plan,
      pot: board.pot,
      entries,
      txs: admittingTxs(length),
      estimate: estimateAdmitting(length),
    };
  }

  #closing(plan: RoundPlan, objects: readonly GameObject[]): RemainingWork | Refusal {
    const left = closable(objects);
    if (left.length === 0) return { refused: "nothing-to-do", chore: "close" };
    const wasOpened = !left.some(({ kind }) => kind === "unopened");
    if (wasOpened && this.parts.clock.tipMs < plan.terms.endMs) return { refused: "not-over", endMs: plan.terms.endMs };

    const { pot, pellets } = boardOf(left);
    const potLovelace = pot?.lovelace ?? 0n;
    const depositLovelace = lovelaceOf(sum(...left.map(({ utxo }) => utxo.value))) - potLovelace;
    const estimate = estimateClosing(pellets.length, potLovelace, depositLovelace);
    const isSplit = this.parts.chainData.mayBeDolos && (pot !== undefined || pellets.length > 0);
    const txs = closingTxs(pellets.length) + (isSplit ? 1 : 0);
    return { type: "close", plan, wasOpened, pellets: pellets.length, txs, estimate };
  }
}
