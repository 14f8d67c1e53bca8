import { constr, encodeData } from "../../../src/chain/ledger/plutus-data.js";
import type { Output } from "../../../src/chain/ledger/utxo.js";
import {
  autoGather,
  autoMove,
  BUDGET,
  board,
  cockpit,
  cockpitDatum,
  cockpitOn,
  EXPIRY,
  ownerAddress,
  ownerData,
  RECLAIM,
  reclaim,
  TERMS,
} from "../support/cockpit-txs.js";
import { type Draft, withoutUpperBound } from "../support/draft-tx.js";
import { closeAll, move, quit } from "../support/race-txs.js";
import { END, type Group, gems, planted, type Scenario } from "../support/round-scenario.js";
import {
  ANYTHING,
  DELEGATE,
  datum,
  MODERATOR,
  msOf,
  PILOT,
  STRANGER,
  stakedAddressOf,
} from "../support/round-scripts.js";
import { NO_STAKE, payoutTo } from "../support/tournament-txs.js";

/** The pilot's cockpit, with one thing changed. */
const boarded = (s: Scenario, change: Partial<Output>) => board(s.started()).changing(0, change).send();

/** Adds to a draft of the pilot's the taking back of the cockpit, which supplies the pilot token. */
const reclaiming = (draft: Draft) =>
  draft.by(PILOT).spending(cockpitOn(draft.snapshot), draft.snapshot.round.cockpit, RECLAIM);

const MALFORMED: Record<string, (s: Scenario) => Partial<Output>> = {
  "an owner and nothing else": () => ({ datum: datum(TERMS.owner) }),
  "later fields of the wrong types": () => ({ datum: datum(TERMS.owner, 1, "02", "03", 4, "05") }),
  "a field too many": () => ({ datum: datum(...Object.values(TERMS), 0) }),
  "another tag": () => ({ datum: encodeData(constr(1, ...Object.values(TERMS))) }),
  "an owner's stake part that cannot be read": () => ({ datum: cockpitDatum({ owner: payoutTo(PILOT, 7n) }) }),
  "a script": () => ({ script: ANYTHING }),
  "a stake part on its own address": (s) => ({ address: stakedAddressOf(s.cockpit) }),
};

export const COCKPIT_RECLAIM: Group[] = [
  {
    holds: "Cockpit: the owner reclaims it at any time, beside anything else",
    allows: {
      "a reclaiming before the expiry": (s) => reclaim(s.aboard(), PILOT),
      "a reclaiming after the expiry": (s) => reclaim(s.aboard().at(EXPIRY), PILOT),
      "a reclaiming with no validity range": (s) => reclaim(s.aboard(), PILOT).rewritten(withoutUpperBound),
      "a reclaiming after the round is closed": (s) => reclaim(closeAll(s.aboard().at(END)).send(), PILOT),
      "a reclaiming with prizes": (s) => reclaim(autoGather(s.aboard(), gems(2)).send(), PILOT),
      "a reclaiming that moves the ship": (s) => reclaiming(move(s.aboard(), 0, -1, 0)),
      "a reclaiming that quits a ship held up until the expiry": (s) =>
        reclaiming(quit(autoMove(s.aboard(), -1, 0, EXPIRY).send(), 0)),
      "a reclaiming into a new cockpit": (s) =>
        reclaim(s.aboard(), PILOT).paying(cockpit(s.aboard(), { expiryMs: msOf(END) })),
      "a reclaiming of two, one with no pilot token": (s) => {
        const { snapshot, fake } = planted(s.aboard(), s.cockpit, cockpitDatum(), BUDGET);
        return reclaiming(reclaim(snapshot, PILOT, fake));
      },
    },
  },
  {
    holds: "Cockpit: one that is malformed after its owner's key can still be taken back",
    allows: Object.fromEntries(
      Object.entries(MALFORMED).map(([what, change]) => [
        `a reclaiming of a cockpit with ${what}`,
        (s: Scenario) => reclaim(boarded(s, change(s)), PILOT),
      ]),
    ),
  },
  {
    holds: "Cockpit: nobody reclaims it unless the owner signs",
    refuses: {
      "a stranger's reclaiming": (s) => reclaim(s.aboard(), STRANGER),
      "the moderator's reclaiming after the end": (s) => reclaim(s.aboard().at(END), MODERATOR),
      "the delegate's reclaiming": (s) => reclaim(s.aboard(), DELEGATE),
      "the delegate's reclaiming after the expiry, which refunds the owner in full": (s) =>
        reclaim(s.aboard().at(EXPIRY), DELEGATE).paying({
          address: ownerAddress(),
          value: cockpitOn(s.aboard()).value,
        }),
      "the delegate's reclaiming it together with a cockpit of its own": (s) => {
        const { snapshot, fake } = planted(s.aboard(), s.cockpit, cockpitDatum({ owner: payoutTo(DELEGATE) }), BUDGET);
        return reclaim(snapshot, DELEGATE).spending(fake, s.cockpit, RECLAIM);
      },
      "a reclaiming by the owner's stake key": (s) =>
        reclaim(boarded(s, { datum: cockpitDatum({ owner: ownerData(STRANGER.key.hash) }) }), STRANGER),
      "a reclaiming by a key with the hash of the owner's script credential": (s) =>
        reclaim(boarded(s, { datum: cockpitDatum({ owner: constr(0, constr(1, PILOT.key.hash), NO_STAKE) }) }), PILOT),
    },
  },
];
