import { coin, lovelaceOf } from "../../../src/chain/ledger/value.js";
import {
  autoGather,
  autoMove,
  BUDGET,
  cockpitDatum,
  FLY,
  ownerAddress,
  shifting,
  TERMS,
  type Terms,
} from "../support/cockpit-txs.js";
import { type Body, type Draft, FEE_LOVELACE, withHashedDatum } from "../support/draft-tx.js";
import { found, type Snapshot } from "../support/ledger-snapshot.js";
import { type Group, gems, planted, type Scenario } from "../support/round-scenario.js";
import {
  ANYTHING,
  BURN,
  DELEGATE,
  DUST,
  datum,
  hex,
  STRANGER,
  stakedAddressOf,
  tokens,
} from "../support/round-scripts.js";
import { depositing, donating, smuggling, withdrawing } from "../support/stake-operations.js";
import { payoutTo } from "../support/tournament-txs.js";

/** Output 0 is the ship and output 1 the cockpit. */
const hop = (s: Scenario) => autoMove(s.aboard());
/** Output 0 is the ship, output 1 the pellet, and output 2 the cockpit, with both gems. */
const sip = (s: Scenario) => autoGather(s.aboard(), gems(2));

const pilotToken = (s: Scenario) => tokens(s.ship, "PILOT0", 1);

/** Puts the delegate's tokens into the cockpit, and donates the ADA that came with them, so that every sum is right. */
function dusting(draft: Draft, index: number): Draft {
  const dusty = found(
    draft.snapshot.ownedBy(DELEGATE).find(({ value }) => value.size > 1),
    "dust",
  );
  return donating(draft.using(dusty).adding(index, dusty.value), index, lovelaceOf(dusty.value));
}

/** A second cockpit with the same datum and budget is spent too, and each finds the output that it asks for. */
function twinned(s: Scenario, action: (snapshot: Snapshot) => Draft): Draft {
  const { snapshot, fake } = planted(s.aboard(), s.cockpit, cockpitDatum(), BUDGET);
  return action(snapshot).spending(fake, s.cockpit, FLY);
}

const reversed = (body: Body): Body => ({ ...body, outputs: body.outputs.toReversed() });
const withLastDatumHashed = (body: Body): Body => reversed(withHashedDatum(reversed(body)));

const CHANGES: Record<string, Terms> = {
  owner: { owner: payoutTo(DELEGATE) },
  delegate: { delegate: STRANGER.key.hash },
  expiry: { expiryMs: TERMS.expiryMs + 1 },
  "fee cap": { feeCapLovelace: TERMS.feeCapLovelace + 1n },
  ship: { ship: hex("SHIP1") },
  "pot floor": { potFloorLovelace: TERMS.potFloorLovelace + 1n },
};

export const COCKPIT_HOLDINGS: Group[] = [
  {
    holds: "Cockpit: the pilot token and the prizes stay in it, and it has no other output",
    refuses: {
      "a move that takes the pilot token as change": (s) => hop(s).adding(1, tokens(s.ship, "PILOT0", -1)),
      "a move that takes the pilot token in an output paid for by rewards": (s) => smuggling(hop(s), 1, pilotToken(s)),
      "a move that takes the whole cockpit": (s) => hop(s).changing(1, { address: DELEGATE.address }),
      "a move that sends the whole cockpit to the owner": (s) => hop(s).changing(1, { address: ownerAddress() }),
      "a move that hides the pilot token in the ship": (s) => shifting(hop(s), pilotToken(s), 1, 0),
      "a move that burns the pilot token": (s) =>
        hop(s)
          .minting(s.ship, "PILOT0", -1, BURN)
          .adding(1, tokens(s.ship, "PILOT0", -1)),
      "a move that takes a prize gathered earlier": (s) => smuggling(autoMove(sip(s).send()), 1, gems(1)),
      "a gather that takes a prize as change": (s) => sip(s).adding(2, gems(-1)),
      "a gather that takes a prize in an output paid for by rewards": (s) => smuggling(sip(s), 2, gems(1)),
      "a gather that hides the pilot token in the pellet": (s) => shifting(sip(s), pilotToken(s), 2, 1),
      "a gather that puts an earlier prize back": (s) => autoGather(autoGather(s.aboard(), gems(1)).send(), gems(-1)),
    },
  },
  {
    holds: "Cockpit: the budget pays the fee alone",
    refuses: {
      "a move that takes some of the budget": (s) => hop(s).adding(1, coin(-2_000_000n)),
      "a move that donates a lovelace of the budget": (s) => donating(hop(s), 1),
      "a move that pays a stake deposit from the budget": (s) => depositing(hop(s), 1),
      "a move that shifts a lovelace of the budget to the ship": (s) => shifting(hop(s), coin(1n), 1, 0),
      "a move that adds rewards to the budget": (s) => withdrawing(hop(s), 1),
      "a gather that donates a lovelace of the budget": (s) => donating(sip(s), 2),
      "a gather that shifts a lovelace of the budget to the pellet": (s) => shifting(sip(s), coin(1n), 2, 1),
    },
  },
  {
    holds: "Cockpit: the ship keeps its deposit",
    refuses: {
      "a move that takes some of the deposit": (s) => hop(s).adding(0, coin(-2_000_000n)),
      "a move that donates a lovelace of the deposit": (s) => donating(hop(s), 0),
      "a move that pays the fee from the deposit": (s) => shifting(hop(s), coin(FEE_LOVELACE), 0, 1),
      "a move that adds rewards to the deposit": (s) => withdrawing(hop(s), 0),
      "a gather that pays a stake deposit from the ship's": (s) => depositing(sip(s), 0),
      "a gather that donates from the deposit, behind a pellet with as much ADA": (s) => {
        const draft = sip(s);
        return donating(draft.with({ outputs: [1, 0, 2].map((index) => draft.output(index)) }), 1);
      },
    },
  },
  {
    holds: "Cockpit: a flight spends nothing else, so no dust enters and no output answers for two",
    refuses: {
      "a move that brings dust from a wallet": (s) => dusting(hop(s), 1),
      "a gather that brings dust from a wallet": (s) => dusting(sip(s), 2),
      "a move that mints dust into it": (s) => hop(s).minting(ANYTHING, "DUST", 1).adding(1, DUST),
      "a gather that mints dust into it": (s) => sip(s).minting(ANYTHING, "DUST", 1).adding(2, DUST),
      "two cockpits that move into one output": (s) => twinned(s, autoMove),
      "two cockpits that move into one output and donate the second budget": (s) =>
        donating(twinned(s, autoMove).adding(1, BUDGET), 1, lovelaceOf(BUDGET)),
      "two cockpits that gather into one output and donate the second budget": (s) =>
        donating(twinned(s, autoGather).adding(2, BUDGET), 2, lovelaceOf(BUDGET)),
    },
  },
  {
    holds: "Cockpit: it keeps its address and datum, and attaches no script",
    refuses: {
      ...Object.fromEntries(
        Object.entries(CHANGES).map(([field, terms]) => [
          `a move that changes the datum's ${field}`,
          (s: Scenario) => hop(s).changing(1, { datum: cockpitDatum(terms) }),
        ]),
      ),
      "a move that adds a field to the datum": (s) => hop(s).changing(1, { datum: datum(...Object.values(TERMS), 0) }),
      "a move that drops the datum": (s) => hop(s).changing(1, { datum: undefined }),
      "a move that hides the datum behind its hash": (s) => hop(s).rewritten(withLastDatumHashed),
      "a gather that changes the datum": (s) => sip(s).changing(2, { datum: cockpitDatum(CHANGES.owner) }),
      "a move that gives the cockpit a stake part": (s) => hop(s).changing(1, { address: stakedAddressOf(s.cockpit) }),
      "a move that attaches a script to the cockpit": (s) => hop(s).changing(1, { script: ANYTHING }),
    },
  },
];
