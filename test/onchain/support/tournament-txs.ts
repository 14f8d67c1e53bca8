// A tournament's transactions in their plainest form. None asks whether the rules allow it.
import { constr, type Data, decodeFields, fieldsOf } from "../../../src/chain/ledger/plutus-data.js";
import { byRef, type Utxo } from "../../../src/chain/ledger/utxo.js";
import { coin, lovelaceOf, sum } from "../../../src/chain/ledger/value.js";
import type { Cell } from "../../../src/game/cell.js";
import { Draft } from "./draft-tx.js";
import { found, type Snapshot } from "./ledger-snapshot.js";
import { create, DEPOSIT } from "./race-txs.js";
import { addressOf, datum, STRANGER, stakedAddressOf, tokens, WALLETS, type Wallet } from "./round-scripts.js";

export const ADMITTING = constr(0);
export const CANCELLING = constr(1);
export const NO_STAKE = constr(1);

/** A wallet's address as scripts see it. */
export const payoutTo = (wallet: Wallet, stake = NO_STAKE): Data => constr(0, constr(0, wallet.key.hash), stake);

/** Outputs: the entry, with the fee and a deposit each for the ship and the pilot token. */
export function register(snapshot: Snapshot, wallet: Wallet, { x, y }: Cell): Draft {
  const { registration, pot, rules } = snapshot.round;
  return new Draft(snapshot, wallet).paying({
    address: addressOf(registration),
    value: sum(coin(rules.entryFeeLovelace), DEPOSIT, DEPOSIT),
    datum: datum(payoutTo(wallet), x, y, pot.hash),
  });
}

/** With or without a stake part, in the order that a transaction's inputs have. */
export function entriesOn(snapshot: Snapshot): Utxo[] {
  const { registration } = snapshot.round;
  const addresses = [addressOf(registration), stakedAddressOf(registration)];
  return snapshot.utxos.filter(({ address }) => addresses.includes(address)).sort(byRef);
}

export const entryOn = (snapshot: Snapshot, index: number): Utxo => found(entriesOn(snapshot)[index], `entry ${index}`);

function read(entry: Utxo): { owner: Wallet; cell: Cell } {
  const [payout, x, y] = decodeFields(entry.datum);
  const [hash] = fieldsOf(fieldsOf(payout)[0]);
  const owner = WALLETS.find(({ key }) => key.hash === hash);
  return { owner: found(owner, "such registrant"), cell: { x: Number(x), y: Number(y) } };
}

/** By a stranger. Outputs: the pot, a ship for each entry, then each one's pilot token with what is left of its ADA. */
export function admit(snapshot: Snapshot, entries = entriesOn(snapshot)): Draft {
  const { registration, ship, rules } = snapshot.round;
  const cells = entries.map((entry) => read(entry).cell);
  return entries.reduce((draft, entry, index) => {
    const left = coin(lovelaceOf(entry.value) - rules.entryFeeLovelace - lovelaceOf(DEPOSIT));
    const pilot = tokens(ship, `PILOT${snapshot.pot().shipCount + index}`, 1);
    return draft
      .spending(entry, registration, ADMITTING)
      .paying({ address: read(entry).owner.address, value: sum(left, pilot) });
  }, create(snapshot, cells).by(STRANGER));
}

/** The wallet signs, and the refund is its change. */
export function cancel(snapshot: Snapshot, wallet: Wallet, entries = [entryOn(snapshot, 0)]): Draft {
  const signing = new Draft(snapshot, wallet).by(wallet);
  return entries.reduce((draft, entry) => draft.spending(entry, snapshot.round.registration, CANCELLING), signing);
}
