import type { Board, Registration } from "./board-types.js";
import { ASTERIA, type Cell, distance, isOnTheMap } from "./cell.js";
import type { Terms } from "./rules.js";

export type Fault = "malformed" | "underpaid" | "illegal-cell";

/** A registration that can become a ship. */
export interface Entry extends Registration {
  readonly payout: NonNullable<Registration["payout"]>;
  readonly cell: Cell;
}

/** What a registration must hold: the entry fee, and the deposits of the ship and of its pilot token. */
export function dueLovelace({ rules, tournament }: Terms): bigint {
  return rules.entryFeeLovelace + (tournament?.depositLovelace ?? 0n);
}

/** Why a registration cannot be admitted. Nothing if it can. */
export function faultOf(terms: Terms, { payout, cell, paidLovelace }: Registration): Fault | undefined {
  if (!payout || !cell) return "malformed";
  if (paidLovelace < dueLovelace(terms)) return "underpaid";
  return isOnTheMap(cell) && distance(cell, ASTERIA) >= terms.rules.leastDistance ? undefined : "illegal-cell";
}

/** The registrations that can be admitted, oldest first. */
export function entriesOf(terms: Terms, board: Board): Entry[] {
  return (board.registrations ?? []).filter((one): one is Entry => faultOf(terms, one) === undefined);
}
