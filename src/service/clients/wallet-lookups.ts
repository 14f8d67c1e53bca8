import type { Utxo } from "../../chain/ledger/utxo.js";
import type { Account } from "../../store/accounts.js";
import type { Uses } from "../core/common-dependencies.js";
import type { GroupOf } from "../limits/chain-request-allowance.js";
import { RequestAllowance } from "../limits/chain-request-allowance.js";
import type { ClientRefusal } from "./client-refusal.js";

/** A request gives up to 100 outputs of one address. Any address can be named, an exchange's too. */
const REQUESTS = { usual: 5, most: 60, atOnce: 10 };
/** Under a quota: the builds that cost requests of their own. Each may make the usual number. */
const LOOKUPS = { account: { burst: 60, refillMs: 20_000 }, group: { burst: 300, refillMs: 15_000 } };
/** Under a quota: the requests beyond the usual number. */
const FURTHER_REQUESTS = { account: { burst: 500, refillMs: 10_000 }, group: { burst: 1000, refillMs: 10_000 } };

export interface Lookup {
  readonly utxos: readonly Utxo[];
  /** Set if the wallet may hold more than was read. It says why the reading stopped. */
  readonly whyPartial?: ClientRefusal | undefined;
}

interface Parts extends Uses<"blockfrost" | "wallMs"> {
  readonly keyOf: GroupOf;
}

/** Reads a client's outputs from the chain, and limits what that costs. */
export class WalletLookups {
  readonly #lookups: RequestAllowance;
  readonly #furtherRequests: RequestAllowance;

  constructor(private readonly parts: Parts) {
    const shared = { groupOf: parts.keyOf, budget: parts.blockfrost.budget, wallMs: parts.wallMs };
    this.#lookups = new RequestAllowance(shared, LOOKUPS);
    this.#furtherRequests = new RequestAllowance(shared, FURTHER_REQUESTS);
  }

  /** Counts a build that costs requests. A refusal if there have been too many. */
  charge(account: Account): ClientRefusal | undefined {
    if (this.#allows(this.#lookups, account)) return undefined;
    return { refused: "too-many-lookups", waitMs: this.#lookups.waitMs(account.id) };
  }

  /** Every address gets its first page before any gets its second, so that a crowded one hides no other. */
  async read(account: Account, addresses: readonly string[]): Promise<Lookup | ClientRefusal> {
    const refusal = this.charge(account);
    if (refusal) return refusal;
    const unread = [...new Set(addresses)].map((address) => ({ address, page: 1 }));
    const utxos: Utxo[] = [];
    for (let made = 0; unread.length > 0; ) {
      const wanted = Math.min(unread.length, REQUESTS.atOnce, REQUESTS.most - made);
      if (wanted === 0) return { utxos, whyPartial: { refused: "wallet-too-large", outputsRead: utxos.length } };
      let count = 0;
      while (count < wanted && (made + count < REQUESTS.usual || this.#allows(this.#furtherRequests, account))) count++;
      // An earlier try would use up its requests, and stop short again.
      const waitMs = REQUESTS.most * FURTHER_REQUESTS.account.refillMs;
      if (count === 0) return { utxos, whyPartial: { refused: "too-many-lookups", waitMs } };
      made += count;
      const pages = unread.splice(0, count).map(async ({ address, page }) => {
        return { ...(await this.parts.blockfrost.utxoPageAt(address, page)), next: { address, page: page + 1 } };
      });
      for (const page of await Promise.all(pages)) {
        utxos.push(...page.utxos);
        if (!page.isLast) unread.push(page.next);
      }
    }
    return { utxos };
  }

  #allows(allowance: RequestAllowance, { id }: Account): boolean {
    return !this.parts.blockfrost.budget.isLimited || allowance.allows(id);
  }
}
