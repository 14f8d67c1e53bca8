import { constr } from "../../../src/chain/ledger/plutus-data.js";
import { coin } from "../../../src/chain/ledger/value.js";
import { withHashedDatum, withoutLowerBound, withoutUpperBound } from "../support/draft-tx.js";
import { move } from "../support/race-txs.js";
import { type Group, type Scenario, START } from "../support/round-scenario.js";
import { ANYTHING, datum, hex, MINT, msOf, PILOT, shipDatum, tokens } from "../support/round-scripts.js";

/** Ship 0 flies 3 steps, from (6, 4) to (4, 5), in 90 s and for 6 of its 24 fuel. */
const hop = (s: Scenario) => move(s.started(), 0, -2, 1);
const THERE = { x: 4, y: 5 };
const LANDING_MS = msOf(START + 90);
const FIELDS = [4, 5, hex("SHIP0"), hex("PILOT0"), LANDING_MS];

export const MOVE: Group[] = [
  {
    holds: "Rule: a move burns distance × fuel per step",
    allows: {
      "a move that burns exactly that": hop,
      "a move that burns the last of the fuel": (s) => move(s.started(), 0, 5, -7),
    },
    refuses: {
      "a move that burns one fuel too few": (s) => hop(s).minting(s.ship, "FUEL", 1).adding(0, s.fuel(1)),
      "a move that burns one fuel too many": (s) => hop(s).minting(s.ship, "FUEL", -1).adding(0, s.fuel(-1)),
      "a move that burns nothing": (s) => hop(s).with({ mints: [] }).adding(0, s.fuel(6)),
      "a move whose steps east and south cancel out": (s) =>
        move(s.started(), 0, 2, -1).minting(s.ship, "FUEL", 4).adding(0, s.fuel(4)),
      "a move one step beyond the fuel": (s) => move(s.started(), 0, 6, -7),
      "a move with an empty tank": (s) => move(s.dry(), 0, 1, 0),
      "a move of no steps": (s) => move(s.started(), 0, 0, 0),
      "a move that mints a token of another policy": (s) => hop(s).minting(ANYTHING, "DUST", 1),
      "a move that tells the policy to mint": (s) => hop(s).telling(s.ship, MINT),
    },
  },
  {
    holds: "Rule: a move arrives where it flew, as the same ship",
    allows: { "a move that adds to the deposit": (s) => hop(s).adding(0, coin(1_000_000n)) },
    refuses: {
      "a move that arrives a column further": (s) => hop(s).changing(0, { datum: datum(...FIELDS.with(0, 3)) }),
      "a move that arrives a row further": (s) => hop(s).changing(0, { datum: datum(...FIELDS.with(1, 6)) }),
      "a move whose redeemer points the other way": (s) =>
        hop(s).spending(s.started().ship(0).utxo, s.ship, constr(0, 2, -1)),
      "a move that renames the ship": (s) => hop(s).changing(0, { datum: datum(...FIELDS.with(2, hex("SHIP1"))) }),
      "a move that changes the pilot": (s) => hop(s).changing(0, { datum: datum(...FIELDS.with(3, hex("PILOT1"))) }),
      "a move that adds a field to the datum": (s) => hop(s).changing(0, { datum: datum(...FIELDS, 0) }),
      "a move that leaves only the datum's hash": (s) => hop(s).rewritten(withHashedDatum),
      "a move that takes the ship's token to a wallet": (s) => hop(s).adding(0, tokens(s.ship, "SHIP0", -1)),
      "a move that takes the whole ship to a wallet": (s) => hop(s).changing(0, { address: PILOT.address }),
    },
  },
  {
    holds: "Rule: a move's validity range is finite and lasts at least distance ÷ top speed",
    allows: {
      "a range of exactly that length": (s) => move(s.started(), 0, -2, 1, START + 90),
      "a range that counts the time for which the ship stood idle": (s) => move(s.started().at(START + 89), 0, -2, 1),
    },
    refuses: {
      "a range one second too short": (s) => move(s.started(), 0, -2, 1, START + 89),
      "a move with no lower bound": (s) => hop(s).rewritten(withoutLowerBound),
      "a move with no upper bound": (s) => hop(s).rewritten(withoutUpperBound),
    },
  },
  {
    holds: "Rule: a move sets ready at to the upper bound or later",
    allows: { "a ship that is ready later": (s) => hop(s).changing(0, { datum: shipDatum(0, THERE, LANDING_MS + 1) }) },
    refuses: {
      "a ship that is ready a millisecond before it lands": (s) =>
        hop(s).changing(0, { datum: shipDatum(0, THERE, LANDING_MS - 1) }),
    },
  },
];
