import type { Funds } from "../chain/build/tx-plan.js";
import { isRefusal } from "../game/refusal.js";
import type { Intent, IntentTx } from "../store/intents.js";
import type { ModeratorJob } from "../store/moderator-jobs.js";
import type { Refusal } from "./core/refusal.js";
import type { ModeratorJobs } from "./moderating/moderator-jobs.js";
import type { Builder, TxToSign } from "./pipeline/builder.js";
import type { Drafts } from "./pipeline/drafts.js";
import type { QueuePlace, SigningQueues } from "./pipeline/pot-and-pellet-queues.js";
import type { Submitter } from "./pipeline/submitter.js";

/** What one signing link asks for: an intent's transaction, or a job's next one. Every signer uses these steps. */
export interface Signable {
  /** The time allowed for signing and for reaching a block. */
  readonly windowMs: number;
  /** Joins its signing queue, if it has one, or keeps its place there. */
  queue(): QueuePlace | Refusal;
  leaveQueue(): void;
  /** While it has the turn and others wait: how long it has left, and how many they are. */
  pressure(): { leftMs: number; waiting: number } | undefined;
  /** The units of the tokens that the wallet must give. */
  tokens(): readonly string[];
  /** `shownDigest` is the digest of the action that the signer read. */
  build(funds: Funds, options?: { windowMs?: number; shownDigest?: string | undefined }): Promise<TxToSign | Refusal>;
  submit(hash: string, witnessSet: string, shownDigest?: string): Promise<Refusal | undefined>;
  /** The transaction that was built last. */
  lastBuilt(): IntentTx | undefined;
}

interface Parts {
  readonly drafts: Drafts;
  readonly builder: Builder;
  readonly submitter: Submitter;
  readonly queues: SigningQueues;
  readonly jobs: ModeratorJobs;
}

/** The pipeline's build and submit stages, as the signing page and the practice wallet use them. */
export class Signing {
  constructor(private readonly parts: Parts) {}

  ofIntent(intent: Intent): Signable {
    const { drafts, builder, submitter, queues } = this.parts;
    return {
      windowMs: builder.windowFor(intent.action),
      queue: () => builder.queue(intent),
      leaveQueue: () => queues.leave(intent.id),
      pressure() {
        const claim = drafts.claimOf(intent);
        return claim && queues.pressureOn(claim);
      },
      tokens() {
        const review = drafts.review(intent);
        return (isRefusal(review) ? undefined : review.tokens) ?? [];
      },
      build: (funds, { windowMs, shownDigest } = {}) => builder.build(intent.id, funds, windowMs, shownDigest),
      submit: async (hash, witnessSet, shownDigest) =>
        drafts.changedSince(intent, shownDigest) ?? submitter.submit(intent.id, hash, witnessSet),
      lastBuilt: () => intent.tx,
    };
  }

  ofJob(job: ModeratorJob): Signable {
    const { builder, jobs } = this.parts;
    return {
      windowMs: builder.windowFor({ type: job.type }),
      queue: () => ({ ahead: 0, waitMs: 0 }),
      leaveQueue: () => undefined,
      pressure: () => undefined,
      tokens: () => jobs.tokensFor(job),
      build: (funds) => jobs.build(job, funds),
      submit: (hash, witnessSet) => jobs.submit(job, hash, witnessSet),
      lastBuilt: () => jobs.unsigned(job)?.tx,
    };
  }
}
