import { constr, encodeData } from "../../../src/chain/ledger/plutus-data.js";
import { Draft } from "../support/draft-tx.js";
import { SEED } from "../support/ledger-snapshot.js";
import { closePot, create, foundRound, mine, quit } from "../support/race-txs.js";
import { type Group, HOME, type Scenario, START } from "../support/round-scenario.js";
import { BURN, datum, hex, MODERATOR, msOf, potDatum, STRANGER, tokens } from "../support/round-scripts.js";

const founding = (s: Scenario) => foundRound(s.funded());

/** Ships 0 to 8 have joined. */
const crowded = (s: Scenario) => create(s.joined(), Array(7).fill(HOME)).send();

export const ONE_POT: Group[] = [
  {
    holds: "Promise 1: a round has exactly one pot, from a one-shot mint",
    allows: { "a founding that spends the seed": founding },
    refuses: {
      "a founding that spends another output of the seed's transaction": (s) =>
        founding(s).with({
          inputs: s
            .funded()
            .ownedBy(MODERATOR)
            .filter(({ ref }) => ref !== SEED),
        }),
      "a second founding": (s) => foundRound(s.opened()),
      "a second founding after the pot is closed": (s) => foundRound(closePot(s.ended()).send()),
      "a second founding after the first is abandoned": (s) => foundRound(closePot(s.founded()).send()),
      "a founding that mints a spare marker": (s) => founding(s).minting(s.pot, "POT", 1),
      "a founding with two pots": (s) => founding(s).minting(s.pot, "POT", 1).paying(founding(s).output(0)),
      "a founding that mints a token of another name too": (s) => founding(s).minting(s.pot, "POT2", 1),
      "a founding whose marker goes to a wallet": (s) => founding(s).adding(0, tokens(s.pot, "POT", -1)),
      "a founding whose pot is open already": (s) => founding(s).changing(0, { datum: potDatum(0, s.ship) }),
      "a founding whose datum has an open pot's tag": (s) => founding(s).changing(0, { datum: datum(s.ship.hash) }),
      "a founding whose datum has a field too many": (s) =>
        founding(s).changing(0, { datum: encodeData(constr(1, s.ship.hash, 0)) }),
      "a founding whose ship policy is no hash": (s) => founding(s).changing(0, { datum: encodeData(constr(1, 0)) }),
      "a marker minted by the redeemer that burns": (s) =>
        new Draft(s.opened(), STRANGER).minting(s.pot, "POT", 1, BURN),
      "a closing that keeps the pot's marker": (s) => closePot(s.ended()).with({ mints: [] }),
    },
  },
  {
    holds: "Promise 1: no two ships share a name",
    allows: {
      "ship 9 and then ship 10": (s) => create(create(crowded(s), [HOME]).send(), [HOME]),
      "ships 9 and 10 in one batch": (s) => create(crowded(s), [HOME, HOME]),
      "the quit of ship 10": (s) => quit(create(crowded(s), [HOME, HOME]).send(), 10),
    },
    refuses: {
      "a new ship with a living ship's name": (s) => create(s.joined(), [HOME], { firstNumber: 1 }),
      "a new ship with the name of one that quit": (s) =>
        create(quit(s.joined(), 1).send(), [HOME], { firstNumber: 1 }),
      "a new ship with the next ship's name": (s) => create(s.joined(), [HOME], { firstNumber: 3 }),
      "a new ship whose datum alone has another's name": (s) =>
        create(s.joined(), [HOME]).changing(1, { datum: datum(6, 4, hex("SHIP1"), hex("PILOT2"), msOf(START)) }),
      "a second token of the new ship's name": (s) => create(s.joined(), [HOME]).minting(s.ship, "SHIP2", 1),
      "a batch of two ships with one name": (s) => {
        const pair = create(s.joined(), [HOME, HOME]);
        const { value, datum } = pair.output(1);
        return pair.minting(s.ship, "SHIP2", 1).minting(s.ship, "SHIP3", -1).changing(2, { value, datum });
      },
      "a mine that winds the counter back": (s) => mine(s.arrived(), 0).changing(0, { datum: potDatum(0, s.ship) }),
      "a ship token minted by the redeemer that burns": (s) =>
        new Draft(s.joined(), STRANGER).minting(s.ship, "SHIP0", 1, BURN),
    },
  },
];
