import type { Cost } from "../../chain/actions/build.js";
import { closable } from "../../chain/actions/close.js";
import {
  admittingTxs,
  closingTxs,
  estimateAdmitting,
  estimateClosing,
  estimateDeploying,
  placingTxs,
} from "../../chain/deploy/estimate.js";
import { unplaced } from "../../chain/deploy/steps.js";
import { lovelaceOf, sum } from "../../chain/ledger/value.js";
import { boardOf, type GameObject } from "../../chain/objects.js";
import type { ModeratorAction } from "../../game/action.js";
import type { Pot } from "../../game/board.js";
import type { Placement } from "../../game/pellet-placement.js";
import { isRefusal } from "../../game/refusal.js";
import { type Entry, entriesOf } from "../../game/tournament.js";
import { type Intent, isSent } from "../../store/intents.js";
import type { ModeratorJob } from "../../store/moderator-jobs.js";
import type { Plan } from "../../store/plans.js";
import type { Store } from "../../store/store.js";
import type { ChainClock } from "../core/chain-clock.js";
import type { ChainDataCache } from "../core/chain-data-cache.js";
import type { Refusal } from "../core/refusal.js";
import type { Rounds } from "../core/rounds.js";
import type { Player } from "../people/players.js";
import type { PendingUtxoView } from "../pipeline/pending-utxo-view.js";

/** How long a chore's link can be signed. A large board takes many signatures. */
const JOB_MS = 2 * 3_600_000;

/** What is left of a chore, counting this bot's pending transactions as done. */
export type RemainingWork = { readonly plan: Plan; readonly txs: number; readonly estimate: Cost } & (
  | { readonly type: "deploy"; readonly isFounded: boolean; readonly pellets: readonly Placement[] }
  | { readonly type: "admit"; readonly pot: Pot; readonly entries: readonly Entry[] }
  | { readonly type: "close"; readonly wasOpened: boolean; readonly pellets: number }
);

export interface Progress {
  /** The chore's transactions that are on their way or on the chain. A deployment counts those of earlier links too. */
  readonly sent: readonly Intent[];
  /** `nothing-to-do` once all is sent. */
  readonly work: RemainingWork | Refusal;
}

interface Parts {
  readonly store: Store;
  readonly rounds: Rounds;
  readonly pendingView: PendingUtxoView;
  readonly chainData: ChainDataCache;
  readonly clock: ChainClock;
  readonly wallMs: () => number;
}

/** Deploying, admitting and closing. A chore keeps no count of its own, so any link takes up where another left off. */
export class ModeratorJobs {
  constructor(private readonly parts: Parts) {}

  request({ account, channel }: Player, type: ModeratorAction["type"], plan: Plan): ModeratorJob | Refusal {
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

  progress(job: ModeratorJob): Progress {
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

  #workOf(type: ModeratorAction["type"], plan: Plan): RemainingWork | Refusal {
    const round = this.parts.rounds.find(plan.roundId);
    const objects = round ? this.parts.pendingView.objects(round) : [];
    if (type === "deploy") return this.#deploying(plan, objects);
    return type === "admit" ? this.#admitting(plan, objects) : this.#closing(plan, objects);
  }

  #deploying(plan: Plan, objects: readonly GameObject[]): RemainingWork | Refusal {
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

  #admitting(plan: Plan, objects: readonly GameObject[]): RemainingWork | Refusal {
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

  #closing(plan: Plan, objects: readonly GameObject[]): RemainingWork | Refusal {
    const left = closable(objects);
    if (left.length === 0) return { refused: "nothing-to-do", chore: "close" };
    const wasOpened = !left.some(({ kind }) => kind === "unopened");
    if (wasOpened && this.parts.clock.tipMs < plan.terms.endMs) return { refused: "not-over", endMs: plan.terms.endMs };

    const { pot, pellets } = boardOf(left);
    const potLovelace = pot?.lovelace ?? 0n;
    const depositLovelace = lovelaceOf(sum(...left.map(({ utxo }) => utxo.value))) - potLovelace;
    const estimate = estimateClosing(pellets.length, potLovelace, depositLovelace);
    return { type: "close", plan, wasOpened, pellets: pellets.length, txs: closingTxs(pellets.length), estimate };
  }
}
