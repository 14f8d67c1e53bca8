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

/** A pellet that is yet to be placed. */
export type Placement = Omit<Pellet, "id">;

export interface Pot {
  readonly lovelace: bigint;
  /** How many ships have joined, which is also the next ship's number. */
  readonly shipCount: number;
}

/** An output at a tournament's registration address. Anyone can make one, so it may be anything. */
export interface Registration {
  readonly id: string;
  readonly paidLovelace: bigint;
  /** Who can take it back, and gets the pilot token. Absent if it names no wallet. */
  readonly payout: { readonly address: string; readonly key: string } | undefined;
  /** Absent if it is malformed. */
  readonly cell: Cell | undefined;
}

/** An output that holds a ship's pilot token, and lets a delegate key fly the ship. */
export interface Cockpit {
  readonly ship: string;
  readonly owner: { readonly address: string; readonly key: string };
  readonly delegate: string;
  readonly feeCapLovelace: bigint;
  readonly expiresMs: number;
  /** The budget and the deposit. */
  readonly lovelace: bigint;
  readonly prizes: readonly Prize[];
}

/** Everything that lies on a round's grid at one moment. */
export interface Board {
  /** Absent before the round is opened and after it is closed. */
  readonly pot: Pot | undefined;
  readonly ships: readonly Ship[];
  readonly pellets: readonly Pellet[];
  /** In a tournament: those who wait for admission, oldest first. */
  readonly registrations?: readonly Registration[];
  readonly cockpits?: readonly Cockpit[];
}

/** What a transaction did to one ship. `cell` and `fuel` are the ship's afterwards, or its last if it is gone. */
export type GameEvent = { readonly ship: string; readonly cell: Cell; readonly fuel: number } & (
  | { readonly type: "create"; readonly potLovelace: bigint }
  | { readonly type: "move"; readonly from: Cell; readonly readyAtMs: number }
  | { readonly type: "gather"; readonly amount: number; readonly prizes: readonly Prize[] }
  | { readonly type: "mine"; readonly minedLovelace: bigint; readonly potLovelace: bigint }
  | { readonly type: "quit" }
);
