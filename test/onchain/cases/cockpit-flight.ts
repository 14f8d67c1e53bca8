import { constr } from "../../../src/chain/ledger/plutus-data.js";
import { sum } from "../../../src/chain/ledger/value.js";
import {
  autoGather,
  autoMine,
  autoMove,
  BUDGET,
  board,
  cockpit,
  cockpitDatum,
  cockpitOn,
  EXPIRY,
  FLY,
  fromCockpit,
  type Terms,
} from "../support/cockpit-txs.js";
import { Draft, FEE_LOVELACE, withoutUpperBound } from "../support/draft-tx.js";
import { create, DEPOSIT, gather, move, quit } from "../support/race-txs.js";
import { type Group, gems, HOME, planted, type Scenario, START, WEST } from "../support/round-scenario.js";
import {
  addressOf,
  DELEGATE,
  hex,
  msOf,
  PILOT,
  STRANGER,
  shipDatum,
  stakedAddressOf,
  tokens,
} from "../support/round-scripts.js";
import { admit } from "../support/tournament-txs.js";

const aboardWith = (s: Scenario, terms: Terms) => board(s.started(), terms).send();
const admitted = (s: Scenario) => admit(s.tournament().registered()).send().at(START);

const readyAt = (s: Scenario, ms: number) => autoMove(s.aboard()).changing(0, { datum: shipDatum(0, WEST, ms) });

/** Ship 0's cockpit holds ship 1's pilot token as well. */
const withBothPilots = (s: Scenario) =>
  board(s.started())
    .adding(0, tokens(s.ship, "PILOT1", 1))
    .send();

const quitting = (s: Scenario) => fromCockpit(quit(s.aboard(), 0));

export const COCKPIT_FLIGHT: Group[] = [
  {
    holds: "Cockpit: the delegate moves, gathers and mines, from whatever payment made it",
    allows: {
      "a move": (s) => autoMove(s.aboard()),
      "a gather that takes every prize": (s) => autoGather(s.aboard(), gems(2)),
      "a gather that leaves the prizes": (s) => autoGather(s.aboard()),
      "a whole game from a cockpit made together with its ship": (s) => {
        const created = create(s.opened(), [HOME]).paying(cockpit(s.opened())).send();
        const gathered = autoGather(created.at(START), gems(2)).send();
        return autoMine(
          autoMove(gathered, -6, -4)
            .send()
            .at(START + 300),
        );
      },
      "a whole game in a tournament": (s) =>
        autoMine(
          autoMove(board(admitted(s)).send(), -6, -4)
            .send()
            .at(START + 300),
        ),
      "a move from a cockpit with a stake part, which it keeps": (s) =>
        autoMove(
          board(s.started())
            .changing(0, { address: stakedAddressOf(s.cockpit) })
            .send(),
        ),
    },
  },
  {
    holds: "Cockpit: nobody flies it unless the delegate signs",
    refuses: {
      "a stranger's move": (s) => autoMove(s.aboard()).by(STRANGER),
      "a stranger's gather": (s) => autoGather(s.aboard()).by(STRANGER),
      "a stranger's mine": (s) => autoMine(s.aboardAtAsteria()).by(STRANGER),
      "the owner's move with the delegate's redeemer": (s) => autoMove(s.aboard()).by(PILOT),
    },
  },
  {
    holds: "Cockpit: a flight ends by the expiry, and leaves the ship ready by then",
    allows: {
      "a move that lands at the expiry": (s) => autoMove(s.aboard(), -1, 0, EXPIRY),
      "a move that leaves the ship ready at the expiry": (s) => readyAt(s, msOf(EXPIRY)),
      "a gather in the last slot": (s) => autoGather(s.aboard().at(EXPIRY - 1)),
      "a mine in the last slot": (s) => autoMine(s.aboardAtAsteria().at(EXPIRY - 1)),
    },
    refuses: {
      "a move that lands a slot after the expiry": (s) => autoMove(s.aboard(), -1, 0, EXPIRY + 1),
      "a move that leaves the ship ready a millisecond after the expiry": (s) => readyAt(s, msOf(EXPIRY) + 1),
      "a gather at the expiry": (s) => autoGather(s.aboard().at(EXPIRY)),
      "a mine at the expiry": (s) => autoMine(s.aboardAtAsteria().at(EXPIRY)),
      "a gather that ends a millisecond after the expiry": (s) =>
        autoGather(aboardWith(s, { expiryMs: msOf(START + 1) - 1 })),
      "a move with no upper bound": (s) => autoMove(s.aboard()).rewritten(withoutUpperBound),
      "a gather with no upper bound": (s) => autoGather(s.aboard()).rewritten(withoutUpperBound),
      "a mine with no upper bound": (s) => autoMine(s.aboardAtAsteria()).rewritten(withoutUpperBound),
    },
  },
  {
    holds: "Cockpit: the fee is within the cap",
    allows: { "a fee below the cap": (s) => autoMove(aboardWith(s, { feeCapLovelace: FEE_LOVELACE + 1n })) },
    refuses: {
      "a move that pays a lovelace above the cap": (s) =>
        autoMove(aboardWith(s, { feeCapLovelace: FEE_LOVELACE - 1n })),
      "a mine that pays a lovelace above the cap": (s) =>
        autoMine(board(s.arrived(), { feeCapLovelace: FEE_LOVELACE - 1n }).send()),
    },
  },
  {
    holds: "Cockpit: it flies its own ship and no other, and never quits",
    allows: {
      "a move of its own ship while it holds another's pilot token": (s) => autoMove(withBothPilots(s)),
      "a move of ship 1 from a cockpit that names it": (s) => {
        const snapshot = board(s.started(), { ship: hex("SHIP1") })
          .adding(0, tokens(s.ship, "PILOT1", 1))
          .send();
        return fromCockpit(move(snapshot, 1, -1, 0));
      },
    },
    refuses: {
      "a quit that takes the ship's deposit": quitting,
      "a quit that puts the ship's deposit into the cockpit": (s) => quitting(s).adding(0, DEPOSIT),
      "a quit dressed as a move, which leaves the deposit at the ship's address": (s) => {
        const { address, datum } = s.aboard().ship(0).utxo;
        return fromCockpit(quit(s.aboard(), 0).paying({ address, value: DEPOSIT, datum }));
      },
      "a transaction that does nothing but spend fees": (s) => fromCockpit(new Draft(s.aboard(), DELEGATE)),
      "a transaction that spends fees and only refers to the ship": (s) =>
        fromCockpit(new Draft(s.aboard(), DELEGATE).referringTo(s.aboard().ship(0).utxo)),
      "a move of no distance": (s) => autoMove(s.aboard(), 0, 0),
      "a move of a look-alike ship": (s) => {
        const { snapshot, fake } = planted(s.aboard(), s.ship, shipDatum(0, HOME, msOf(START)));
        const spent = new Draft(snapshot, DELEGATE).with({ lowerSlot: START }).spending(fake, s.ship, constr(0, 0, 0));
        return fromCockpit(spent.paying({ address: fake.address, value: fake.value, datum: fake.datum }));
      },
      "a move of another ship whose pilot token it holds": (s) => fromCockpit(move(withBothPilots(s), 1, -1, 0)),
      "a gather by another ship whose pilot token it holds": (s) => fromCockpit(gather(withBothPilots(s), 1, 5)),
      "a move of the delegate's own ship, paid from the budget": (s) => {
        const value = sum(DEPOSIT, tokens(s.ship, "PILOT1", 1));
        const snapshot = new Draft(s.aboard(), PILOT).paying({ address: DELEGATE.address, value }).send();
        return fromCockpit(move(snapshot, 1, -1, 0)).using(snapshot.holding(s.ship, "PILOT1"));
      },
      "a move of another round's ship of the same name": (s) => {
        const snapshot = board(admitted(s))
          .changing(0, { address: addressOf(s.cockpit) })
          .send();
        return autoMove(snapshot).spending(cockpitOn(snapshot), s.cockpit, FLY);
      },
      "a move from a look-alike cockpit, which has no pilot token": (s) => {
        const { snapshot, fake } = planted(s.aboard(), s.cockpit, cockpitDatum(), BUDGET);
        return fromCockpit(move(snapshot, 0, -1, 0), fake);
      },
    },
  },
];
