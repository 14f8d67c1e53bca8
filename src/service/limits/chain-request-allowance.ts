import { RateLimit } from "./rate-limit.js";

interface Rate {
  readonly burst: number;
  readonly refillMs: number;
}

/** Accounts that cost nothing to make share their limits with a group. The users of one API group are such a group. */
export type GroupOf = (accountId: number | undefined) => number | undefined;

interface Parts {
  readonly groupOf: GroupOf;
  readonly budget: { readonly isLimited: boolean };
  readonly wallMs: () => number;
}

/** Tries that cost requests to the chain. Each is charged to the account and, under a quota, to its group. */
export class RequestAllowance {
  readonly #accounts: RateLimit;
  readonly #groups: RateLimit;

  constructor(
    private readonly parts: Parts,
    { account, group }: { readonly account: Rate; readonly group: Rate },
  ) {
    this.#accounts = new RateLimit(account.burst, account.refillMs, parts.wallMs);
    this.#groups = new RateLimit(group.burst, group.refillMs, parts.wallMs);
  }

  /** Zero if there is a try now. */
  waitMs(accountId: number | undefined): number {
    return Math.max(...this.#bucketsOf(accountId).map(([limit, name]) => limit.waitMs(name)));
  }

  /** Takes one try, if there is one left. */
  allows(accountId: number | undefined): boolean {
    return this.waitMs(accountId) === 0 && this.#bucketsOf(accountId).every(([limit, name]) => limit.allows(name));
  }

  /** For a transaction that was paid for: the account starts afresh, and its group gets one try back. */
  forgive(accountId: number | undefined): void {
    for (const [limit, name] of this.#bucketsOf(accountId)) {
      if (limit === this.#groups) limit.giveBack(name);
      else limit.forget(name);
    }
  }

  #bucketsOf(accountId: number | undefined): [RateLimit, string][] {
    const { groupOf, budget } = this.parts;
    const groupId = budget.isLimited ? groupOf(accountId) : undefined;
    const own: [RateLimit, string] = [this.#accounts, String(accountId)];
    return groupId === undefined ? [own] : [own, [this.#groups, String(groupId)]];
  }
}
