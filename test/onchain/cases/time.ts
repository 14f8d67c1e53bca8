import { withoutUpperBound } from "../support/draft-tx.js";
import { create, gather, mine, move, quit } from "../support/race-txs.js";
import { END, type Group, HOME, START } from "../support/round-scenario.js";
import { MODERATOR, msOf, shipDatum, tokens } from "../support/round-scripts.js";

export const TIME: Group[] = [
  {
    holds: "Promise 4: nothing moves, gathers or mines before the start, when earlier ships become ready",
    allows: {
      "a move at exactly the start": (s) => move(s.joined().at(START), 0, 1, 0),
      "a gather at exactly the start": (s) => gather(s.joined().at(START), 0, 1),
    },
    refuses: {
      "a move a second before the start": (s) => move(s.joined().at(START - 1), 0, 1, 0),
      "a gather a second before the start": (s) => gather(s.joined().at(START - 1), 0, 1),
      "a move that counts time from before the start": (s) => move(s.started(), 0, 1, 0).with({ lowerSlot: START - 1 }),
      "a new ship that is ready a millisecond before the start": (s) =>
        create(s.joined(), [HOME]).changing(1, { datum: shipDatum(2, HOME, msOf(START) - 1) }),
    },
  },
  {
    holds: "Promise 4: nothing joins, moves, gathers or mines after the end",
    allows: {
      "a create in the last second": (s) => create(s.started().at(END - 1), [HOME]),
      "a move that lands at exactly the end": (s) => move(s.started(), 0, 1, 0, END),
      "a gather in the last second": (s) => gather(s.started().at(END - 1), 0, 1),
      "a mine in the last second": (s) => mine(s.arrived().at(END - 1), 0),
    },
    refuses: {
      "a create at the end": (s) => create(s.ended(), [HOME]),
      "a move at the end": (s) => move(s.ended(), 0, 1, 0),
      "a move that lands a second after the end": (s) => move(s.started(), 0, 1, 0, END + 1),
      "a gather at the end": (s) => gather(s.ended(), 0, 1),
      "a mine at the end": (s) => mine(s.arrived().at(END), 0),
      "a gather with no upper bound": (s) => gather(s.started(), 0, 1).rewritten(withoutUpperBound),
      "a mine with no upper bound": (s) => mine(s.arrived(), 0).rewritten(withoutUpperBound),
    },
  },
  {
    holds: "Promise 5: a pilot can always quit and recover the deposit",
    allows: {
      "a quit before the start": (s) => quit(s.joined(), 0),
      "a quit in mid-flight": (s) => quit(s.flying(), 0),
      "a quit with an empty tank": (s) => quit(s.dry(), 0),
      "a quit with no validity range": (s) => quit(s.started(), 0).rewritten(withoutUpperBound),
      "a quit after the end": (s) => quit(s.ended(), 0),
      "a quit after everything is closed, with the script attached": (s) => quit(s.closed(), 0),
    },
    refuses: {
      "the moderator's taking a deposit after everything is closed": (s) => quit(s.closed(), 0).by(MODERATOR),
      "a create that locks the pilot token in the ship, where anyone could use it": (s) =>
        create(s.joined(), [HOME]).adding(1, tokens(s.ship, "PILOT2", 1)),
    },
  },
];
