// Each transaction of the protocol in its plainest form. None asks whether the rules allow it.
import { constr } from "../../../src/chain/ledger/plutus-data.js";
import type { Utxo } from "../../../src/chain/ledger/utxo.js";
import { coin, lovelaceOf, sum, type Value } from "../../../src/chain/ledger/value.js";
import type { Cell } from "../../../src/game/cell.js";
import { Draft } from "./draft-tx.js";
import { found, type Snapshot } from "./ledger-snapshot.js";
import {
  addressOf,
  BURN,
  MODERATOR,
  msOf,
  PILOT,
  pelletDatum,
  potDatum,
  shipDatum,
  tokens,
  unopenedDatum,
} from "./round-scripts.js";

/** Well above the ledger's least, so that an output still has enough with dust or a script added. */
export const DEPOSIT = coin(5_000_000n);

const moderating = (snapshot: Snapshot): Draft =>
  new Draft(snapshot, MODERATOR).with({ signers: [MODERATOR.key.hash] });

/** Outputs: the unopened pot, then the reference scripts. */
export function foundRound(snapshot: Snapshot, shipPolicy = snapshot.round.ship): Draft {
  const { pot, ship, pellet, vault, registration, isTournament } = snapshot.round;
  const seed = snapshot.utxos.find(({ ref }) => ref === snapshot.round.seed);
  const scripts = [pot, ship, pellet, ...(isTournament ? [registration] : [])];
  return moderating(snapshot)
    .with({ inputs: seed ? [seed] : [] })
    .minting(pot, "POT", 1)
    .paying({ address: addressOf(pot), value: sum(DEPOSIT, tokens(pot, "POT", 1)), datum: unopenedDatum(shipPolicy) })
    .paying(...scripts.map((script) => ({ address: addressOf(vault), value: coin(30_000_000n), script })));
}

/** Adds to a draft the opening of the pot, and the pot with its prize as the next output. */
export function opening(draft: Draft, shipPolicy = draft.snapshot.round.ship): Draft {
  const { pot } = draft.snapshot.round;
  const value = sum(coin(100_000_001n), tokens(pot, "POT", 1));
  return draft
    .with({ references: [] })
    .spending(draft.snapshot.pot().utxo, pot, constr(3))
    .paying({ address: addressOf(pot), value, datum: potDatum(0, shipPolicy) });
}

/** Outputs: the pot. */
export function open(snapshot: Snapshot, shipPolicy = snapshot.round.ship): Draft {
  return opening(moderating(snapshot), shipPolicy);
}

export interface NewPellet {
  readonly cell: Cell;
  readonly fuel: number;
  readonly prize?: Value;
}

/** Outputs: the pellets. It refers to the pot, whether or not that is open. */
export function place(snapshot: Snapshot, pellets: readonly NewPellet[], shipPolicy = snapshot.round.ship): Draft {
  const { pellet } = snapshot.round;
  return pellets.reduce(
    (draft, { cell, fuel, prize = coin(0n) }) =>
      draft
        .minting(pellet, "PELLET", 1)
        .minting(shipPolicy, "FUEL", fuel)
        .paying({
          address: addressOf(pellet),
          value: sum(DEPOSIT, tokens(pellet, "PELLET", 1), tokens(shipPolicy, "FUEL", fuel), prize),
          datum: pelletDatum(cell, shipPolicy),
        }),
    moderating(snapshot).referringTo(snapshot.pot().utxo),
  );
}

export interface Joining {
  /** The pot's counter, unless given. */
  readonly firstNumber?: number;
  readonly shipPolicy?: Snapshot["round"]["ship"];
}

/** Outputs: the pot, then a ship for each cell. */
export function create(snapshot: Snapshot, cells: readonly Cell[], joining: Joining = {}): Draft {
  const { pot, ship, rules, startSlot } = snapshot.round;
  const { utxo, shipCount } = snapshot.pot();
  const { firstNumber = shipCount, shipPolicy = ship } = joining;
  const readyAtMs = msOf(Math.max(snapshot.slot + 1, startSlot));
  const paid = new Draft(snapshot, PILOT).spending(utxo, pot, constr(0)).paying({
    address: utxo.address,
    value: sum(utxo.value, coin(rules.entryFeeLovelace * BigInt(cells.length))),
    datum: potDatum(shipCount + cells.length, shipPolicy),
  });
  return cells.reduce((draft, cell, index) => {
    const number = firstNumber + index;
    return draft
      .minting(shipPolicy, `SHIP${number}`, 1)
      .minting(shipPolicy, `PILOT${number}`, 1)
      .minting(shipPolicy, "FUEL", rules.startingFuel)
      .paying({
        address: addressOf(shipPolicy),
        value: sum(DEPOSIT, tokens(shipPolicy, `SHIP${number}`, 1), tokens(shipPolicy, "FUEL", rules.startingFuel)),
        datum: shipDatum(number, cell, readyAtMs),
      });
  }, paid);
}

/** Valid from when the ship became ready or, if it is not yet, from now: the ledger must leave that to the script. */
function piloting(snapshot: Snapshot, number: number): Draft {
  const pilot = snapshot.holding(snapshot.round.ship, `PILOT${number}`);
  const lowerSlot = Math.min(snapshot.ship(number).readySlot, snapshot.slot);
  return new Draft(snapshot, PILOT).using(pilot).with({ lowerSlot });
}

/** Outputs: the ship. It lands as early as the speed allows, unless told when, and burns no more fuel than it has. */
export function move(snapshot: Snapshot, number: number, dx: number, dy: number, landingSlot?: number): Draft {
  const { ship, rules } = snapshot.round;
  const { utxo, cell, fuel, readySlot } = snapshot.ship(number);
  const steps = Math.abs(dx) + Math.abs(dy);
  const flightSlots = Math.ceil((steps * rules.speed.ms) / (rules.speed.steps * 1000));
  const upperSlot = landingSlot ?? Math.max(Math.min(readySlot, snapshot.slot) + flightSlots, snapshot.slot + 1);
  const burnt = Math.min(steps * rules.fuelPerStep, fuel);
  return piloting(snapshot, number)
    .with({ upperSlot })
    .spending(utxo, ship, constr(0, dx, dy))
    .minting(ship, "FUEL", -burnt, BURN)
    .paying({
      address: utxo.address,
      value: sum(utxo.value, tokens(ship, "FUEL", -burnt)),
      datum: shipDatum(number, { x: cell.x + dx, y: cell.y + dy }, msOf(upperSlot)),
    });
}

/** Outputs: the ship, then the pellet with its prizes. No more fuel changes hands than is there. */
export function gather(snapshot: Snapshot, number: number, amount: number, source?: Utxo): Draft {
  const { ship, pellet } = snapshot.round;
  const { utxo, cell, fuel } = snapshot.ship(number);
  const from = source ?? snapshot.pelletOn(cell);
  const taken = Math.max(-fuel, Math.min(amount, snapshot.fuelIn(from)));
  return piloting(snapshot, number)
    .spending(utxo, ship, constr(1, amount))
    .spending(from, pellet, constr(0, amount))
    .paying({ address: utxo.address, value: sum(utxo.value, tokens(ship, "FUEL", taken)), datum: utxo.datum })
    .paying({ address: from.address, value: sum(from.value, tokens(ship, "FUEL", -taken)), datum: from.datum });
}

/** Adds to a draft the spending of a ship by a redeemer, and its burning. */
export function scrapping(draft: Draft, number: number, tag: number): Draft {
  const { ship } = draft.snapshot.round;
  const { utxo, fuel } = draft.snapshot.ship(number);
  return draft
    .using(draft.snapshot.holding(ship, `PILOT${number}`))
    .spending(utxo, ship, constr(tag))
    .minting(ship, `SHIP${number}`, -1, BURN)
    .minting(ship, "FUEL", -fuel);
}

/** Adds to a draft the taking of a share, by default the greatest, and the pot as its next output. */
export function mining(draft: Draft, takenLovelace?: bigint): Draft {
  const { pot, rules } = draft.snapshot.round;
  const { utxo } = draft.snapshot.pot();
  const taken = takenLovelace ?? (lovelaceOf(utxo.value) * BigInt(rules.minePercent)) / 100n;
  return draft
    .spending(utxo, pot, constr(1))
    .paying({ address: utxo.address, value: sum(utxo.value, coin(-taken)), datum: utxo.datum });
}

/** Outputs: the pot. */
export function mine(snapshot: Snapshot, number: number, takenLovelace?: bigint): Draft {
  return mining(scrapping(piloting(snapshot, number), number, 2), takenLovelace);
}

export function quit(snapshot: Snapshot, number: number): Draft {
  return scrapping(new Draft(snapshot, PILOT), number, 3);
}

const closing = (snapshot: Snapshot): Draft => moderating(snapshot).with({ lowerSlot: snapshot.slot });

export function closePot(snapshot: Snapshot): Draft {
  const { pot } = snapshot.round;
  return closing(snapshot).spending(snapshot.pot().utxo, pot, constr(2)).minting(pot, "POT", -1, BURN);
}

/** Adds to a draft the closing of pellets. */
function closingPellets(start: Draft, pellets: readonly Utxo[]): Draft {
  const { snapshot } = start;
  const { pellet, ship } = snapshot.round;
  return pellets.reduce(
    (draft, utxo) =>
      draft
        .spending(utxo, pellet, constr(1))
        .minting(pellet, "PELLET", -1, BURN)
        .minting(ship, "FUEL", -snapshot.fuelIn(utxo), BURN),
    start,
  );
}

export function closePellets(snapshot: Snapshot, pellets = [found(snapshot.pellets()[0], "pellet")]): Draft {
  return closingPellets(closing(snapshot), pellets);
}

/** Adds to a draft the taking of the reference scripts. */
export function closingVault(start: Draft): Draft {
  const { vault } = start.snapshot.round;
  return start.snapshot.lockedBy(vault).reduce((draft, utxo) => draft.spending(utxo, vault, constr(0)), start);
}

export function closeVault(snapshot: Snapshot): Draft {
  return closingVault(closing(snapshot));
}

/** The pot, every pellet and the reference scripts, in one transaction. */
export function closeAll(snapshot: Snapshot): Draft {
  return closingVault(closingPellets(closePot(snapshot), snapshot.pellets()));
}
