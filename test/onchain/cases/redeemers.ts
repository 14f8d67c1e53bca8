import { constr, type Data } from "../../../src/chain/ledger/plutus-data.js";
import { cockpitOn, reclaim } from "../support/cockpit-txs.js";
import { closePellets, closePot, open, quit } from "../support/race-txs.js";
import { type Case, type Group, HOME, type Scenario } from "../support/round-scenario.js";
import { PILOT } from "../support/round-scripts.js";
import { cancel, entryOn } from "../support/tournament-txs.js";
import { withdrawal } from "../support/withdrawal.js";

/**
 * Helios sends an unknown tag to the last branch, so each is tried where the last known redeemer would be right: the
 * first tag past it, one far past it, and data that has no tag.
 */
function unknownTo(script: string, firstUnknown: number, attempt: (s: Scenario, redeemer: Data) => ReturnType<Case>) {
  return {
    [`the redeemer C${firstUnknown}[] to ${script}`]: (s: Scenario) => attempt(s, constr(firstUnknown)),
    [`the redeemer C9[] to ${script}`]: (s: Scenario) => attempt(s, constr(9)),
    [`a number as the redeemer to ${script}`]: (s: Scenario) => attempt(s, BigInt(firstUnknown - 1)),
  };
}

export const REDEEMERS: Group[] = [
  {
    holds: "Unknown redeemers: a script knows only the tags of the wire format",
    refuses: {
      ...unknownTo("a ship", 4, (s, tag) => quit(s.started(), 0).spending(s.started().ship(0).utxo, s.ship, tag)),
      ...unknownTo("the pot", 4, (s, tag) => open(s.founded()).spending(s.founded().pot().utxo, s.pot, tag)),
      ...unknownTo("a registration", 2, (s, tag) => {
        const { registered, registration } = s.tournament();
        return cancel(registered(), PILOT).spending(entryOn(registered(), 0), registration, tag);
      }),
      ...unknownTo("a pellet", 2, (s, tag) =>
        closePellets(s.ended()).spending(s.ended().pelletOn(HOME), s.pellet, tag),
      ),
      ...unknownTo("a cockpit", 2, (s, tag) =>
        reclaim(s.aboard(), PILOT).spending(cockpitOn(s.aboard()), s.cockpit, tag),
      ),
      ...unknownTo("the ship policy", 2, (s, tag) => quit(s.started(), 0).telling(s.ship, tag)),
      ...unknownTo("the pot policy", 2, (s, tag) => closePot(s.ended()).telling(s.pot, tag)),
      ...unknownTo("the pellet policy", 2, (s, tag) => closePellets(s.ended()).telling(s.pellet, tag)),
    },
  },
  {
    holds: "Unknown purposes: the game's scripts only spend and mint",
    refuses: {
      "the ship script as a stake credential": (s) => withdrawal(s.funded(), s.ship),
      "the pot script as a stake credential": (s) => withdrawal(s.funded(), s.pot),
      "the pellet script as a stake credential": (s) => withdrawal(s.funded(), s.pellet),
      "the registration script as a stake credential": (s) => withdrawal(s.funded(), s.registration),
      "the cockpit script as a stake credential": (s) => withdrawal(s.funded(), s.cockpit),
    },
  },
];
