import { type Draft, withoutLowerBound } from "../support/draft-tx.js";
import type { Snapshot } from "../support/ledger-snapshot.js";
import { closeAll, closePellets, closePot, closeVault, create, foundRound, mining, open } from "../support/race-txs.js";
import { END, type Group, HOME, type Scenario } from "../support/round-scenario.js";
import { ANYTHING, STRANGER } from "../support/round-scripts.js";

function lockedUntilTheEnd(what: string, close: (snapshot: Snapshot) => Draft): Group {
  return {
    holds: `Promise 2: nobody can take ${what} before the round's end`,
    allows: { [`the moderator's taking ${what} at exactly the end`]: (s) => close(s.ended()) },
    refuses: {
      [`the moderator's taking ${what} once the pot is open, with no ship yet`]: (s) => close(s.opened()),
      [`the moderator's taking ${what} before the start`]: (s) => close(s.joined()),
      [`the moderator's taking ${what} a second before the end`]: (s) => close(s.started().at(END - 1)),
      [`taking ${what} in a range that begins before the end`]: (s) => close(s.ended()).with({ lowerSlot: END - 1 }),
      [`taking ${what} with no lower bound`]: (s) => close(s.ended()).rewritten(withoutLowerBound),
      [`a stranger's taking ${what} after the end`]: (s) => close(s.ended()).by(STRANGER),
    },
  };
}

/** The moderator has opened the pot with a script of their own as its ship policy. */
const rigged = (s: Scenario) => open(foundRound(s.funded(), ANYTHING).send(), ANYTHING).send();

export const CUSTODY: Group[] = [
  lockedUntilTheEnd("the pot", closePot),
  lockedUntilTheEnd("a pellet", closePellets),
  lockedUntilTheEnd("the reference scripts", closeVault),
  lockedUntilTheEnd("everything at once", closeAll),
  {
    holds: "Promise 2: the moderator has no other way to the players' ADA",
    allows: { "closing every pellet at once": (s) => closePellets(s.ended(), s.ended().pellets()) },
    refuses: {
      "the moderator's mine with no ship": (s) => mining(closePot(s.started()).with({ mints: [] })),
      "a real ship's joining a pot that names a false ship policy": (s) => create(rigged(s), [HOME]),
      "a real ship's token minted beside a false ship that joins such a pot": (s) =>
        create(rigged(s), [HOME], { shipPolicy: ANYTHING }).minting(s.ship, "SHIP0", 1),
    },
  },
];
