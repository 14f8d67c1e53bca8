import { constr, encodeData } from "../../../src/chain/ledger/plutus-data.js";
import { coin } from "../../../src/chain/ledger/value.js";
import { withHashedDatum, withoutUpperBound } from "../support/draft-tx.js";
import { create } from "../support/race-txs.js";
import { type Group, HOME, type Scenario, START } from "../support/round-scenario.js";
import { ANYTHING, datum, hex, msOf, PILOT, potDatum, shipDatum, tokens } from "../support/round-scripts.js";

/** Ship 2 joins. Output 0 is the pot and output 1 the ship. */
const third = (s: Scenario) => create(s.joined(), [HOME]);
const batch = (s: Scenario) => create(s.joined(), [HOME, { x: -10, y: 0 }, { x: 0, y: 11 }]);
const late = (s: Scenario) => create(s.started().at(START + 100), [HOME]);
const FIELDS = [6, 4, hex("SHIP2"), hex("PILOT2"), msOf(START)];

export const CREATE: Group[] = [
  {
    holds: "Rule: a new ship keeps the least distance from Asteria",
    allows: {
      "a ship at exactly that distance": third,
      "a ship at that distance with both coordinates negative": (s) => create(s.joined(), [{ x: -3, y: -7 }]),
    },
    refuses: {
      "a ship one step too close": (s) => create(s.joined(), [{ x: 5, y: -4 }]),
      "a ship on Asteria itself": (s) => create(s.joined(), [{ x: 0, y: 0 }]),
      "a batch whose last ship is too close": (s) => create(s.joined(), [HOME, { x: -9, y: 0 }]),
    },
  },
  {
    holds: "Rule: create adds exactly the entry fee to the pot and raises its counter",
    allows: { "a batch of three ships that pays three fees": batch },
    refuses: {
      "a fee one lovelace short": (s) => third(s).adding(0, coin(-1n)),
      "a fee one lovelace over": (s) => third(s).adding(0, coin(1n)),
      "a create that leaves the counter as it was": (s) => third(s).changing(0, { datum: potDatum(2, s.ship) }),
      "a create that raises the counter by two": (s) => third(s).changing(0, { datum: potDatum(4, s.ship) }),
      "a create that gives the pot another ship policy": (s) => third(s).changing(0, { datum: potDatum(3, ANYTHING) }),
      "a create that adds a field to the pot's datum": (s) => third(s).changing(0, { datum: datum(3, s.ship.hash, 0) }),
      "a create that leaves the pot only its datum's hash": (s) => third(s).rewritten(withHashedDatum),
      "a create that adds no ship": (s) => create(s.joined(), []),
      "a create that leaves the pot out": (s) => third(s).notSpending(s.joined().pot().utxo).dropping(0),
    },
  },
  {
    holds: "Rule: create mints ship, pilot and starting fuel, and nothing else",
    refuses: {
      "a ship with one fuel too many": (s) => third(s).minting(s.ship, "FUEL", 1).adding(1, s.fuel(1)),
      "a ship with one fuel too few": (s) => third(s).minting(s.ship, "FUEL", -1).adding(1, s.fuel(-1)),
      "a batch that moves fuel from one ship to another": (s) => batch(s).adding(1, s.fuel(1)).adding(2, s.fuel(-1)),
      "a second pilot token": (s) => third(s).minting(s.ship, "PILOT2", 1),
      "no pilot token": (s) => third(s).minting(s.ship, "PILOT2", -1),
      "another ship's pilot token in place of its own": (s) =>
        third(s).minting(s.ship, "PILOT2", -1).minting(s.ship, "PILOT0", 1),
      "another ship's pilot token besides its own": (s) => third(s).minting(s.ship, "PILOT0", 1),
      "a token of another policy minted alongside": (s) => third(s).minting(ANYTHING, "DUST", 1),
      "a new ship whose token goes to a wallet": (s) => third(s).adding(1, tokens(s.ship, "SHIP2", -1)),
      "a new ship that goes to a wallet whole": (s) => third(s).changing(1, { address: PILOT.address }),
      "a new ship that names another's pilot": (s) =>
        third(s).changing(1, { datum: datum(...FIELDS.with(3, hex("PILOT0"))) }),
      "a new ship whose datum has a field too many": (s) => third(s).changing(1, { datum: datum(...FIELDS, 0) }),
      "a new ship whose datum has another tag": (s) =>
        third(s).changing(1, { datum: encodeData(constr(1, ...FIELDS)) }),
      "a new ship whose column is no number": (s) => third(s).changing(1, { datum: datum(...FIELDS.with(0, "06")) }),
    },
  },
  {
    holds: "Rule: create sets ready at to the upper bound or later",
    allows: {
      "a new ship that is ready at exactly the upper bound": late,
      "a new ship that is ready later": (s) => late(s).changing(1, { datum: shipDatum(2, HOME, msOf(START + 500)) }),
    },
    refuses: {
      "a new ship that is ready a millisecond earlier": (s) =>
        late(s).changing(1, { datum: shipDatum(2, HOME, msOf(START + 101) - 1) }),
      "a create with no upper bound": (s) => late(s).rewritten(withoutUpperBound),
    },
  },
];
