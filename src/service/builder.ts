import { buildAction } from "../chain/actions/build.js";
import type { Funds } from "../chain/build/plan.js";
import { boardOf } from "../chain/objects.js";
import { isRefusal } from "../game/refusal.js";
import type { IntentTx } from "../store/intents.js";
import type { ChainClock } from "./chain-clock.js";
import type { Drafts } from "./drafts.js";
import type { Outlook } from "./outlook.js";
import type { Refusal } from "./refusal.js";
import type { Rounds } from "./rounds.js";
import type { Workbench } from "./workbench.js";

interface Parts {
  readonly clock: ChainClock;
  readonly rounds: Rounds;
  readonly outlook: Outlook;
  readonly drafts: Drafts;
  readonly workbench: Workbench;
}

/** Turns a player's draft into a transaction, at the moment when the wallet is there. */
export class Builder {
  constructor(private readonly parts: Parts) {}

  /**
   * `windowMs` is the time allowed for signing and landing. A new or moved ship cannot act until it has passed, so keep
   * it tight. Building again replaces the earlier transaction.
   */
  async build(intentId: number, wallet: Funds, windowMs: number): Promise<IntentTx | Refusal> {
    const { clock, rounds, outlook, drafts, workbench } = this.parts;
    const asked = drafts.find(intentId);
    if (!asked) return { refused: "link-expired" };
    const unfit = drafts.closed(asked) ?? (await workbench.prepare(asked.roundId, wallet));
    if (unfit) return unfit;

    const intent = drafts.find(intentId) ?? asked;
    const round = rounds.get(intent.roundId);
    const review = drafts.review(intent, boardOf(outlook.objects(round)));
    if (isRefusal(review)) return review;
    // From the end on, the moderator may take the reference scripts back at any moment.
    const isLate = clock.nowMs + windowMs > round.terms.endMs;
    const inline = isLate && (review.legal.type === "quit" || review.legal.type === "unregister");
    const built = buildAction(
      workbench.setting(round, windowMs, { inline }),
      review.legal,
      outlook.funds(wallet),
      clock.tip.slot,
    );
    return isRefusal(built) ? built : workbench.keep(intent, built, wallet);
  }
}
