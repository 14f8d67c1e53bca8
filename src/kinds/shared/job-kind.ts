// What the actions of a moderator's jobs share.

import type { BuiltAction } from "../../chain/actions/build-action-tx.js";
import type { BuildContext } from "../../chain/actions/build-context.js";
import type { Funds } from "../../chain/build/tx-plan.js";
import { splitRef } from "../../chain/ledger/utxo.js";
import { isRefusal } from "../../game/refusal.js";
import type { MODERATOR_SCHEMAS, ModeratorAction } from "../../schemas/moderator-actions.js";
import { isModeratorAction } from "../../schemas/moderator-actions.js";
import type { Services } from "../../service/construct-services.js";
import type { Refusal } from "../../service/core/refusal.js";
import type { KindDefinition } from "../../service/create-game-service.js";
import type { RemainingWork } from "../../service/moderating/moderator-jobs.js";
import type { Kind } from "../../service/pipeline/kind-interface.js";
import { retryOf, titleOf } from "../../words/action-titles-and-details.js";
import { jobDetails } from "../../words/rounds.js";

/** To sign and land one transaction. No ship waits for it to pass, so it can be long. */
export const JOB_WINDOW_MS = 10 * 60_000;

interface JobDefinition<Work extends RemainingWork> {
  readonly schema: (typeof MODERATOR_SCHEMAS)[number];
  readonly depositReturns?: string;
  isOwn(work: RemainingWork): work is Work;
  /** Reads what only this job needs from the chain. */
  refresh?(services: Services): Promise<void>;
  /** The next transaction of what is left. `context` is for a round that is on the chain already. */
  build(work: Work, funds: Funds, context: () => BuildContext, services: Services): BuiltAction | Refusal;
}

export function jobKind<Work extends RemainingWork>({
  schema,
  depositReturns,
  isOwn,
  refresh,
  build,
}: JobDefinition<Work>): KindDefinition {
  const create = (services: Services): Kind<ModeratorAction> => {
    const { store, blockfrost, rounds, clock, jobs, pendingView, contexts, recorder } = services;
    return {
      isInRound: true,
      windowMs: JOB_WINDOW_MS,
      depositReturns,
      title: (action) => ({ text: titleOf(action) }),
      retry: retryOf,

      /**
       * Looks for a first transaction that was given up. Building that again replaces the manifest, and without the
       * manifest its deposit could never be taken back.
       */
      async refresh({ roundId }) {
        await refresh?.(services);
        const round = rounds.find(roundId);
        if (!round) return;
        const hash = splitRef(round.manifest.scripts.pot.reference).txHash;
        const wasLost = store.intents.withTx(hash).some(({ failure }) => failure && failure !== "unsigned");
        if (wasLost) await recorder.readAndRecord(round, hash, blockfrost);
      },

      review({ jobId = 0, roundId = "" }) {
        // Its plan may have been replaced meanwhile.
        const job = jobs.find(jobId);
        if (!job) return { refused: "link-expired" };
        // Repeating a transaction that might still land could pay twice, or lose the round's manifest.
        const refused = pendingView.refusedIn(roundId)?.action;
        if (refused && isModeratorAction(refused)) return { refused: "busy", action: refused };
        const { work } = jobs.progress(job);
        if (isRefusal(work)) return work;
        if (!isOwn(work)) throw new Error(`The job ${jobId} is of another kind.`);
        return {
          estimate: work.estimate,
          details: () => jobDetails(work, clock.nowMs),
          build: (funds, windowMs) =>
            build(work, funds, () => contexts.forRound(rounds.get(roundId), windowMs), services),
        };
      },

      /** Another wallet signs for all that it pays with, and lacks the creator's key alone. */
      whyUnsigned({ roundId, tx }, hasSigned) {
        const creator = rounds.find(roundId)?.manifest.origin?.moderator;
        const payers = tx?.signers.filter((key) => key !== creator) ?? [];
        return payers.length > 0 && payers.every(hasSigned) ? { refused: "not-the-creator" } : undefined;
      },

      /** No redraft, since the job's link resumes it. Later transactions are lost with the first, and one post is enough. */
      ifLost({ roundId = "", jobId }, cause) {
        const isToldOf = store.intents.ofJobs(roundId).some((other) => other.jobId === jobId && other.failure);
        return cause === "orphaned" && isToldOf ? "silent" : "tell";
      },
    };
  };
  return { schema, create };
}
