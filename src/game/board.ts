import type { Cell } from "./cell.js";

export interface Ship {
  /** The name of its token, `SHIP<n>`. No two ships of a round share one. */
  readonly name: string;
  readonly cell: Cell;
  readonly fuel: number;
  /** The ship may act once the chain's tip has reached this time. */
  readonly readyAtMs: number;
}

/** Tokens that lie in a pellet and leave with the first ship that gathers there. */
export interface Prize {
  /** Policy id followed by the token's name, in hex. */
  readonly unit: string;
  readonly amount: bigint;
}

export interface Pellet {
  /** Tells apart pellets that share a cell. It changes whenever the pellet is gathered from. */
  readonly id: string;
  readonly cell: Cell;
  readonly fuel: number;
  readonly prizes: readonly Prize[];
}

export interface Pot {
  readonly lovelace: bigint;
  /** How many ships have joined, which is also the next ship's number. */
  readonly shipCount: number;
}

/** Everything that lies on a round's grid at one moment. */
export interface Board {
  /** Absent before the round is opened and after it is closed. */
  readonly pot: Pot | undefined;
  readonly ships: readonly Ship[];
  readonly pellets: readonly Pellet[];
}
