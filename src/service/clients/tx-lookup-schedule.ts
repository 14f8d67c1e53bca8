import type { RegisteredTx } from "../../store/registered-transactions.js";
import type { Uses } from "../core/common-dependencies.js";
import type { GroupOf } from "../limits/chain-request-allowance.js";
import { RequestAllowance } from "../limits/chain-request-allowance.js";
import { RateLimit } from "../limits/rate-limit.js";

/** Anyone can register a hash. So however many wait, only this many are asked for at each block. */
const ASKS_PER_BLOCK = 5;
/** Under a quota: for how long a new hash keeps the polling quick, and how often an account or a key may cause that. */
const EAGER_MS = 3 * 60_000;
const EAGER = { account: { burst: 20, refillMs: 30 * 60_000 }, group: { burst: 60, refillMs: 30 * 60_000 } };
/** Under a quota: the rate of requests for all other hashes together. */
const SLOW_ASKS = { burst: 50, refillMs: 60_000 };

interface Search {
  asks: number;
  askedMs: number;
  askedAt: string;
  eagerUntilMs: number;
}

interface Parts extends Uses<"wallMs"> {
  readonly groupOf: GroupOf;
  readonly budget: { readonly isLimited: boolean };
}

/**
 * Decides when a registered hash that no block holds is asked for: at each block at first, and then less and less
 * often.
 */
export class LookupSchedule {
  readonly #searches = new Map<string, Search>();
  readonly #eager: RequestAllowance;
  readonly #slow: RateLimit;
  #block = { hash: "", asks: 0 };

  constructor(private readonly parts: Parts) {
    this.#eager = new RequestAllowance(parts, EAGER);
    this.#slow = new RateLimit(SLOW_ASKS.burst, SLOW_ASKS.refillMs, parts.wallMs);
  }

  /** One that is known to be real costs its account and its key nothing. */
  begin({ hash, accountId }: Pick<RegisteredTx, "hash" | "accountId">, isReal: boolean): void {
    const eagerUntilMs = isReal || this.#eager.allows(accountId) ? this.parts.wallMs() + EAGER_MS : 0;
    this.#searches.set(hash, { asks: 0, askedMs: 0, askedAt: "", eagerUntilMs });
  }

  /** Gives the try back, for one that turned out to be a move in a game, or a payment that this bot built. */
  refund({ accountId }: RegisteredTx): void {
    this.#eager.forgive(accountId);
  }

  keepOnly(unseen: readonly RegisteredTx[]): void {
    const hashes = new Set(unseen.map(({ hash }) => hash));
    for (const hash of this.#searches.keys()) if (!hashes.has(hash)) this.#searches.delete(hash);
  }

  isEager({ hash }: RegisteredTx): boolean {
    return !this.parts.budget.isLimited || this.parts.wallMs() < this.#of(hash).eagerUntilMs;
  }

  /** Those for the next block. The least asked come first, so that hashes which never land hold up no new one. */
  due(unseen: readonly RegisteredTx[], isOver: (one: RegisteredTx) => boolean, skippedAt?: string): RegisteredTx[] {
    const nowMs = this.parts.wallMs();
    const isDue = (one: RegisteredTx): boolean => {
      const { askedMs, askedAt } = this.#of(one.hash);
      if (askedAt === skippedAt) return false;
      // The pause between two requests is as long as the hash had been waiting at the first.
      const isTime = isOver(one) || nowMs - askedMs >= Math.max(SLOW_ASKS.refillMs, askedMs - one.changedMs);
      return this.isEager(one) || (isTime && this.#slow.waitMs("") === 0);
    };
    const asksOf = ({ hash }: RegisteredTx): number => this.#of(hash).asks;
    const inOrder = (a: RegisteredTx, b: RegisteredTx): number =>
      Number(this.isEager(b)) - Number(this.isEager(a)) || asksOf(a) - asksOf(b);
    return unseen.filter(isDue).sort(inOrder).slice(0, ASKS_PER_BLOCK);
  }

  /** Takes one of the block's asks, if there is one left. */
  allows(one: RegisteredTx, blockHash: string): boolean {
    if (this.#block.hash !== blockHash) this.#block = { hash: blockHash, asks: 0 };
    if (this.#block.asks >= ASKS_PER_BLOCK || (!this.isEager(one) && !this.#slow.allows(""))) return false;
    this.#block.asks++;
    const search = this.#of(one.hash);
    this.#searches.set(one.hash, {
      ...search,
      asks: search.asks + 1,
      askedMs: this.parts.wallMs(),
      askedAt: blockHash,
    });
    return true;
  }

  #of(hash: string): Search {
    return this.#searches.get(hash) ?? { asks: 0, askedMs: 0, askedAt: "", eagerUntilMs: 0 };
  }
}
