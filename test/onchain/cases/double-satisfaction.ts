// Two inputs that point to the same output, mint or payment, and outputs that only look like game objects.
import { constr } from "../../../src/chain/ledger/plutus-data.js";
import type { Utxo } from "../../../src/chain/ledger/utxo.js";
import { coin, sum } from "../../../src/chain/ledger/value.js";
import { Draft } from "../support/draft-tx.js";
import type { Snapshot } from "../support/ledger-snapshot.js";
import { closePot, create, DEPOSIT, gather, mine, mining, move, quit, scrapping } from "../support/race-txs.js";
import { END, type Group, HOME, planted, type Scenario, START } from "../support/round-scenario.js";
import {
  ANYTHING,
  BURN,
  datum,
  hex,
  msOf,
  PILOT,
  pelletDatum,
  potDatum,
  shipDatum,
  tokens,
} from "../support/round-scripts.js";

const ASTERIA = { x: 0, y: 0 };

/** Ship 1 is spent as well, and whatever it holds goes to the wallet. */
const withShip1 = (draft: Draft, redeemer: ReturnType<typeof constr>) =>
  draft.spending(draft.snapshot.ship(1).utxo, draft.snapshot.round.ship, redeemer);

const piloted = (snapshot: Snapshot) =>
  new Draft(snapshot, PILOT).using(snapshot.holding(snapshot.round.ship, "PILOT1")).with({ lowerSlot: START });

/** A pot in all but the marker, with little in it. */
const falsePot = (s: Scenario, snapshot: Snapshot) => planted(snapshot, s.pot, potDatum(2, s.ship));

/** Ship 0's datum, but at Asteria, on an output with no token. */
const falseShip = (s: Scenario) => planted(s.started(), s.ship, shipDatum(0, ASTERIA, msOf(START)));

/** Turns a draft from the real pot, its output 0, to the false one. */
function onFalsePot(draft: Draft, fake: Utxo, tag: number, addedLovelace: bigint): Draft {
  return draft
    .notSpending(draft.snapshot.pot().utxo)
    .spending(fake, draft.snapshot.round.pot, constr(tag))
    .changing(0, { value: sum(fake.value, coin(addedLovelace)) });
}

export const DOUBLES: Group[] = [
  {
    holds: "Double satisfaction: one output, burn or fee never serves twice",
    refuses: {
      "two ships that move on one output and one burn": (s) => withShip1(move(s.started(), 0, 1, 0), constr(0, 1, 0)),
      "two ships that move on an output each and one burn": (s) =>
        withShip1(move(s.started(), 0, 1, 0), constr(0, 1, 0)).paying(move(s.started(), 1, 1, 0).output(0)),
      "a ship that gathers its fuel from another that gathers": (s) =>
        withShip1(gather(s.started(), 0, 5), constr(1, 5))
          .notSpending(s.started().pelletOn(HOME))
          .dropping(1),
      "a ship that gathers its fuel from another that quits": (s) =>
        scrapping(gather(s.started(), 0, 5), 1, 3)
          .notSpending(s.started().pelletOn(HOME))
          .dropping(1)
          .minting(s.ship, "FUEL", 5),
      "a ship that gathers while another quits": (s) => scrapping(gather(s.started(), 0, 5), 1, 3),
      "a ship that moves on the burn of another that quits": (s) =>
        scrapping(move(s.started(), 0, 6, 6), 1, 3).minting(s.ship, "FUEL", 24),
      "two ships that quit on one burn": (s) => withShip1(quit(s.started(), 0), constr(3)),
      "two ships that mine on one burn": (s) => withShip1(mine(s.arrived(), 0), constr(2)),
      "two ships that mine at once": (s) => scrapping(mine(s.arrived(), 0), 1, 2),
      "two like pellets that provide on one output": (s) =>
        gather(s.started(), 0, 5).spending(s.started().pelletOn(HOME, 1), s.pellet, constr(0, 5)),
      "two ships that join on one fee": (s) => create(s.joined(), [HOME, HOME]).adding(0, coin(-3_000_000n)),
      "a mine that passes for a create too": (s) =>
        mine(s.arrived(), 0).minting(s.ship, "PILOT2", 1, constr(0)).minting(s.ship, "SHIP2", 1),
    },
  },
  {
    holds: "Look-alikes: an output without the right token is no game object",
    allows: {
      "a create while a false pot lies beside the real one": (s) => create(falsePot(s, s.joined()).snapshot, [HOME]),
      "the moderator's sweeping up a false pot after the end": (s) => {
        const { snapshot, fake } = falsePot(s, s.started());
        return closePot(snapshot.at(END)).with({ spends: [], mints: [] }).spending(fake, s.pot, constr(2));
      },
    },
    refuses: {
      "a create that pays its fee to a false pot": (s) => {
        const { snapshot, fake } = falsePot(s, s.joined());
        return onFalsePot(create(snapshot, [HOME]), fake, 0, 3_000_000n);
      },
      "a mine of a false pot": (s) => {
        const { snapshot, fake } = falsePot(s, s.arrived());
        return onFalsePot(mine(snapshot, 0), fake, 1, 0n);
      },
      "a create that swaps the real pot's ADA for a false pot's": (s) => {
        const { snapshot, fake } = falsePot(s, s.joined());
        const value = sum(fake.value, coin(3_000_000n), tokens(s.pot, "POT", 1));
        return create(snapshot, [HOME]).spending(fake, s.pot, constr(0)).changing(0, { value });
      },
      "a mine that leaves the share in a false pot and the marker in another": (s) => {
        const draft = mine(s.arrived(), 0);
        const marker = tokens(s.pot, "POT", 1);
        return draft.adding(0, tokens(s.pot, "POT", -1)).paying({ ...draft.output(0), value: sum(DEPOSIT, marker) });
      },
      "fuel minted because another script is spent with the pot's redeemer": (s) => {
        // That output pays for everything, so that no input lacks a redeemer. Placing pellets has such an input, so this
        // starts before it.
        const { snapshot, fake } = planted(s.founded(), ANYTHING, potDatum(0, s.ship), coin(20_000_000n));
        return new Draft(snapshot, PILOT).spending(fake, ANYTHING, constr(0)).minting(s.ship, "FUEL", 1);
      },
      "a mine by a false ship": (s) => {
        const { snapshot, fake } = falseShip(s);
        return mining(piloted(snapshot).spending(fake, s.ship, constr(2)));
      },
      "a mine by a false ship, on the burn of the real one that quits far away": (s) => {
        const { snapshot, fake } = falseShip(s);
        // The false ship has no fuel, so the real one must have none either.
        const spent = move(snapshot, 0, 6, 6).send();
        return mining(quit(spent, 0).with({ lowerSlot: START }).spending(fake, s.ship, constr(2)));
      },
      "a mine by a false ship that has a pilot token for its own": (s) => {
        const name = hex("PILOT0");
        const value = sum(DEPOSIT, tokens(s.ship, "PILOT0", 1));
        const { snapshot, fake } = planted(s.started(), s.ship, datum(0, 0, name, name, msOf(START)), value);
        return mining(piloted(snapshot).spending(fake, s.ship, constr(2)).minting(s.ship, "PILOT0", -1, BURN));
      },
      "a mine by a false ship that has a ship token of another policy": (s) => {
        const minted = new Draft(s.started(), PILOT).minting(ANYTHING, "SHIP0", 1).send();
        const value = sum(DEPOSIT, tokens(ANYTHING, "SHIP0", 1));
        const { snapshot, fake } = planted(minted, s.ship, shipDatum(0, ASTERIA, msOf(START)), value);
        return mining(piloted(snapshot).spending(fake, s.ship, constr(2)).minting(ANYTHING, "SHIP0", -1));
      },
      "a mine by a ship at another script": (s) => {
        const { snapshot, fake } = planted(s.started(), ANYTHING, shipDatum(0, ASTERIA, msOf(START)));
        return mining(piloted(snapshot).spending(fake, ANYTHING, constr(2)));
      },
      "a gather by a false ship": (s) => {
        const { snapshot, fake } = planted(s.started(), s.ship, shipDatum(0, HOME, msOf(START)));
        return gather(snapshot, 0, 5)
          .notSpending(snapshot.ship(0).utxo)
          .spending(fake, s.ship, constr(1, 5))
          .changing(0, { value: sum(DEPOSIT, s.fuel(5)) });
      },
      "a gather from afar, with a false pellet under the ship": (s) => {
        const { snapshot, fake } = planted(s.arrived(), s.pellet, pelletDatum(ASTERIA, s.ship));
        return gather(snapshot, 0, 5, snapshot.pelletOn(HOME)).spending(fake, s.pellet, constr(0, 5));
      },
    },
  },
];
