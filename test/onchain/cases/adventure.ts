import { constr, type Data } from "../../../src/chain/ledger/plutus-data.js";
import { coin, sum } from "../../../src/chain/ledger/value.js";
import { Draft, withHashedDatum } from "../support/draft-tx.js";
import { DEPOSIT } from "../support/race-txs.js";
import { type Group, planted, type Scenario } from "../support/round-scenario.js";
import {
  ANYTHING,
  addressOf,
  DUST,
  datum,
  PILOT,
  STRANGER,
  stakedAddressOf,
  type Wallet,
} from "../support/round-scripts.js";
import { NO_STAKE, payoutTo } from "../support/tournament-txs.js";
import { withdrawal } from "../support/withdrawal.js";

const [SOLO, SHARED] = [constr(0), constr(1)];
const END = constr(1);
/** So that paying `DEPOSIT` takes one lovelace. */
const LOCKED = sum(DEPOSIT, coin(1n));

const state = (position: number, steps: number, mode: Data, starter = payoutTo(PILOT)) =>
  datum(position, steps, starter, mode);

/** The pilot's adventure at a position, after 7 steps, and the ways to spend it. */
function at(s: Scenario, position: number, mode: Data, starter?: Data) {
  const { snapshot, fake: utxo } = planted(s.funded(), s.adventure, state(position, 7, mode, starter), LOCKED);
  const spend = (wallet: Wallet, redeemer: Data) =>
    new Draft(snapshot, wallet).by(wallet).spending(utxo, s.adventure, redeemer);
  return {
    step: (wallet: Wallet, by: number, redeemer = constr(0, by)) =>
      spend(wallet, redeemer).paying({
        address: utxo.address,
        value: LOCKED,
        datum: state(position + by, 8, mode, starter),
      }),
    end: (wallet: Wallet, redeemer: Data = END) =>
      spend(wallet, redeemer).paying({ address: PILOT.address, value: LOCKED }),
  };
}

/** Two like adventures are spent, and one output answers for both. */
function doubled(s: Scenario, position: number, redeemer: Data, output: { address: string; datum?: string }) {
  const one = planted(s.funded(), s.adventure, state(position, 7, SHARED), LOCKED);
  const two = planted(one.snapshot, s.adventure, state(position, 7, SHARED), LOCKED);
  return new Draft(two.snapshot, STRANGER)
    .spending(one.fake, s.adventure, redeemer)
    .spending(two.fake, s.adventure, redeemer)
    .paying({ ...output, value: LOCKED });
}

const shared = (s: Scenario) => at(s, 1, SHARED).step(STRANGER, 1);
const chest = (s: Scenario) => at(s, 3, SHARED).end(STRANGER);

export const ADVENTURE: Group[] = [
  {
    holds: "Adventure: a step goes one place left or right, and stays on the track",
    allows: {
      "a step right from the start": (s) => at(s, 0, SOLO).step(PILOT, 1),
      "a step right onto the chest": (s) => at(s, 2, SOLO).step(PILOT, 1),
      "a step left onto the start": (s) => at(s, 1, SOLO).step(PILOT, -1),
    },
    refuses: {
      "a jump to the right": (s) => at(s, 0, SOLO).step(PILOT, 2),
      "a jump to the left": (s) => at(s, 3, SOLO).step(PILOT, -2),
      "a step that stands still": (s) => at(s, 1, SOLO).step(PILOT, 0),
      "a jump whose redeemer claims one place": (s) => at(s, 0, SOLO).step(PILOT, 3, constr(0, 1)),
      "a step off the left end": (s) => at(s, 0, SOLO).step(PILOT, -1),
      "a step off the right end": (s) => at(s, 3, SOLO).step(PILOT, 1),
    },
  },
  {
    holds: "Adventure: only its starter moves it, unless it is shared",
    allows: { "a stranger's step in a shared adventure": shared },
    refuses: {
      "a stranger's step in a solo adventure": (s) => at(s, 1, SOLO).step(STRANGER, 1),
      "a step by a key with the hash of the starter's script credential": (s) =>
        at(s, 1, SOLO, constr(0, constr(1, PILOT.key.hash), NO_STAKE)).step(PILOT, 1),
    },
  },
  {
    holds: "Adventure: a step changes only the position and the count",
    refuses: {
      "a step that takes some of the deposit": (s) => shared(s).changing(0, { value: DEPOSIT }),
      "a step that takes the deposit to a wallet": (s) => shared(s).changing(0, { address: STRANGER.address }),
      "a step that names another starter": (s) =>
        shared(s).changing(0, { datum: state(2, 8, SHARED, payoutTo(STRANGER)) }),
      "a step that makes it solo": (s) => shared(s).changing(0, { datum: state(2, 8, SOLO) }),
      "a step that is not counted": (s) => shared(s).changing(0, { datum: state(2, 7, SHARED) }),
      "a step that adds dust": (s) => shared(s).adding(0, DUST),
      "a step that adds a script": (s) => shared(s).changing(0, { script: ANYTHING }),
      "a step that adds a stake part": (s) => shared(s).changing(0, { address: stakedAddressOf(s.adventure) }),
      "a step that hides the datum behind its hash": (s) => shared(s).rewritten(withHashedDatum),
      "two adventures that step into one output": (s) =>
        doubled(s, 1, constr(0, 1), { address: addressOf(s.adventure), datum: state(2, 8, SHARED) }),
    },
  },
  {
    holds: "Adventure: it ends by its starter or at a shared chest, and the deposit returns to the starter",
    allows: {
      "the starter's opening the chest": (s) => at(s, 3, SOLO).end(PILOT),
      "the starter's leaving half-way": (s) => at(s, 1, SHARED).end(PILOT),
      "a stranger's opening a shared chest": chest,
    },
    refuses: {
      "a stranger's opening a solo chest": (s) => at(s, 3, SOLO).end(STRANGER),
      "a stranger's ending a shared adventure before the chest": (s) => at(s, 2, SHARED).end(STRANGER),
      "a deposit diverted to a stranger": (s) => chest(s).changing(0, { address: STRANGER.address }),
      "a deposit returned in part": (s) => chest(s).changing(0, { value: DEPOSIT }),
      "two chests that return one deposit": (s) => doubled(s, 3, END, { address: PILOT.address }),
      "the redeemer C2[] to an adventure": (s) => at(s, 3, SOLO).end(PILOT, constr(2)),
      "the redeemer C9[] to an adventure": (s) => at(s, 3, SOLO).end(PILOT, constr(9)),
      "the adventure script as a stake credential": (s) => withdrawal(s.funded(), s.adventure),
    },
  },
];
