// A pot is unopened while its round is deployed. The moderator has extra rights then, so no other output
// may be taken for an unopened pot.
import { constr, encodeData } from "../../../src/chain/ledger/plutus-data.js";
import { coin } from "../../../src/chain/ledger/value.js";
import { Draft, withHashedDatum, withoutLowerBound } from "../support/draft-tx.js";
import type { Snapshot } from "../support/ledger-snapshot.js";
import {
  closeAll,
  closePellets,
  closePot,
  closeVault,
  closingVault,
  create,
  foundRound,
  mine,
  mining,
  open,
  opening,
  place,
} from "../support/race-txs.js";
import { END, type Group, HOME, planted, type Scenario, START } from "../support/round-scenario.js";
import {
  ANYTHING,
  BURN,
  datum,
  MODERATOR,
  PILOT,
  potDatum,
  STRANGER,
  tokens,
  unopenedDatum,
} from "../support/round-scripts.js";

const ONE = [{ cell: HOME, fuel: 50 }];

/** Opened with no pellets, so that the snapshot does not rest on the check that a case is about. */
const bare = (s: Scenario) => open(s.founded()).send();

/** An unopened pot in all but the marker. */
const falsePot = (s: Scenario, snapshot: Snapshot) => planted(snapshot, s.pot, unopenedDatum(s.ship));

/** Another round's real, unopened pot lies on the chain. */
function besideAnother(s: Scenario, before: Snapshot) {
  const other = s.another(before);
  return { snapshot: other.watching(before.round), other };
}

export const UNOPENED: Group[] = [
  {
    holds: "Opening: the moderator opens the pot once, with counter 0 and the ship policy that it was founded with",
    allows: {
      "an opening": (s) => open(s.placed()),
      "an opening after the start": (s) => open(s.placed().at(START + 1)),
    },
    refuses: {
      "a stranger's opening": (s) => open(s.founded()).by(STRANGER),
      "an opening whose counter starts at 1": (s) => open(s.founded()).changing(0, { datum: potDatum(1, s.ship) }),
      "an opening that gives the pot another ship policy": (s) => open(s.founded(), ANYTHING),
      "an opening whose marker goes to a wallet": (s) => open(s.founded()).adding(0, tokens(s.pot, "POT", -1)),
      "an opening that leaves the pot only its datum's hash": (s) => open(s.founded()).rewritten(withHashedDatum),
      "an opening that mints fuel": (s) => open(s.founded()).minting(s.ship, "FUEL", 1),
      "a second opening, which takes the prize back": (s) => open(bare(s)).adding(0, coin(-90_000_000n)),
      "a second opening, which winds the counter back": (s) => open(s.joined()),
      "an opening of a false pot with an open pot's tag, beside the real one": (s) => {
        const { snapshot, fake } = planted(s.founded(), s.pot, datum(s.ship.hash));
        return open(snapshot).spending(fake, s.pot, constr(3));
      },
      "an opening of a false pot that takes the open one's place": (s) => {
        const { snapshot, fake } = falsePot(s, s.joined());
        return open(snapshot).spending(fake, s.pot, constr(3));
      },
      "a create that makes the pot unopened again": (s) =>
        create(s.joined(), [HOME]).changing(0, { datum: unopenedDatum(s.ship) }),
      "a mine that makes the pot unopened again": (s) =>
        mine(s.arrived(), 0).changing(0, { datum: unopenedDatum(s.ship) }),
    },
  },
  {
    holds: "Opening: nobody joins or mines an unopened pot",
    refuses: {
      "a create on an unopened pot": (s) => create(s.placed(), [HOME]),
      "a create in the transaction that opens the pot": (s) =>
        create(s.placed(), [HOME]).by(MODERATOR).spending(s.placed().pot().utxo, s.pot, constr(3)),
      "a mine of an unopened pot by the false ship that it names": (s) => {
        const { snapshot, fake } = planted(foundRound(s.funded(), ANYTHING).send(), ANYTHING, datum());
        return mining(new Draft(snapshot, PILOT).spending(fake, ANYTHING, constr(2)));
      },
      "a create on a false pot with an unopened tag and an open pot's state, beside the real one": (s) => {
        const state = encodeData(constr(1, 0, s.ship.hash));
        const { snapshot, fake } = planted(bare(s), s.pot, state, coin(100_000_001n));
        return create(snapshot, [HOME]).spending(fake, s.pot, constr(0));
      },
    },
  },
  {
    holds: "Opening: pellets are placed only before anyone can join",
    allows: { "placing pellets in the transaction that opens the pot": (s) => opening(place(s.founded(), ONE)) },
    refuses: {
      "placing pellets with no pot in sight": (s) => place(s.founded(), ONE).with({ references: [] }),
      "placing pellets once the pot is open": (s) => place(bare(s), ONE),
      "placing pellets beside a false unopened pot, which has no POT": (s) => {
        const { snapshot, fake } = falsePot(s, bare(s));
        return place(snapshot, ONE).attached().referringTo(fake);
      },
      "placing pellets beside another round's unopened pot": (s) => {
        const { snapshot, other } = besideAnother(s, bare(s));
        return place(snapshot, ONE).referringTo(other.pot().utxo);
      },
    },
  },
  {
    holds: "Abandoning: the moderator takes back an unopened round at once",
    allows: {
      "taking back everything in one transaction": (s) => closeAll(s.placed()),
      "taking back everything with no lower bound": (s) => closeAll(s.placed()).rewritten(withoutLowerBound),
      "taking back everything after the start": (s) => closeAll(s.placed().at(START + 1)),
      "taking back a pellet beside the unopened pot": (s) =>
        closePellets(s.placed()).referringTo(s.placed().pot().utxo),
      "taking back the unopened pot alone": (s) => closePot(s.placed()),
      "taking back at the end what was left behind": (s) => closeVault(closePot(s.founded()).send().at(END)),
    },
    refuses: {
      "a stranger's taking an unopened pot": (s) => closePot(s.founded()).by(STRANGER),
      "a stranger's taking a pellet beside the unopened pot": (s) =>
        closePellets(s.placed()).referringTo(s.placed().pot().utxo).by(STRANGER),
      "taking back an unopened pot and keeping its marker": (s) => closePot(s.founded()).with({ mints: [] }),
      "taking back a pellet and keeping its fuel": (s) => closeAll(s.placed()).minting(s.ship, "FUEL", 1),
      "taking back a pellet with no pot in sight": (s) => closePellets(s.placed()),
      "taking the reference scripts from the vault and leaving the unopened pot": (s) =>
        closeVault(s.founded()).referringTo(s.founded().pot().utxo),
      "taking the reference scripts from the vault while opening the pot": (s) =>
        closingVault(open(s.founded()).with({ lowerSlot: 1 })),
      "taking what lies in the vault while the pot's tokens are minted, not burnt": (s) =>
        closingVault(foundRound(planted(s.funded(), s.vault, datum()).snapshot).with({ lowerSlot: 1 })),
    },
  },
  {
    holds: "Promise 2: nothing makes an open round pass for an unopened one",
    refuses: {
      "taking a pellet beside the open pot": (s) => closePellets(s.joined()).referringTo(s.joined().pot().utxo),
      "taking a pellet beside a false unopened pot": (s) => {
        const { snapshot, fake } = falsePot(s, s.joined());
        return closePellets(snapshot).referringTo(fake);
      },
      "taking a pellet beside another round's unopened pot": (s) => {
        const { snapshot, other } = besideAnother(s, s.joined());
        return closePellets(snapshot).referringTo(other.pot().utxo);
      },
      "taking the open pot together with a false unopened one": (s) => {
        const { snapshot, fake } = falsePot(s, s.joined());
        return closePot(snapshot).spending(fake, s.pot, constr(2));
      },
      "taking the reference scripts while a false unopened pot is closed": (s) => {
        const { snapshot, fake } = falsePot(s, s.joined());
        return closeVault(snapshot).spending(fake, s.pot, constr(2));
      },
      "taking the reference scripts while another round's pot is closed, under its own policy": (s) => {
        const { snapshot, other } = besideAnother(s, s.joined());
        const { pot } = other.round;
        return closeVault(snapshot).spending(other.pot().utxo, pot, constr(2)).minting(pot, "POT", -1, BURN);
      },
    },
  },
];
