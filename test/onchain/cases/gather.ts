import { constr } from "../../../src/chain/ledger/plutus-data.js";
import { coin } from "../../../src/chain/ledger/value.js";
import { gather, move } from "../support/race-txs.js";
import { type Group, gems, HOME, type Scenario, SOUTH, START, WEST } from "../support/round-scenario.js";
import { ANYTHING, BURN, msOf, PILOT, pelletDatum, shipDatum, tokens } from "../support/round-scripts.js";

/** Ship 0, with 24 of 44 fuel, takes 5 of a pellet's 50. Output 0 is the ship and output 1 the pellet. */
const sip = (s: Scenario) => gather(s.started(), 0, 5);

/** Ship 0 stands on a pellet of 3 fuel. */
const west = (s: Scenario) =>
  move(s.started(), 0, -1, 0)
    .send()
    .at(START + 30);

export const GATHER: Group[] = [
  {
    holds: "Rule: gather needs the ship on the pellet's cell",
    allows: { "a gather on the pellet's cell": sip },
    refuses: {
      "a gather from the next column": (s) => gather(s.started(), 0, 1, s.started().pelletOn(WEST)),
      "a gather from the next row": (s) => gather(s.started(), 0, 1, s.started().pelletOn(SOUTH)),
      "a pellet that provides to no ship": (s) => sip(s).notSpending(s.started().ship(0).utxo).dropping(0),
      "a pellet that provides to a ship that moves": (s) =>
        move(s.started(), 0, 1, 0)
          .spending(s.started().pelletOn(HOME), s.pellet, constr(0, 5))
          .paying(sip(s).output(1)),
    },
  },
  {
    holds: "Rule: gather takes at least 1 fuel and never overfills",
    allows: {
      "a gather of 1": (s) => gather(s.started(), 0, 1),
      "a gather that fills the tank exactly": (s) => gather(s.started(), 0, 20),
      "a gather of a pellet's last fuel": (s) => gather(west(s), 0, 3),
    },
    refuses: {
      "a gather of nothing, for the prize alone": (s) => gather(s.started(), 0, 0).adding(1, gems(-2)),
      "a gather that hands fuel back": (s) => gather(s.started(), 0, -1),
      "a gather that overfills by 1": (s) => gather(s.started(), 0, 21),
      "a gather that overfills while claiming less": (s) =>
        gather(s.started(), 0, 20).adding(0, s.fuel(1)).adding(1, s.fuel(-1)),
      "a gather of more than the pellet holds": (s) => gather(west(s), 0, 4),
    },
  },
  {
    holds: "Rule: prizes may leave with a gather, but all else stays and nothing is minted",
    allows: {
      "a gather that takes every prize": (s) => sip(s).adding(1, gems(-2)),
      "a gather that takes some of them": (s) => sip(s).adding(1, gems(-1)),
    },
    refuses: {
      "a gather that takes a lovelace from the pellet": (s) => sip(s).adding(1, coin(-1n)),
      "a gather that adds a lovelace to the pellet": (s) => sip(s).adding(1, coin(1n)),
      "a gather that takes the pellet's marker": (s) => sip(s).adding(1, tokens(s.pellet, "PELLET", -1)),
      "a gather that takes the whole pellet": (s) => sip(s).changing(1, { address: PILOT.address }),
      "a gather that moves the pellet": (s) => sip(s).changing(1, { datum: pelletDatum(WEST, s.ship) }),
      "a gather that gives the pellet another ship policy": (s) =>
        sip(s).changing(1, { datum: pelletDatum(HOME, ANYTHING) }),
      "a gather that moves the ship": (s) => sip(s).changing(0, { datum: shipDatum(0, WEST, msOf(START)) }),
      "a gather that makes the ship ready earlier": (s) => sip(s).changing(0, { datum: shipDatum(0, HOME, msOf(0)) }),
      "a gather that mints a token of another policy": (s) => sip(s).minting(ANYTHING, "DUST", 1),
      "a gather that burns the pilot token": (s) => sip(s).minting(s.ship, "PILOT0", -1, BURN),
    },
  },
];
