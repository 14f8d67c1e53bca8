import { constr } from "../../../src/chain/ledger/plutus-data.js";
import { coin, lovelaceOf } from "../../../src/chain/ledger/value.js";
import {
  autoMine,
  BUDGET,
  board,
  cockpitDatum,
  cockpitOn,
  FLY,
  ownerAddress,
  shifting,
  type Terms,
} from "../support/cockpit-txs.js";
import { DEPOSIT, mine } from "../support/race-txs.js";
import { type Group, gems, planted, type Scenario } from "../support/round-scenario.js";
import { ANYTHING, DELEGATE, DUST, datum, PILOT, potDatum, tokens } from "../support/round-scripts.js";
import { depositing, donating, smuggling } from "../support/stake-operations.js";
import { payoutTo } from "../support/tournament-txs.js";

/** Output 0 is the pot and output 1 the owner's. */
const win = (s: Scenario) => autoMine(s.aboardAtAsteria());

const aboardWith = (s: Scenario, terms: Terms) => board(s.arrived(), terms).send();
const withPrizes = (s: Scenario) => autoMine(board(s.arrived()).adding(0, gems(2)).send());

/** 40% of the pot's 106,000,001 lovelace is 42,400,000.4. */
const SHARE = 42_400_000n;
/** A floor that leaves only 36,000,001 lovelace of that share. */
const floored = (s: Scenario) => aboardWith(s, { potFloorLovelace: 70_000_000n });

export const COCKPIT_MINE: Group[] = [
  {
    holds: "Cockpit: a mine takes the full share, or all that lies above the pot floor",
    allows: {
      "a mine of exactly the share": (s) => autoMine(s.aboardAtAsteria(), SHARE),
      "a mine of the share of what another ship left": (s) =>
        autoMine(mine(s.aboardAtAsteria(), 1).send(), 25_440_000n),
      "a mine that leaves exactly the floor": (s) => autoMine(floored(s), 36_000_001n),
      "a mine of the full share from under the floor": (s) => autoMine(floored(s), SHARE),
    },
    refuses: {
      "a mine of a lovelace less than the share": (s) => autoMine(s.aboardAtAsteria(), SHARE - 1n),
      "a mine of nothing": (s) => autoMine(s.aboardAtAsteria(), 0n),
      "a mine that leaves a lovelace above the floor": (s) => autoMine(floored(s), 36_000_000n),
      "a mine that pours the budget into the pot": (s) => autoMine(s.aboardAtAsteria(), -10_000_000n),
      "a mine of nothing, measured against a richer look-alike pot": (s) => {
        const { snapshot, fake } = planted(s.aboardAtAsteria(), s.pot, potDatum(2, s.ship), coin(176_666_668n));
        return autoMine(snapshot, 0n).spending(fake, s.pot, constr(1)).adding(1, fake.value);
      },
    },
  },
  {
    holds: "Cockpit: after a mine, everything goes to exactly the owner's address",
    allows: {
      "a mine that hands over prizes": withPrizes,
      "a mine for an owner with no stake part": (s) =>
        autoMine(aboardWith(s, { owner: payoutTo(PILOT) })).changing(1, { address: PILOT.address }),
    },
    refuses: {
      "a mine that pays the delegate": (s) => win(s).changing(1, { address: DELEGATE.address }),
      "a mine that drops the owner's stake part": (s) => win(s).changing(1, { address: PILOT.address }),
      "a mine that gives the owner the delegate's stake part": (s) =>
        win(s).changing(1, { address: ownerAddress(DELEGATE.key.hash) }),
      "a mine that keeps everything in the cockpit": (s) => {
        const { address, datum } = cockpitOn(s.aboardAtAsteria());
        return win(s).changing(1, { address, datum });
      },
      "a mine that takes the winnings": (s) => win(s).adding(1, coin(-SHARE)),
      "a mine that takes the ship's deposit": (s) => win(s).adding(1, coin(-lovelaceOf(DEPOSIT))),
      "a mine that donates a lovelace": (s) => donating(win(s), 1),
      "a mine that pays a stake deposit": (s) => depositing(win(s), 1),
      "a mine that takes the pilot token": (s) => smuggling(win(s), 1, tokens(s.ship, "PILOT0", 1)),
      "a mine that takes a prize": (s) => smuggling(withPrizes(s), 1, gems(1)),
      "a mine that hides a prize in the pot": (s) => shifting(withPrizes(s), gems(1), 1, 0),
      "a mine that mints dust for the owner": (s) => win(s).minting(ANYTHING, "DUST", 1).adding(1, DUST),
      "a mine that gives the owner a datum": (s) => win(s).changing(1, { datum: datum() }),
      "a mine that gives the owner a script": (s) => win(s).changing(1, { script: ANYTHING }),
      "a mine that puts the owner before the pot": (s) => win(s).with({ outputs: win(s).plan.outputs.toReversed() }),
      "two cockpits that mine into one output and donate the second budget": (s) => {
        const { snapshot, fake } = planted(s.aboardAtAsteria(), s.cockpit, cockpitDatum(), BUDGET);
        return donating(autoMine(snapshot).spending(fake, s.cockpit, FLY).adding(1, BUDGET), 1, lovelaceOf(BUDGET));
      },
    },
  },
];
