// A cockpit's transactions in their plainest form. None asks whether the rules allow it.
import { cst } from "@meshsdk/core";
import { constr, type Data } from "../../../src/chain/ledger/plutus-data.js";
import type { Output, Utxo } from "../../../src/chain/ledger/utxo.js";
import { coin, negate, sum, type Value } from "../../../src/chain/ledger/value.js";
import { Draft, FEE_LOVELACE } from "./draft-tx.js";
import type { Snapshot } from "./ledger-snapshot.js";
import { gather, mine, move } from "./race-txs.js";
import { addressOf, DELEGATE, datum, hex, msOf, NETWORK, PILOT, tokens, type Wallet } from "./round-scripts.js";
import { payoutTo } from "./tournament-txs.js";

export const FLY = constr(0);
export const RECLAIM = constr(1);

/** A slot between the round's start and its end. */
export const EXPIRY = 3000;
export const BUDGET = coin(20_000_000n);

const STAKE_KEY = "5a".repeat(28);

/** The pilot's payment key with a stake key. CIP-19's header 0 is two keys. */
export const ownerAddress = (stakeKey = STAKE_KEY): string =>
  cst.Address.fromBytes(cst.HexBlob(`0${NETWORK.id}${PILOT.key.hash}${stakeKey}`)).toBech32();

export const ownerData = (stakeKey = STAKE_KEY): Data => payoutTo(PILOT, constr(0, constr(0, constr(0, stakeKey))));

/** In the datum's order. Every draft pays exactly this cap. */
export const TERMS = {
  owner: ownerData(),
  delegate: DELEGATE.key.hash,
  expiryMs: msOf(EXPIRY),
  feeCapLovelace: FEE_LOVELACE,
  ship: hex("SHIP0"),
  potFloorLovelace: 1_500_000n,
};

export type Terms = Partial<typeof TERMS>;

export const cockpitDatum = (terms: Terms = {}): string => datum(...Object.values({ ...TERMS, ...terms }));

export function cockpit({ round }: Snapshot, terms: Terms = {}): Output {
  const value = sum(BUDGET, tokens(round.ship, "PILOT0", 1));
  return { address: addressOf(round.cockpit), value, datum: cockpitDatum(terms) };
}

/** Outputs: a cockpit for ship 0. */
export const board = (snapshot: Snapshot, terms: Terms = {}): Draft =>
  new Draft(snapshot, PILOT).paying(cockpit(snapshot, terms));

export const cockpitOn = (snapshot: Snapshot): Utxo => snapshot.holding(snapshot.round.ship, "PILOT0");

/** Hands a draft to the delegate, and adds the cockpit, less the fee, as its next output. */
export function fromCockpit(draft: Draft, utxo = cockpitOn(draft.snapshot)): Draft {
  return draft
    .by(DELEGATE)
    .spending(utxo, draft.snapshot.round.cockpit, FLY)
    .paying({ address: utxo.address, value: sum(utxo.value, coin(-FEE_LOVELACE)), datum: utxo.datum });
}

/** Moves value from one output to another. */
export const shifting = (draft: Draft, value: Value, from: number, to: number): Draft =>
  draft.adding(from, negate(value)).adding(to, value);

/** Outputs: the ship, then the cockpit. */
export const autoMove = (snapshot: Snapshot, dx = -1, dy = 0, landingSlot?: number): Draft =>
  fromCockpit(move(snapshot, 0, dx, dy, landingSlot));

/** Outputs: the ship, the pellet, then the cockpit with the prizes. */
export const autoGather = (snapshot: Snapshot, prizes = coin(0n)): Draft =>
  shifting(fromCockpit(gather(snapshot, 0, 5)), prizes, 1, 2);

/** Outputs: the pot, then all the rest for the owner. */
export function autoMine(snapshot: Snapshot, takenLovelace?: bigint): Draft {
  const draft = fromCockpit(mine(snapshot, 0, takenLovelace));
  const share = sum(snapshot.pot().utxo.value, negate(draft.output(0).value));
  const burnt = (draft.plan.mints ?? []).map(({ value }) => value);
  return draft
    .changing(1, { address: ownerAddress(), datum: undefined })
    .adding(1, sum(share, snapshot.ship(0).utxo.value, ...burnt));
}

/** The wallet signs, and all that the cockpit held is its change. */
export const reclaim = (snapshot: Snapshot, wallet: Wallet, utxo = cockpitOn(snapshot)): Draft =>
  new Draft(snapshot, wallet).by(wallet).spending(utxo, snapshot.round.cockpit, RECLAIM);
