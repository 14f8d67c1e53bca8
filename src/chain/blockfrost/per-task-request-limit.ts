import type { Blockfrost } from "./blockfrost-client.js";
import type { UnreachableReason } from "./chain-unreachable-error.js";
import { Budget, type Purpose } from "./request-budget.js";

export class JobBudgetSpent extends Error {
  override readonly name = "JobBudgetSpent";
}

/** Limits one job to a few of the day's requests. It is for work whose size an outsider controls. */
export class JobBudget extends Budget {
  /** A client that throws `JobBudgetSpent` when the job has used all its requests. */
  readonly blockfrost: Blockfrost;
  /** Whether Blockfrost answered the latest request, if only to say that it has no such thing. */
  wasAnswered = false;
  readonly #dayBudget: Budget;

  constructor(
    blockfrost: Blockfrost,
    private requestsLeft: number,
  ) {
    super(requestsLeft, () => 0);
    this.#dayBudget = blockfrost.budget;
    this.blockfrost = blockfrost.for("extras", this);
  }

  override take(purpose: Purpose): void {
    this.wasAnswered = false;
    if (this.requestsLeft-- < 1) throw new JobBudgetSpent();
    this.#dayBudget.take(purpose);
  }

  override heard(outcome: UnreachableReason | "answered"): number {
    this.wasAnswered = outcome === "answered";
    return this.#dayBudget.heard(outcome);
  }
}
