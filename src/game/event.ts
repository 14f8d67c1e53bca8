import type { Prize } from "./board.js";
import type { Cell } from "./cell.js";

/** What a transaction did to one ship. `cell` and `fuel` are the ship's afterwards, or its last if it is gone. */
export type GameEvent = { readonly ship: string; readonly cell: Cell; readonly fuel: number } & (
  | { readonly type: "create"; readonly potLovelace: bigint }
  | { readonly type: "move"; readonly from: Cell; readonly readyAtMs: number }
  | { readonly type: "gather"; readonly amount: number; readonly prizes: readonly Prize[] }
  | { readonly type: "mine"; readonly minedLovelace: bigint; readonly potLovelace: bigint }
  | { readonly type: "quit" }
);
