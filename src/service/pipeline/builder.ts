import { type BuiltAction, buildAction, buildFlown } from "../../chain/actions/build.js";
import type { Funds } from "../../chain/build/plan.js";
import { isFlyable } from "../../game/autopilot.js";
import { isRefusal } from "../../game/refusal.js";
import type { Intent, IntentTx } from "../../store/intents.js";
import type { Adventures } from "../adventures.js";
import { ADVENTURE_WINDOW_MS } from "../adventures.js";
import type { UnsentBuilds } from "../clients/unsent-builds.js";
import type { ChainClock } from "../core/chain-clock.js";
import type { Refusal } from "../core/refusal.js";
import type { PilotTokenTracker } from "../people/pilot-token-tracker.js";
import { TRANSFER_WINDOW_MS, type Transfers } from "../transfers.js";
import type { BuildContextLoader } from "./build-context-loader.js";
import type { Drafts, Review } from "./drafts.js";
import type { PendingUtxoView } from "./pending-utxo-view.js";
import type { Place, SigningQueues } from "./signing-queues.js";

interface Parts {
  readonly clock: ChainClock;
  readonly adventures: Adventures;
  readonly transfers: Transfers;
  readonly pendingView: PendingUtxoView;
  readonly signingWindowMs: number;
  readonly drafts: Drafts;
  readonly turns: SigningQueues;
  readonly pilotTokens: PilotTokenTracker;
  readonly contexts: BuildContextLoader;
  readonly unsent: UnsentBuilds;
  readonly onBuilt?: (durationMs: number) => void;
}

/** Turns a player's draft into a transaction, at the moment when the wallet is there. */
export class Builder {
  constructor(private readonly parts: Parts) {}

  /** Joins the line for what the draft spends, or keeps the place in it. With none ahead, it is time to build. */
  queue(intent: Intent): Place | Refusal {
    const { drafts, turns } = this.parts;
    const claim = drafts.claimOf(intent);
    return drafts.closed(intent) ?? (claim ? turns.ask(claim) : { ahead: 0, waitMs: 0 });
  }

  /** The time that a person has to sign the draft in their wallet, and its transaction to land. */
  windowFor({ action }: Intent): number {
    if (action.type === "adventure") return ADVENTURE_WINDOW_MS;
    return action.type === "transfer" ? TRANSFER_WINDOW_MS : this.parts.signingWindowMs;
  }

  /**
   * `windowMs` is the time allowed for signing and landing. A new or moved ship cannot act until it has passed, so keep
   * it tight. Building again replaces the earlier transaction. `shown` is the digest of the action that the signer read.
   */
  async build(intentId: number, wallet: Funds, windowMs: number, shown?: string): Promise<IntentTx | Refusal> {
    let built: IntentTx | Refusal | undefined;
    const startMs = performance.now();
    try {
      built = await this.#build(intentId, wallet, windowMs, shown);
      if (!isRefusal(built)) this.parts.onBuilt?.(performance.now() - startMs);
      return built;
    } finally {
      if (!built || (isRefusal(built) && built.refused !== "not-your-turn")) this.parts.turns.leave(intentId);
    }
  }

  async #build(
    intentId: number,
    wallet: Funds,
    windowMs: number,
    shown: string | undefined,
  ): Promise<IntentTx | Refusal> {
    const { pendingView, drafts, turns, adventures, transfers, contexts, unsent } = this.parts;
    const asked = drafts.find(intentId);
    if (!asked) return { refused: "link-expired" };
    const unfit = drafts.changedSince(asked, shown) ?? this.outOfTurn(asked) ?? (await contexts.prepare(asked, wallet));
    if (unfit) return unfit;
    if (asked.action.type === "adventure") await adventures.catchUp(asked.action);

    const intent = drafts.find(intentId) ?? asked;
    // The turn may have run out, or the draft been amended, while the chain was being asked.
    const review =
      drafts.changedSince(intent, shown) ?? this.outOfTurn(intent) ?? drafts.review(intent, { countsPending: true });
    if (isRefusal(review)) return review;
    const funds = pendingView.funds(wallet);
    const built =
      "stride" in review
        ? adventures.build(review, funds)
        : "transfer" in review
          ? transfers.build(review, funds)
          : this.#buildInRound(intent, review, funds, windowMs);
    if (isRefusal(built)) return built;
    const claim = drafts.claimOf(intent);
    if (claim) turns.built(claim);
    const tx = contexts.keep(intent, built, wallet, drafts.spendableBy(intent));
    unsent.add(intent);
    return tx;
  }

  #buildInRound({ isFlown }: Intent, { round, legal }: Review, funds: Funds, windowMs: number): BuiltAction | Refusal {
    const { clock, pilotTokens, contexts } = this.parts;
    if (isFlown && isFlyable(legal)) return buildFlown(contexts.setting(round, windowMs), legal, funds, clock.tip.slot);
    // From the end on, the moderator may take the reference scripts back at any moment.
    const isLate = clock.nowMs + windowMs > round.terms.endMs;
    const inline = isLate && (legal.type === "quit" || legal.type === "unregister");
    const built = buildAction(contexts.setting(round, windowMs, { inline }), legal, funds, clock.tip.slot);
    if (isRefusal(built) && built.refused === "no-pilot")
      pilotTokens.notice([{ unit: round.layout.pilotUnit(built.ship) }]);
    return built;
  }

  /** As `queue`, for a caller who only needs to know why it is not yet time to build. */
  outOfTurn(intent: Intent): Refusal | undefined {
    const place = this.queue(intent);
    if (isRefusal(place)) return place;
    return place.ahead > 0 ? { refused: "not-your-turn", ...place } : undefined;
  }
}
