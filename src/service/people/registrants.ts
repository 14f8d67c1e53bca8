import { splitRef } from "../../chain/ledger/utxo.js";
import type { Board, Registration } from "../../game/board.js";
import { type Account, isSamePerson } from "../../store/accounts.js";
import type { Store } from "../../store/store.js";

/** Whose each registration is. */
export class Registrants {
  constructor(private readonly store: Store) {}

  /** The account that registered through this bot, or else the one whose wallet it pays to. */
  accountOf({ id, payout }: Registration): Account | undefined {
    const { intents, accounts } = this.store;
    const accountId = intents.withTx(splitRef(id).txHash).find(({ action }) => action.type === "register")?.accountId;
    return accountId === undefined ? payout && accounts.withWallet(payout.key)[0] : accounts.get(accountId);
  }

  /** Those that one transaction can take back: one key's, since one wallet has to sign, and few enough to fit. */
  toTakeBack(account: Account, board: Board): string[] {
    const own = this.of(account, board);
    return own
      .filter(({ payout }) => payout?.key === own[0]?.payout?.key)
      .slice(0, 5)
      .map(({ id }) => id);
  }

  /** Those that came after one, which may be gone by now. Nothing if the round never had it, or a rollback took it. */
  after(roundId: string, ref: string, registrations: readonly Registration[]): Registration[] | undefined {
    const refs = this.store.view.unspentAfter(roundId, ref);
    const later = new Set(refs);
    return refs && registrations.filter(({ id }) => later.has(id));
  }

  of(account: Account, { registrations = [] }: Board): Registration[] {
    return registrations.filter((registration) => {
      const registrant = this.accountOf(registration);
      const isPaidToKey = account.wallet !== undefined && registration.payout?.key === account.wallet.key;
      return registrant ? isSamePerson(registrant, account) : isPaidToKey;
    });
  }
}
