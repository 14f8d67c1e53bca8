import { Draft } from "../support/draft-tx.js";
import { DEPOSIT, mine, mining, move, quit } from "../support/race-txs.js";
import { type Group, type Scenario, START } from "../support/round-scenario.js";
import { ANYTHING, PILOT, potDatum, STRANGER, tokens } from "../support/round-scripts.js";

const take = (s: Scenario) => mine(s.arrived(), 0);

/** 40% of the pot's 106,000,001 lovelace is 42,400,000.4. */
const SHARE = 42_400_000n;

function mineAfterFlying(s: Scenario, dx: number, dy: number): Draft {
  const flown = move(s.started(), 0, dx, dy).send();
  return mine(flown.at(START + 400), 0);
}

export const MINE: Group[] = [
  {
    holds: "Rule: mine needs a ship at (0, 0)",
    allows: { "a mine at Asteria": take, "a mine with an empty tank": (s) => mine(s.dry(), 0) },
    refuses: {
      "a mine from one column away": (s) => mineAfterFlying(s, -5, -4),
      "a mine from one row away": (s) => mineAfterFlying(s, -6, -5),
      "a mine from (1, -1), whose coordinates cancel out": (s) => mineAfterFlying(s, -5, -5),
      "a mine with no ship": (s) => mining(new Draft(s.arrived(), STRANGER)),
      "a mine by a ship that quits": (s) => mining(quit(s.started(), 0)),
      "a mine that leaves the pot out": (s) => take(s).notSpending(s.arrived().pot().utxo).dropping(0),
    },
  },
  {
    holds: "Rule: mine takes at most the share, rounded down, and leaves the pot otherwise as it was",
    allows: {
      "a mine of exactly the share": (s) => mine(s.arrived(), 0, SHARE),
      "a mine of nothing": (s) => mine(s.arrived(), 0, 0n),
      "a second ship's mine of the share of what is left": (s) => mine(take(s).send(), 1, 25_440_000n),
    },
    refuses: {
      "a mine of the share rounded up": (s) => mine(s.arrived(), 0, SHARE + 1n),
      "a second ship's mine of as much as the first": (s) => mine(take(s).send(), 1, SHARE),
      "a mine that takes the whole pot": (s) => take(s).changing(0, { address: PILOT.address }),
      "a mine that takes the pot's marker": (s) => take(s).adding(0, tokens(s.pot, "POT", -1)),
      "a mine that gives the pot another ship policy": (s) => take(s).changing(0, { datum: potDatum(2, ANYTHING) }),
    },
  },
  {
    holds: "Rule: mine burns the ship and its fuel",
    refuses: {
      "a mine that keeps the ship's token": (s) => take(s).minting(s.ship, "SHIP0", 1),
      "a mine that keeps the ship flying": (s) => {
        const { address, value, datum } = s.arrived().ship(0).utxo;
        return take(s).with({ mints: [] }).paying({ address, value, datum });
      },
    },
  },
  {
    holds: "Rule: quit burns the ship and its fuel, and returns its deposit",
    allows: {
      "a quit that pays the deposit to any address": (s) =>
        quit(s.started(), 0).paying({ address: STRANGER.address, value: DEPOSIT }),
    },
    refuses: {
      "a quit that keeps the ship's token": (s) => quit(s.started(), 0).minting(s.ship, "SHIP0", 1),
      "a quit that burns nothing": (s) => quit(s.started(), 0).with({ mints: [] }),
    },
  },
];
