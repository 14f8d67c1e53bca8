// No output may gain extra tokens or bytes, because the next player who spends it would pay for them.
import type { Script } from "../../../src/chain/ledger/script.js";
import type { Draft } from "../support/draft-tx.js";
import { create, foundRound, gather, mine, move, open, place } from "../support/race-txs.js";
import { type Case, type Group, gems, HOME, type Scenario } from "../support/round-scenario.js";
import { ANYTHING, DUST, potDatum, stakedAddressOf } from "../support/round-scripts.js";

interface Written {
  readonly draft: (s: Scenario) => Draft;
  readonly index: number;
  readonly script: (s: Scenario) => Script;
}

const joining = (s: Scenario) => create(s.joined(), [HOME]);
const gathering = (s: Scenario) => gather(s.started(), 0, 5);

/** Every output that a script checks, but for a new pellet, in which any token is a prize. */
const WRITTEN: Record<string, Written> = {
  "the pot as it is founded": { draft: (s) => foundRound(s.funded()), index: 0, script: (s) => s.pot },
  "the pot as it is opened": { draft: (s) => open(s.founded()), index: 0, script: (s) => s.pot },
  "the pot after a create": { draft: joining, index: 0, script: (s) => s.pot },
  "the pot after a mine": { draft: (s) => mine(s.arrived(), 0), index: 0, script: (s) => s.pot },
  "a new ship": { draft: joining, index: 1, script: (s) => s.ship },
  "a ship after a move": { draft: (s) => move(s.started(), 0, 1, 0), index: 0, script: (s) => s.ship },
  "a ship after a gather": { draft: gathering, index: 0, script: (s) => s.ship },
  "a pellet after a gather": { draft: gathering, index: 1, script: (s) => s.pellet },
};

const NEW_PELLET: Record<string, Written> = {
  "a new pellet": { draft: (s) => place(s.founded(), [{ cell: HOME, fuel: 1 }]), index: 0, script: (s) => s.pellet },
};

function each(objects: Record<string, Written>, what: string, change: (written: Written) => Case) {
  return Object.fromEntries(Object.entries(objects).map(([name, written]) => [`${what} on ${name}`, change(written)]));
}

/** The same data in 1,000 bytes more: the policy is led by empty chunks, which no script can see. */
function padPot(s: Scenario) {
  const datum = `d8799f035f${"40".repeat(1000)}581c${s.ship.hash}ffff`;
  return create(s.arrived(), [HOME]).changing(0, { datum }).send();
}

export const BLOATED_OUTPUTS: Group[] = [
  {
    holds: "A datum's padding need not be carried on",
    allows: {
      "a mine that writes the pot's datum afresh": (s) =>
        mine(padPot(s), 0).changing(0, { datum: potDatum(3, s.ship) }),
    },
  },
  {
    holds: "Token dust: a game object gains no token",
    refuses: {
      ...each(
        WRITTEN,
        "dust",
        ({ draft, index }) =>
          (s) =>
            draft(s).adding(index, DUST),
      ),
      "more of a prize on a pellet after a gather": (s) => gathering(s).adding(1, gems(1)),
    },
  },
  {
    holds: "A game object carries no script",
    refuses: each(
      { ...WRITTEN, ...NEW_PELLET },
      "a script",
      ({ draft, index }) =>
        (s) =>
          draft(s).changing(index, { script: ANYTHING }),
    ),
  },
  {
    holds: "A game object's address has no stake part",
    refuses: each(
      { ...WRITTEN, ...NEW_PELLET },
      "a stake part",
      ({ draft, index, script }) =>
        (s) =>
          draft(s).changing(index, { address: stakedAddressOf(script(s)) }),
    ),
  },
];
