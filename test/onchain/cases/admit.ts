// Anyone may admit, so every case here is a stranger's, who keeps whatever the scripts leave unpinned.
import { cst } from "@meshsdk/core";
import { constr, encodeData } from "../../../src/chain/ledger/plutus-data.js";
import type { Output } from "../../../src/chain/ledger/utxo.js";
import { coin, sum } from "../../../src/chain/ledger/value.js";
import { Draft, withoutUpperBound } from "../support/draft-tx.js";
import type { Snapshot } from "../support/ledger-snapshot.js";
import { closePot, create, DEPOSIT, mine, move, open, quit } from "../support/race-txs.js";
import { AWAY, END, type Group, HOME, planted, type Scenario, START } from "../support/round-scenario.js";
import {
  ANYTHING,
  DUST,
  datum,
  MODERATOR,
  msOf,
  NETWORK,
  PILOT,
  potDatum,
  RIVAL,
  STRANGER,
  shipDatum,
  stakedAddressOf,
  tokens,
} from "../support/round-scripts.js";
import { ADMITTING, admit, CANCELLING, cancel, entryOn, payoutTo, register } from "../support/tournament-txs.js";

const registered = (s: Scenario) => s.tournament().registered();
const pilotToken = (s: Scenario, number: number, amount: number) =>
  tokens(s.tournament().ship, `PILOT${number}`, amount);

/** Admits the pilot and leaves the rival waiting. Outputs: the pot, the ship, the pilot token. */
const first = (s: Scenario, snapshot = registered(s)) => admit(snapshot, [entryOn(snapshot, 0)]);

/** Outputs: the pot, the pilot's ship, the rival's ship, the pilot's token, the rival's token. */
const both = (s: Scenario) => admit(registered(s));

const registering = (s: Scenario) => register(s.tournament().opened(), PILOT, HOME);

/** The pilot's is the only entry, and has one thing changed. */
const entered = (s: Scenario, change: Partial<Output>) => registering(s).changing(0, change).send();

/** The pilot has made the same entry twice, but for any change to the second. */
const twice = (s: Scenario, change: Partial<Output> = {}) =>
  registering(s).paying(registering(s).output(0)).changing(1, change).send();

const staked = (s: Scenario) => ({ address: stakedAddressOf(s.tournament().registration) });
const fieldsOf = (s: Scenario) => [payoutTo(PILOT), HOME.x, HOME.y, s.tournament().pot.hash];

/** The pilot's key with a wallet's key as the stake part, which is CIP-19's header 0. */
const stakedBy = ({ key }: typeof PILOT) =>
  cst.Address.fromBytes(cst.HexBlob(`0${NETWORK.id}${PILOT.key.hash}${key.hash}`)).toBech32();

const withStakedPayout = (s: Scenario) =>
  entered(s, {
    datum: datum(...fieldsOf(s).with(0, payoutTo(PILOT, constr(0, constr(0, constr(0, PILOT.key.hash)))))),
  });

/** Spends an entry of the tournament as well, and its ADA goes to whoever pays for the transaction. */
function sweeping(s: Scenario, draft: Draft, index: number): Draft {
  const round = s.tournament();
  return draft.spending(entryOn(draft.snapshot.watching(round), index), round.registration, ADMITTING);
}

/** The pilot's ship has flown to Asteria, and the rival was never admitted. */
const arrived = (s: Scenario): Snapshot =>
  move(first(s).send().at(START), 0, -6, -4)
    .send()
    .at(START + 300);

export const ADMIT: Group[] = [
  {
    holds: "Admit: anyone turns entries into ships, on the cells that they asked for",
    allows: {
      "an admission of one entry": (s) => first(s),
      "an admission of two entries": both,
      "a second admission": (s) => admit(first(s).send()),
      "an admission of two like entries from one address": (s) => admit(twice(s)),
      "an admission of an entry at the script's address with a stake part": (s) => admit(entered(s, staked(s))),
      "an admitted ship's mine": (s) => mine(arrived(s), 0),
      "an admitted ship's quit": (s) => quit(first(s).send(), 0),
    },
    refuses: {
      "a ship that starts a column from where its entry asked": (s) =>
        first(s).changing(1, { datum: shipDatum(0, { x: 7, y: 4 }, msOf(START)) }),
      "a ship that starts a row from where its entry asked": (s) =>
        first(s).changing(1, { datum: shipDatum(0, { x: 6, y: 5 }, msOf(START)) }),
      "two ships on each other's cells": (s) =>
        both(s)
          .changing(1, { datum: shipDatum(0, AWAY, msOf(START)) })
          .changing(2, { datum: shipDatum(1, HOME, msOf(START)) }),
      "an admission of an entry that is too close": (s) =>
        admit(entered(s, { datum: datum(...fieldsOf(s).with(1, 5)) })),
      "an admission of an entry with a field too many": (s) => admit(entered(s, { datum: datum(...fieldsOf(s), 0) })),
      "an admission of an entry with another tag": (s) => {
        const snapshot = entered(s, { datum: encodeData(constr(1, ...fieldsOf(s))) });
        return admit(snapshot, [{ ...entryOn(snapshot, 0), datum: datum(...fieldsOf(s)) }]);
      },
      "an admission of an entry that names another pot": (s) =>
        admit(entered(s, { datum: datum(...fieldsOf(s).with(3, s.pot.hash)) })),
      "an admission to an unopened pot": (s) => admit(register(s.tournament().founded(), PILOT, HOME).send()),
    },
  },
  {
    holds: "Admit: each pilot token goes to its registrant, in an output of its own",
    allows: {
      "a pilot token that goes to a payout address with a stake part": (s) =>
        admit(withStakedPayout(s)).changing(2, { address: stakedBy(PILOT) }),
    },
    refuses: {
      "a pilot token that goes to whoever admits": (s) => first(s).changing(2, { address: STRANGER.address }),
      "a batch whose last pilot token is diverted": (s) => both(s).changing(4, { address: STRANGER.address }),
      "a deposit that goes to the registrant without the pilot token": (s) => first(s).adding(2, pilotToken(s, 0, -1)),
      "two pilot tokens that go to each other's registrants": (s) =>
        both(s).changing(3, { address: RIVAL.address }).changing(4, { address: PILOT.address }),
      "a pilot token that goes to the registrant's key with a stranger's stake part": (s) =>
        first(s).changing(2, { address: stakedBy(STRANGER) }),
      "a pilot token that goes to the registrant's key without its stake part": (s) => admit(withStakedPayout(s)),
      "a pilot token that comes with a datum": (s) => first(s).changing(2, { datum: datum() }),
      "a pilot token that comes with a script": (s) => first(s).changing(2, { script: ANYTHING }),
      "a pilot token that comes with dust": (s) => first(s).adding(2, DUST),
      "one output and one deposit for two entries from one address": (s) =>
        admit(twice(s))
          .dropping(4)
          .adding(3, pilotToken(s, 1, 1)),
    },
  },
  {
    holds: "Admit: an entry pays its fee to the pot, and the registrant keeps the rest",
    allows: {
      "an admission that returns what was overpaid": (s) => admit(entered(s, { value: coin(50_000_000n) })),
      "an admission that leaves less with the ship and more with the pilot token": (s) =>
        first(s).adding(1, coin(-1_000_000n)).adding(2, coin(1_000_000n)),
    },
    refuses: {
      "an admission that diverts the fee": (s) => first(s).adding(0, coin(-3_000_000n)),
      "an admission that pays one fee for two entries": (s) => both(s).adding(0, coin(-3_000_000n)),
      "an admission that hands the fee back to the registrant": (s) =>
        first(s).adding(0, coin(-3_000_000n)).adding(2, coin(3_000_000n)),
      "a lovelace skimmed from the ship's deposit": (s) => first(s).adding(1, coin(-1n)),
      "a lovelace skimmed from the pilot token's deposit": (s) => first(s).adding(2, coin(-1n)),
      "a lovelace that goes from one registrant to another": (s) => both(s).adding(3, coin(1n)).adding(4, coin(-1n)),
      "an admission that keeps what was overpaid": (s) =>
        admit(entered(s, { value: coin(50_000_000n) })).adding(2, coin(-37_000_000n)),
      "an underpaid entry that whoever admits tops up": (s) =>
        admit(entered(s, { value: coin(3_000_000n) })).adding(2, sum(DEPOSIT, DEPOSIT)),
      "an admission that takes the tokens from an entry": (s) => admit(registering(s).adding(0, DUST).send()),
    },
  },
  {
    holds: "Admit: admission ends at the start, when every admitted ship is ready",
    allows: {
      "an admission in the last second": (s) => first(s, registered(s).at(START - 1)),
      "an admitted ship's move at exactly the start": (s) => move(first(s).send().at(START), 0, 1, 0),
    },
    refuses: {
      "an admission at the start": (s) => first(s, registered(s).at(START)),
      "an admission in a range that reaches past the start": (s) => first(s).with({ upperSlot: START + 1 }),
      "an admission with no upper bound": (s) => first(s).rewritten(withoutUpperBound),
      "an admitted ship that is ready a millisecond after the start": (s) =>
        first(s).changing(1, { datum: shipDatum(0, HOME, msOf(START) + 1) }),
      "an admitted ship that is ready a millisecond before the start": (s) =>
        first(s).changing(1, { datum: shipDatum(0, HOME, msOf(START) - 1) }),
    },
  },
  {
    holds: "Admit: a tournament is not open to all, and has no other way in",
    refuses: {
      "an ordinary create in a tournament": (s) => create(registered(s), [HOME]),
      "the moderator's create in a tournament": (s) => create(registered(s), [HOME]).by(MODERATOR),
      "an ordinary create in a tournament that has started": (s) => create(registered(s).at(START), [HOME]),
      "a second ship on one entry": (s) =>
        sweeping(s, create(registered(s), [HOME, HOME]), 0).paying(first(s).output(2)),
      "a ship whose entry is only referred to": (s) =>
        first(s)
          .notSpending(entryOn(registered(s), 0))
          .referringTo(entryOn(registered(s), 0)),
      "a ship whose entry lies at another script": (s) => {
        const { value } = registering(s).output(0);
        const { snapshot, fake } = planted(s.tournament().opened(), ANYTHING, datum(...fieldsOf(s)), value);
        return admit(snapshot, [fake]).spending(fake, ANYTHING, ADMITTING);
      },
    },
  },
  {
    holds: "Admit: every entry that is spent without its registrant gets a ship from the pot that it names",
    allows: {
      "a registrant's own admission of an entry that they spend with cancel": (s) =>
        first(s)
          .by(PILOT)
          .spending(entryOn(registered(s), 0), s.tournament().registration, CANCELLING),
    },
    refuses: {
      "an admission that leaves an entry without a ship": (s) => sweeping(s, first(s), 1),
      "one ship for two like entries from one address": (s) => sweeping(s, first(s, twice(s)), 1),
      "an admission that sweeps up an entry with a stake part": (s) => sweeping(s, first(s, twice(s, staked(s))), 1),
      "an admission of one entry and the cancelling of another": (s) =>
        first(s)
          .by(RIVAL)
          .spending(entryOn(registered(s), 1), s.tournament().registration, CANCELLING),
      "an entry that is refunded and becomes a ship too": (s) =>
        create(registered(s), [HOME])
          .by(PILOT)
          .spending(entryOn(registered(s), 0), s.tournament().registration, CANCELLING),
      // The entry pays for everything, so that no input lacks a redeemer.
      "a registration spent with no input that holds POT": (s) => sweeping(s, new Draft(registered(s), STRANGER), 0),
      "a registration swept up by a false pot": (s) => {
        const { pot, ship } = s.tournament();
        const { snapshot, fake } = planted(registered(s), pot, potDatum(0, ship), coin(100_000_001n));
        return first(s, snapshot)
          .notSpending(snapshot.pot().utxo)
          .spending(fake, pot, constr(0))
          .adding(0, tokens(pot, "POT", -1));
      },
      "a registration swept up by an ordinary create in another round": (s) =>
        sweeping(s, create(open(s.another(registered(s))).send(), [HOME]), 0),
      "a registration swept up by another tournament's admission": (s) => {
        const other = open(s.another(registered(s), true)).send();
        return sweeping(s, admit(register(other, STRANGER, HOME).send()), 0);
      },
      "a registration swept up by the action of a mine": (s) => sweeping(s, mine(arrived(s), 0), 0),
      "a registration swept up as the pot is opened": (s) =>
        sweeping(s, open(register(s.tournament().founded(), PILOT, HOME).send()), 0),
      "a registration swept up as the pot is closed": (s) => sweeping(s, closePot(registered(s).at(END)), 0),
      "a registration swept up while another is cancelled": (s) => sweeping(s, cancel(registered(s), PILOT), 1),
    },
  },
  {
    holds: "A limit: the registration script takes an entry's word for which pot guards it",
    allows: {
      "an ordinary create's sweeping up an entry that names that round's pot by mistake": (s) => {
        const other = open(s.another(s.tournament().opened())).send();
        const mistaken = register(other.watching(s.tournament()), PILOT, HOME)
          .changing(0, { datum: datum(...fieldsOf(s).with(3, other.round.pot.hash)) })
          .send();
        return sweeping(s, create(mistaken.watching(other.round), [HOME]).by(STRANGER), 0);
      },
    },
  },
  {
    holds: "Promise 2 holds in a tournament",
    allows: { "closing a tournament at the end": (s) => closePot(first(s).send().at(END)) },
    refuses: {
      "closing a tournament that has only entries": (s) => closePot(registered(s)),
      "closing a tournament a second before the end": (s) =>
        closePot(
          first(s)
            .send()
            .at(END - 1),
        ),
    },
  },
];
