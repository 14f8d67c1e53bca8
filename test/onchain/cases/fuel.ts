import { constr } from "../../../src/chain/ledger/plutus-data.js";
import { Draft, withHashedDatum, withoutUpperBound } from "../support/draft-tx.js";
import { closePellets, closePot, create, gather, mine, move, place, quit } from "../support/race-txs.js";
import { type Group, HOME, planted, type Scenario, START, WEST } from "../support/round-scenario.js";
import { ANYTHING, BURN, datum, MODERATOR, PILOT, pelletDatum, STRANGER, tokens } from "../support/round-scripts.js";

const ONE = [{ cell: HOME, fuel: 50 }];
const TWO = [...ONE, { cell: WEST, fuel: 7 }];

const placing = (s: Scenario) => place(s.founded(), TWO);

/** A pellet of the moderator's own ship policy provides to a ship of that policy, and passes for a new pellet too. */
function placingAnOldPellet(s: Scenario): Draft {
  const placed = place(s.founded(), ONE, ANYTHING).send();
  const { snapshot, fake } = planted(placed, ANYTHING, datum(HOME.x, HOME.y));
  return place(snapshot, ONE, ANYTHING)
    .spending(fake, ANYTHING, constr(1, 0))
    .spending(snapshot.pelletOn(HOME), s.pellet, constr(0, 0));
}

export const FUEL: Group[] = [
  {
    holds: "Promise 3: fuel arises only in pellets placed before the start, and in new ships",
    allows: {
      "placing pellets": placing,
      "placing pellets in the last second before the start": (s) => place(s.founded().at(START - 1), TWO),
    },
    refuses: {
      "placing pellets at the start": (s) => place(s.founded().at(START), TWO),
      "placing pellets in a range that reaches past the start": (s) => placing(s).with({ upperSlot: START + 1 }),
      "placing pellets with no upper bound": (s) => placing(s).rewritten(withoutUpperBound),
      "a stranger's placing pellets": (s) => placing(s).by(STRANGER),
      "fuel minted on its own, even by the moderator": (s) =>
        new Draft(s.opened(), MODERATOR).by(MODERATOR).minting(s.ship, "FUEL", 1),
      "fuel minted by the redeemer that burns": (s) => new Draft(s.opened(), STRANGER).minting(s.ship, "FUEL", 1, BURN),
      "a pilot token minted beside a burn": (s) =>
        new Draft(s.joined(), PILOT).minting(s.ship, "PILOT0", -1, BURN).minting(s.ship, "PILOT1", 1),
      "a gather of fuel that is minted on the spot": (s) =>
        gather(s.started(), 0, 5).notSpending(s.started().pelletOn(HOME)).dropping(1).minting(s.ship, "FUEL", 5),
      "fuel minted while the pot is closed": (s) => closePot(s.ended()).minting(s.ship, "FUEL", 1),
      "a pilot token minted while a pellet is closed": (s) =>
        closePellets(s.ended()).minting(s.ship, "PILOT0", 1, constr(0)),
      "a pilot token minted while pellets are placed": (s) => placing(s).minting(s.ship, "PILOT0", 1),
      "real fuel minted beside pellets of a false ship policy": (s) =>
        place(s.founded(), TWO, ANYTHING).minting(s.ship, "FUEL", 57),
    },
  },
  {
    holds: "Promise 3: fuel never reaches a wallet",
    refuses: {
      "placing that mints fuel for a wallet": (s) => placing(s).minting(s.ship, "FUEL", 1),
      "placing a pellet in a wallet": (s) => placing(s).changing(1, { address: MODERATOR.address }),
      "placing real fuel in a pellet that a false ship could empty": (s) =>
        placing(s).changing(1, { datum: pelletDatum(WEST, ANYTHING) }),
      "a create that mints fuel for a wallet": (s) => create(s.joined(), [HOME]).minting(s.ship, "FUEL", 1),
      "a create that keeps back some of the ship's fuel": (s) => create(s.joined(), [HOME]).adding(1, s.fuel(-1)),
      "a move that keeps the fuel that it should burn": (s) => move(s.started(), 0, 2, 0).minting(s.ship, "FUEL", 1),
      "a move that drains the tank": (s) => move(s.started(), 0, 2, 0).adding(0, s.fuel(-1)),
      "a gather that keeps back some of what it took": (s) => gather(s.started(), 0, 5).adding(0, s.fuel(-1)),
      "a gather that drains the pellet": (s) => gather(s.started(), 0, 5).adding(1, s.fuel(-1)),
      "a pellet that provides more than the ship gathers": (s) =>
        gather(s.started(), 0, 5).spending(s.started().pelletOn(HOME), s.pellet, constr(0, 6)).adding(1, s.fuel(-1)),
      "a mine that keeps fuel": (s) => mine(s.arrived(), 0).minting(s.ship, "FUEL", 1),
      "a quit that keeps fuel": (s) => quit(s.started(), 0).minting(s.ship, "FUEL", 1),
      "closing a pellet and keeping fuel": (s) => closePellets(s.ended()).minting(s.ship, "FUEL", 1),
    },
  },
  {
    holds: "Promise 3: a marker is found only on a pellet that was placed before the start",
    refuses: {
      "placing that mints a spare marker": (s) => placing(s).minting(s.pellet, "PELLET", 1),
      "placing that keeps back a pellet's marker": (s) => placing(s).adding(1, tokens(s.pellet, "PELLET", -1)),
      "placing that counts an old pellet as new, and so frees a marker": placingAnOldPellet,
      "placing a pellet whose datum has a field too many": (s) =>
        placing(s).changing(1, { datum: datum(5, 4, s.ship.hash, 0) }),
      "placing a pellet whose column is no number": (s) =>
        placing(s).changing(1, { datum: datum("05", 4, s.ship.hash) }),
      "placing a pellet with only its datum's hash": (s) => placing(s).rewritten(withHashedDatum),
      "a marker minted by the redeemer that burns": (s) =>
        new Draft(s.opened(), STRANGER).minting(s.pellet, "PELLET", 1, BURN),
      "closing a pellet and keeping its marker": (s) => closePellets(s.ended()).minting(s.pellet, "PELLET", 1),
    },
  },
];
