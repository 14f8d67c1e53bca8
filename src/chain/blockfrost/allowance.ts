import type { Blockfrost } from "./blockfrost.js";
import { Budget, type Purpose } from "./budget.js";
import type { Trouble } from "./unreachable.js";

export class AllowanceSpent extends Error {
  override readonly name = "AllowanceSpent";
}

/** A few requests out of the day's budget, for a job whose size a stranger chooses, such as listing an address. */
export class Allowance extends Budget {
  /** The day's client, which throws `AllowanceSpent` in place of one request too many. */
  readonly blockfrost: Blockfrost;
  /** Whether Blockfrost answered the latest request, if only to say that it has no such thing. */
  wasAnswered = false;
  readonly #days: Budget;

  constructor(
    blockfrost: Blockfrost,
    private requestsLeft: number,
  ) {
    super(requestsLeft, () => 0);
    this.#days = blockfrost.budget;
    this.blockfrost = blockfrost.for("extras", this);
  }

  override take(purpose: Purpose): void {
    this.wasAnswered = false;
    if (this.requestsLeft-- < 1) throw new AllowanceSpent();
    this.#days.take(purpose);
  }

  override heard(outcome: Trouble | "answered"): number {
    this.wasAnswered = outcome === "answered";
    return this.#days.heard(outcome);
  }
}
