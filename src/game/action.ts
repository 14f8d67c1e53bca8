import type { AdventureAction } from "./adventure.js";
import type { AutopilotLimits } from "./autopilot.js";
import type { Prize } from "./board.js";
import type { Cell } from "./cell.js";
import type { Transfer } from "./transfer.js";

/** Of a cockpit that takes the place of one that this bot flies. `goal` is where the flight that it stopped led. */
export interface TopUp {
  readonly stopsFlight: boolean;
  readonly goal?: Cell | undefined;
}

/** What a pilot can ask for. `ship` is the ship's name. */
export type RaceAction =
  | { readonly type: "create"; readonly cell: Cell; readonly autopilot?: AutopilotLimits | undefined }
  | { readonly type: "move"; readonly ship: string; readonly cell: Cell }
  | { readonly type: "gather"; readonly ship: string; readonly amount: number }
  | { readonly type: "mine"; readonly ship: string }
  | { readonly type: "quit"; readonly ship: string }
  /** Puts the pilot token into a cockpit, in place of any earlier one. */
  | {
      readonly type: "engage";
      readonly ship: string;
      readonly autopilot: AutopilotLimits;
      readonly topUp?: TopUp | undefined;
    }
  | { readonly type: "disengage"; readonly ship: string }
  | { readonly type: "register"; readonly cell: Cell }
  | { readonly type: "unregister"; readonly registrations: readonly string[] };

/** What a moderator can ask for. Each may take several transactions. */
export interface ModeratorAction {
  readonly type: "deploy" | "admit" | "close";
}

/** Anything that one transaction of this bot does. */
export type Action = RaceAction | ModeratorAction | AdventureAction | Transfer;

export function isModeratorAction(action: Action): action is ModeratorAction {
  return action.type === "deploy" || action.type === "admit" || action.type === "close";
}

/** What a transaction did to one ship. `cell` and `fuel` are the ship's afterwards, or its last if it is gone. */
export type GameEvent = { readonly ship: string; readonly cell: Cell; readonly fuel: number } & (
  | { readonly type: "create"; readonly potLovelace: bigint }
  | { readonly type: "move"; readonly from: Cell; readonly readyAtMs: number }
  | { readonly type: "gather"; readonly amount: number; readonly prizes: readonly Prize[] }
  | { readonly type: "mine"; readonly minedLovelace: bigint; readonly potLovelace: bigint }
  | { readonly type: "quit" }
);
