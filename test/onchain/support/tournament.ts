// A tournament's transactions in their plainest form. None asks whether the rules allow it.
import { constr, type Data, decodeFields, fieldsOf } from "../../../src/chain/ledger/data.js";
import { byRef, type Utxo } from "../../../src/chain/ledger/utxo.js";
import { ada, lovelaceOf, sum } from "../../../src/chain/ledger/value.js";
import type { Cell } from "../../../src/game/cell.js";
import { Draft } from "./draft.js";
import { create, DEPOSIT } from "./play.js";
import { addressOf, datum, STRANGER, stakedAddressOf, tokens, WALLETS, type Wallet } from "./round.js";
import { found, type Stage } from "./stage.js";

export const ADMITTING = constr(0);
export const CANCELLING = constr(1);
export const NO_STAKE = constr(1);

/** A wallet's address as scripts see it. */
export const payoutTo = (wallet: Wallet, stake = NO_STAKE): Data => constr(0, constr(0, wallet.key.hash), stake);

/** Outputs: the entry, with the fee and a deposit each for the ship and the pilot token. */
export function register(stage: Stage, wallet: Wallet, { x, y }: Cell): Draft {
  const { registration, pot, rules } = stage.round;
  return new Draft(stage, wallet).paying({
    address: addressOf(registration),
    value: sum(ada(rules.entryFeeLovelace), DEPOSIT, DEPOSIT),
    datum: datum(payoutTo(wallet), x, y, pot.hash),
  });
}

/** With or without a stake part, in the order that a transaction's inputs have. */
export function entriesOn(stage: Stage): Utxo[] {
  const { registration } = stage.round;
  const addresses = [addressOf(registration), stakedAddressOf(registration)];
  return stage.utxos.filter(({ address }) => addresses.includes(address)).sort(byRef);
}

export const entryOn = (stage: Stage, index: number): Utxo => found(entriesOn(stage)[index], `entry ${index}`);

function read(entry: Utxo): { owner: Wallet; cell: Cell } {
  const [payout, x, y] = decodeFields(entry.datum);
  const [hash] = fieldsOf(fieldsOf(payout)[0]);
  const owner = WALLETS.find(({ key }) => key.hash === hash);
  return { owner: found(owner, "such registrant"), cell: { x: Number(x), y: Number(y) } };
}

/** By a stranger. Outputs: the pot, a ship for each entry, then each one's pilot token with what is left of its ADA. */
export function admit(stage: Stage, entries = entriesOn(stage)): Draft {
  const { registration, ship, rules } = stage.round;
  const cells = entries.map((entry) => read(entry).cell);
  return entries.reduce((draft, entry, index) => {
    const left = ada(lovelaceOf(entry.value) - rules.entryFeeLovelace - lovelaceOf(DEPOSIT));
    const pilot = tokens(ship, `PILOT${stage.pot().shipCount + index}`, 1);
    return draft
      .spending(entry, registration, ADMITTING)
      .paying({ address: read(entry).owner.address, value: sum(left, pilot) });
  }, create(stage, cells).by(STRANGER));
}

/** The wallet signs, and the refund is its change. */
export function cancel(stage: Stage, wallet: Wallet, entries = [entryOn(stage, 0)]): Draft {
  const signing = new Draft(stage, wallet).by(wallet);
  return entries.reduce((draft, entry) => draft.spending(entry, stage.round.registration, CANCELLING), signing);
}
