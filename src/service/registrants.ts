import { splitRef } from "../chain/utxo.js";
import type { Board, Registration } from "../game/board.js";
import { type Account, isSamePerson } from "../store/accounts.js";
import type { Store } from "../store/store.js";

/** Whose each registration is. */
export class Registrants {
  constructor(private readonly store: Store) {}

  /** The account that registered through this bot, or else the one whose wallet it pays to. */
  accountOf({ id, payout }: Registration): Account | undefined {
    const { intents, accounts } = this.store;
    const accountId = intents.withTx(splitRef(id).txHash).find(({ action }) => action.type === "register")?.accountId;
    return accountId === undefined ? payout && accounts.withWallet(payout.key)[0] : accounts.get(accountId);
  }

  of(account: Account, { registrations = [] }: Board): Registration[] {
    return registrations.filter((registration) => {
      const registrant = this.accountOf(registration);
      return registrant !== undefined && isSamePerson(registrant, account);
    });
  }
}
