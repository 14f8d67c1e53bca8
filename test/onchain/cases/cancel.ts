import { constr, encodeData } from "../../../src/chain/ledger/plutus-data.js";
import type { Output } from "../../../src/chain/ledger/utxo.js";
import { coin, sum } from "../../../src/chain/ledger/value.js";
import { withoutUpperBound } from "../support/draft-tx.js";
import { closeAll, DEPOSIT } from "../support/race-txs.js";
import { END, type Group, HOME, type Scenario, START } from "../support/round-scenario.js";
import { ANYTHING, DUST, datum, MODERATOR, PILOT, RIVAL, STRANGER, stakedAddressOf } from "../support/round-scripts.js";
import { admit, cancel, entriesOn, entryOn, NO_STAKE, payoutTo, register } from "../support/tournament-txs.js";

const registered = (s: Scenario) => s.tournament().registered();
const registering = (s: Scenario) => register(s.tournament().opened(), PILOT, HOME);

/** The pilot's is the only entry, and has one thing changed. */
const entered = (s: Scenario, change: Partial<Output>) => registering(s).changing(0, change).send();

const closed = (s: Scenario) => closeAll(registered(s).at(END)).send();

const MALFORMED: Record<string, (s: Scenario) => Partial<Output>> = {
  "a payout address and nothing else": () => ({ datum: datum(payoutTo(PILOT)) }),
  "a cell that is no number": (s) => ({ datum: datum(payoutTo(PILOT), "06", "04", s.tournament().pot.hash) }),
  "another round's pot": (s) => ({ datum: datum(payoutTo(PILOT), 6, 4, s.pot.hash) }),
  "a field too many": (s) => ({ datum: datum(payoutTo(PILOT), 6, 4, s.tournament().pot.hash, 0) }),
  "another tag": (s) => ({ datum: encodeData(constr(1, payoutTo(PILOT), 6, 4, s.tournament().pot.hash)) }),
  "a stake part that cannot be read": (s) => ({ datum: datum(payoutTo(PILOT, 7n), 6, 4, s.tournament().pot.hash) }),
  "too little ADA": () => ({ value: coin(2_000_000n) }),
  "a token": () => ({ value: sum(DEPOSIT, DUST) }),
  "a script": () => ({ script: ANYTHING }),
  "a stake part on its own address": (s) => ({ address: stakedAddressOf(s.tournament().registration) }),
};

export const CANCEL: Group[] = [
  {
    holds: "Cancel: the registrant takes all of an entry back, at any time before its admission",
    allows: {
      "a cancelling before the start": (s) => cancel(registered(s), PILOT),
      "a cancelling after the start": (s) => cancel(registered(s).at(START), PILOT),
      "a cancelling with no validity range": (s) => cancel(registered(s), PILOT).rewritten(withoutUpperBound),
      "a cancelling after another entry was admitted": (s) =>
        cancel(admit(registered(s), [entryOn(registered(s), 0)]).send(), RIVAL),
      "a cancelling of two entries from one address": (s) => {
        const snapshot = registering(s).paying(registering(s).output(0)).send();
        return cancel(snapshot, PILOT, entriesOn(snapshot));
      },
      "a cancelling after the round is closed, with the script attached": (s) => cancel(closed(s), PILOT),
      "a cancelling after the deployment is abandoned": (s) =>
        cancel(closeAll(register(s.tournament().founded(), PILOT, HOME).send()).send(), PILOT),
    },
  },
  {
    holds: "Cancel: an entry that is malformed after its payout key can still be taken back",
    allows: Object.fromEntries(
      Object.entries(MALFORMED).map(([what, change]) => [
        `a cancelling of an entry with ${what}`,
        (s: Scenario) => cancel(entered(s, change(s)), PILOT),
      ]),
    ),
  },
  {
    holds: "Cancel: nobody but the registrant cancels",
    refuses: {
      "a stranger's cancelling": (s) => cancel(registered(s), STRANGER),
      "the moderator's cancelling": (s) => cancel(registered(s), MODERATOR),
      "the moderator's cancelling after the round is closed": (s) => cancel(closed(s), MODERATOR),
      "a registrant's cancelling another's entry with their own": (s) =>
        cancel(registered(s), PILOT, entriesOn(registered(s))),
      "a stranger's cancelling that refunds the registrant in full": (s) =>
        cancel(registered(s), STRANGER).paying({ address: PILOT.address, value: entryOn(registered(s), 0).value }),
      "a stranger's cancelling of a malformed entry": (s) =>
        cancel(entered(s, { datum: datum(payoutTo(PILOT)) }), STRANGER),
      "a cancelling by the payout address's stake key": (s) => {
        const payout = payoutTo(PILOT, constr(0, constr(0, constr(0, STRANGER.key.hash))));
        return cancel(entered(s, { datum: datum(payout, 6, 4, s.tournament().pot.hash) }), STRANGER);
      },
      "a cancelling by a key with the hash of the payout's script credential": (s) => {
        const payout = constr(0, constr(1, PILOT.key.hash), NO_STAKE);
        return cancel(entered(s, { datum: datum(payout, 6, 4, s.tournament().pot.hash) }), PILOT);
      },
    },
  },
];
