import { isSameWallet, parseKeyAddress } from "../../chain/ledger/address.js";
import { splitRef } from "../../chain/ledger/utxo.js";
import type { Board, Registration } from "../../game/board-types.js";
import { type Account, isSamePerson } from "../../store/accounts.js";
import type { Store } from "../../store/open-all-tables.js";

const paidTo = (keys: readonly string[], { registrations = [] }: Board): Registration[] =>
  registrations.filter(({ payout }) => payout && keys.includes(payout.key));

/** Whether a registration that the account pays for is another wallet's. */
const isForAnother = ({ wallet }: Account, payoutAddress: string | undefined): boolean =>
  payoutAddress !== undefined && !isSameWallet(payoutAddress, wallet?.address);

/** Whose each registration is. */
export class Registrants {
  constructor(private readonly store: Store) {}

  /** The account that registered itself through this bot, or else the one whose wallet it pays to. */
  accountOf({ id, payout }: Registration): Account | undefined {
    const { intents, accounts } = this.store;
    const { accountId, action } =
      intents.withTx(splitRef(id).txHash).find((one) => one.action.type === "register") ?? {};
    const payer = accountId === undefined ? undefined : accounts.get(accountId);
    if (payer && action?.type === "register" && !isForAnother(payer, action.payoutAddress)) return payer;
    return payout && accounts.withWallet(payout.key)[0];
  }

  /** Those that would enter the same player as a new registration that the account pays for. */
  alike(account: Account, payoutAddress: string | undefined, board: Board): Registration[] {
    const key = payoutAddress && parseKeyAddress(payoutAddress)?.paymentKey;
    return [
      ...(isForAnother(account, payoutAddress) ? [] : this.of(account, board)),
      ...paidTo(key ? [key] : [], board),
    ];
  }

  /**
   * Those that one transaction can take back: one key's, since one wallet has to sign, and few enough to fit. The
   * account's own come before those that pay to one of `namedKeys`.
   */
  toTakeBack(account: Account, board: Board, namedKeys: readonly string[] = []): string[] {
    const own = [...new Set([...this.of(account, board), ...paidTo(namedKeys, board)])];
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
