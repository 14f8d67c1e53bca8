import { isApiUser } from "../../store/accounts.js";
import type { Store } from "../../store/store.js";
import { RateLimit } from "../limits/rate-limit.js";

const KEPT_USERS = 100_000;
/** Stands for the keys of all users who have not called since a restart. No key has this id. */
const UNKNOWN_KEY = 0;

/** Which API key each user last called with. A user is any fresh key pair, so only a limit on the key binds. */
export class ClientKeys {
  /** The user who called longest ago comes first. */
  readonly #keys = new Map<number, number>();

  constructor(private readonly store: Store) {}

  note(accountId: number, keyId: number): void {
    this.#keys.delete(accountId);
    this.#keys.set(accountId, keyId);
    const [oldest = accountId] = this.#keys.keys();
    if (this.#keys.size > KEPT_USERS) this.#keys.delete(oldest);
  }

  /** The key's id. Nothing for a chat account. */
  of(accountId: number | undefined): number | undefined {
    if (accountId === undefined) return undefined;
    return this.#keys.get(accountId) ?? (isApiUser(this.store.accounts.get(accountId)) ? UNKNOWN_KEY : undefined);
  }
}

interface Rate {
  readonly burst: number;
  readonly refillMs: number;
}

interface Parts {
  readonly clientKeys: ClientKeys;
  readonly blockfrost: { readonly budget: { readonly isLimited: boolean } };
  readonly wallMs: () => number;
}

/** Tries that cost requests to the chain. Each is charged to the account and, under a quota, to its API key. */
export class Allowance {
  readonly #accounts: RateLimit;
  readonly #keys: RateLimit;

  constructor(
    private readonly parts: Parts,
    { account, key }: { readonly account: Rate; readonly key: Rate },
  ) {
    this.#accounts = new RateLimit(account.burst, account.refillMs, parts.wallMs);
    this.#keys = new RateLimit(key.burst, key.refillMs, parts.wallMs);
  }

  /** Zero if there is a try now. */
  waitMs(accountId: number | undefined): number {
    return Math.max(...this.#bucketsOf(accountId).map(([limit, name]) => limit.waitMs(name)));
  }

  /** Takes one try, if there is one left. */
  allows(accountId: number | undefined): boolean {
    return this.waitMs(accountId) === 0 && this.#bucketsOf(accountId).every(([limit, name]) => limit.allows(name));
  }

  /** For a transaction that was paid for: the account starts afresh, and its key gets one try back. */
  forgive(accountId: number | undefined): void {
    for (const [limit, name] of this.#bucketsOf(accountId)) {
      if (limit === this.#keys) limit.giveBack(name);
      else limit.forget(name);
    }
  }

  #bucketsOf(accountId: number | undefined): [RateLimit, string][] {
    const { clientKeys, blockfrost } = this.parts;
    const keyId = blockfrost.budget.isLimited ? clientKeys.of(accountId) : undefined;
    const own: [RateLimit, string] = [this.#accounts, String(accountId)];
    return keyId === undefined ? [own] : [own, [this.#keys, String(keyId)]];
  }
}
