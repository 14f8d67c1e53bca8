import type { Account, JoinRequest, LinkedWallet } from "../../store/accounts.js";
import type { Store } from "../../store/store.js";
import { type Outbox, toAccount } from "../core/outbox.js";

const JOIN_REQUEST_MS = 24 * 3_600_000;

/** Which wallet is whose. Accounts that share a wallet are one person, and fly each other's ships. */
export class WalletLinks {
  constructor(
    private readonly store: Store,
    private readonly outbox: Outbox,
    private readonly wallMs: () => number,
  ) {}

  account(id: number): Account {
    return this.store.accounts.get(id);
  }

  /** The other accounts of the same person. */
  othersOf({ id, wallet }: Account): Account[] {
    return wallet ? this.store.accounts.withWallet(wallet.key).filter((other) => other.id !== id) : [];
  }

  /**
   * Links a wallet whose key has just signed on this account's link. Anyone can pass their link on for someone else to
   * sign, so a wallet that already has an account joins a second one only after a yes from the first.
   */
  claim(account: Account, wallet: LinkedWallet): "linked" | "asked" {
    return this.store.atomically(() => {
      const { accounts } = this.store;
      const owners = accounts.withWallet(wallet.key);
      if (owners.length === 0 || owners.some(({ id }) => id === account.id)) {
        accounts.dropJoinRequest(account.id);
        accounts.setWallet(account.id, wallet);
        return "linked";
      }
      if (this.requestBy(account)?.wallet.key === wallet.key) return "asked";
      accounts.requestJoin({ accountId: account.id, wallet }, this.wallMs() + JOIN_REQUEST_MS);
      for (const owner of owners) {
        this.outbox.send({
          to: [toAccount(owner)],
          notice: { type: "join-asked", accountId: account.id, ownerId: owner.id },
        });
      }
      return "asked";
    });
  }

  requestBy({ id }: Account): JoinRequest | undefined {
    return this.store.accounts.joinRequestBy(id, this.wallMs());
  }

  /** The accounts that wait for this one's yes. */
  waitingFor({ wallet }: Account): Account[] {
    const requests = wallet ? this.store.accounts.joinRequestsFor(wallet.key, this.wallMs()) : [];
    return requests.map(({ accountId }) => this.account(accountId));
  }

  /** False if no such request waits for this owner. */
  answer(owner: Account, asker: Account, yes: boolean): boolean {
    const request = this.requestBy(asker);
    if (!request || request.wallet.key !== owner.wallet?.key) return false;
    this.store.atomically(() => {
      this.store.accounts.dropJoinRequest(asker.id);
      if (yes) this.store.accounts.setWallet(asker.id, request.wallet);
      this.outbox.send({ to: [toAccount(asker)], notice: { type: "join-answered", yes } });
    });
    return true;
  }

  /** Also withdraws a request to join. False if there was neither. */
  unlink(account: Account): boolean {
    const hadAny = account.wallet !== undefined || this.requestBy(account) !== undefined;
    this.store.atomically(() => {
      this.store.accounts.dropJoinRequest(account.id);
      this.store.accounts.setWallet(account.id, undefined);
    });
    return hadAny;
  }
}
