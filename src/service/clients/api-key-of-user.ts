import { LRUCache } from "lru-cache";
import { isApiUser } from "../../store/accounts.js";
import type { Store } from "../../store/open-all-tables.js";
import type { GroupOf } from "../limits/chain-request-allowance.js";

const KEPT_USERS = 100_000;
/** Stands for the keys of all users who have not called since a restart. No key has this id. */
const UNKNOWN_KEY = 0;

/** Which API key each user last called with. Anyone can make new users, so only a limit on the key holds. */
export class ClientKeys {
  readonly #keys = new LRUCache<number, number>({ maxSize: KEPT_USERS, sizeCalculation: () => 1 });

  constructor(private readonly store: Store) {}

  note(accountId: number, keyId: number): void {
    this.#keys.set(accountId, keyId);
  }

  /** The key's id. Nothing for a chat account. */
  readonly of: GroupOf = (accountId) => {
    if (accountId === undefined) return undefined;
    return this.#keys.peek(accountId) ?? (isApiUser(this.store.accounts.get(accountId)) ? UNKNOWN_KEY : undefined);
  };
}
