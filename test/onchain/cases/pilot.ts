import { splitRef } from "../../../src/chain/ledger/utxo.js";
import { sum } from "../../../src/chain/ledger/value.js";
import { Draft, withoutLowerBound } from "../support/draft-tx.js";
import { DEPOSIT, gather, mine, move, quit } from "../support/race-txs.js";
import { type Group, type Scenario, START } from "../support/round-scenario.js";
import { PILOT, STRANGER, tokens } from "../support/round-scripts.js";

/** The stranger has been given one of the pilot tokens. */
function handedOver(s: Scenario, pilot: string) {
  const value = sum(DEPOSIT, tokens(s.ship, pilot, 1));
  const snapshot = new Draft(s.started(), PILOT).paying({ address: STRANGER.address, value }).send();
  return { snapshot, pass: snapshot.holding(s.ship, pilot) };
}

/** Ship 0 has left for the pellet one step west, and lands 30 s after the start. */
const hopping = (s: Scenario) => move(s.started(), 0, -1, 0).send();

export const PILOTING: Group[] = [
  {
    holds: "Rule: whoever spends an input holding PILOT<n> flies ship n",
    allows: {
      "a move by someone who was given the pilot token": (s) => {
        const { snapshot, pass } = handedOver(s, "PILOT0");
        return move(snapshot, 0, 1, 0).by(STRANGER).using(pass);
      },
    },
    refuses: {
      "a stranger's move": (s) => move(s.started(), 0, 1, 0).by(STRANGER),
      "a stranger's gather": (s) => gather(s.started(), 0, 5).by(STRANGER),
      "a stranger's mine": (s) => mine(s.arrived(), 0).by(STRANGER),
      "a stranger's quit": (s) => quit(s.started(), 0).by(STRANGER),
      "a move with another ship's pilot token": (s) => {
        const { snapshot, pass } = handedOver(s, "PILOT1");
        return move(snapshot, 0, 1, 0).by(STRANGER).using(pass);
      },
      "a move that only refers to the pilot token": (s) => {
        const { txHash, index } = splitRef(s.started().holding(s.ship, "PILOT0").ref);
        const pass = { txId: txHash, index };
        return move(s.started(), 0, 1, 0)
          .by(STRANGER)
          .rewritten((body) => ({ ...body, referenceInputs: [...(body.referenceInputs ?? []), pass] }));
      },
    },
  },
  {
    holds: "Rule: move, gather and mine need a lower bound at or after ready at",
    allows: {
      "a move in the second of landing": (s) => move(hopping(s).at(START + 30), 0, 1, 0),
      "a gather in the second of landing": (s) => gather(hopping(s).at(START + 30), 0, 1),
      "a mine in the second of landing": (s) => mine(s.flying().at(START + 300), 0),
    },
    refuses: {
      "a move a second before landing": (s) => move(hopping(s).at(START + 29), 0, 1, 0),
      "a gather a second before landing": (s) => gather(hopping(s).at(START + 29), 0, 1),
      "a mine a second before landing": (s) => mine(s.flying().at(START + 299), 0),
      "a landed ship's move that counts a second of its last flight again": (s) =>
        move(hopping(s).at(START + 30), 0, 1, 0).with({ lowerSlot: START + 29 }),
      "a gather with no lower bound": (s) => gather(s.started(), 0, 1).rewritten(withoutLowerBound),
      "a mine with no lower bound": (s) => mine(s.arrived(), 0).rewritten(withoutLowerBound),
    },
  },
];
