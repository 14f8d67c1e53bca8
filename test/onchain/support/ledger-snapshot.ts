import { slotFrom } from "../../../src/chain/ledger/networks-and-slots.js";
import { decodeFields } from "../../../src/chain/ledger/plutus-data.js";
import type { Script } from "../../../src/chain/ledger/script.js";
import { effectOf } from "../../../src/chain/ledger/tx-hash-and-effects.js";
import { refOf, type Utxo } from "../../../src/chain/ledger/utxo.js";
import { amountOf, coin, unitOf } from "../../../src/chain/ledger/value.js";
import type { Cell } from "../../../src/game/cell.js";
import { addressOf, NETWORK, type Round, WALLETS, type Wallet } from "./round-scripts.js";

const GENESIS = "0".repeat(64);

/** The moderator's first output, which makes the round unique. */
export const SEED = refOf(GENESIS, 0);

export function found<T>(item: T | undefined, what: string): T {
  if (item === undefined) throw new Error(`This stage has no ${what}.`);
  return item;
}

/** A round's unspent outputs in one slot. It never changes, so that many cases can start from the same one. */
export class Snapshot {
  private constructor(
    readonly round: Round,
    readonly utxos: readonly Utxo[],
    readonly slot: number,
  ) {}

  /** Wallets with ADA and nothing else. Every other snapshot comes from this one by transactions. */
  static genesis(round: Round): Snapshot {
    const value = coin(10_000_000_000n);
    const utxos = [...WALLETS, ...WALLETS].map(({ address }, index) => ({
      ref: refOf(GENESIS, index),
      address,
      value,
    }));
    return new Snapshot(round, utxos, 1);
  }

  at(slot: number): Snapshot {
    if (slot < this.slot) throw new Error(`Slot ${slot} has passed.`);
    return new Snapshot(this.round, this.utxos, slot);
  }

  /** The same chain, with another round in view. */
  watching(round: Round): Snapshot {
    return new Snapshot(round, this.utxos, this.slot);
  }

  /** For a transaction that the ledger has accepted. */
  after(cbor: string): Snapshot {
    const { spent, outputs } = effectOf(cbor);
    return new Snapshot(this.round, [...this.utxos.filter(({ ref }) => !spent.includes(ref)), ...outputs], this.slot);
  }

  ownedBy({ address }: Wallet): Utxo[] {
    return this.utxos.filter((utxo) => utxo.address === address);
  }

  lockedBy(script: Script): Utxo[] {
    const address = addressOf(script);
    return this.utxos.filter((utxo) => utxo.address === address);
  }

  holding(policy: Script, name: string): Utxo {
    const unit = unitOf(policy.hash, name);
    return found(
      this.utxos.find(({ value }) => value.has(unit)),
      name,
    );
  }

  /** The newest output at a script. */
  lastPaidTo(script: Script): Utxo {
    return found(this.lockedBy(script).at(-1), "output at that script");
  }

  fuelIn(utxo: Utxo): number {
    return Number(amountOf(utxo.value, unitOf(this.round.ship.hash, "FUEL")));
  }

  pot(): { utxo: Utxo; shipCount: number } {
    const utxo = this.holding(this.round.pot, "POT");
    return { utxo, shipCount: Number(decodeFields(utxo.datum)[0] ?? 0) };
  }

  ship(number: number): { utxo: Utxo; cell: Cell; fuel: number; readySlot: number } {
    const utxo = this.holding(this.round.ship, `SHIP${number}`);
    const readySlot = slotFrom(NETWORK, Number(decodeFields(utxo.datum)[4]));
    return { utxo, cell: cellOf(utxo), fuel: this.fuelIn(utxo), readySlot };
  }

  pellets(): Utxo[] {
    return this.utxos.filter(({ value }) => value.has(unitOf(this.round.pellet.hash, "PELLET")));
  }

  pelletOn(cell: Cell, nth = 0): Utxo {
    const there = this.pellets().filter((utxo) => cellOf(utxo).x === cell.x && cellOf(utxo).y === cell.y);
    return found(there[nth], `pellet on (${cell.x}, ${cell.y})`);
  }
}

/** Of a ship or a pellet. */
export function cellOf(utxo: Utxo): Cell {
  const [x, y] = decodeFields(utxo.datum);
  return { x: Number(x), y: Number(y) };
}
