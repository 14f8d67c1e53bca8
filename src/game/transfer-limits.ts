import type { Prize } from "./board-types.js";

export const MOST_PAYEES = 20;
export const MOST_TOKENS_EACH = 20;
export const MOST_MESSAGE_CHARACTERS = 500;
/** How far ahead a transfer's validity may end. The bot asks after a pending one until then. */
export const LONGEST_VALIDITY_MS = 48 * 3_600_000;

export interface Payee {
  readonly address: string;
  readonly lovelace: bigint;
  readonly tokens: readonly Prize[];
}

/** `index` is the payee's place, from 0. */
export type TransferRefusal =
  | { readonly refused: "bad-payee"; readonly index: number }
  | { readonly refused: "below-least-ada"; readonly index: number; readonly leastLovelace: bigint }
  | { readonly refused: "bad-validity"; readonly why: "past" | "empty" | "too-far" }
  | { readonly refused: "not-valid-yet"; readonly fromMs: number }
  | { readonly refused: "cannot-tip"; readonly why: "no-wallet" | "self" | "wallet-changed"; readonly name: string };
