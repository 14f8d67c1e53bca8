import type { ChainUnreachable } from "../../chain/blockfrost/chain-unreachable-error.js";
import type { BuildRefusal } from "../../chain/build/tx-plan.js";
import type { WitnessRefusal } from "../../chain/ledger/witnesses.js";
import type { AdventureRefusal } from "../../game/adventure-rules.js";
import type { RuleRefusal } from "../../game/refusal.js";
import type { TransferRefusal } from "../../game/transfer-limits.js";
import type { ModeratorAction } from "../../schemas/moderator-actions.js";
import type { NetworkName } from "../../schemas/network-name.js";
import type { RaceAction } from "../../schemas/race-actions.js";

/** Every reason for which the game service says no. */
export type Refusal =
  | RuleRefusal
  | AdventureRefusal
  | TransferRefusal
  | BuildRefusal
  | WitnessRefusal
  | { readonly refused: "no-round" }
  | { readonly refused: "unknown-round"; readonly typed: string }
  | { readonly refused: "no-ship"; readonly joinBy: "create" | "register" }
  | { readonly refused: "has-won"; readonly winner: string; readonly minedLovelace: bigint }
  | { readonly refused: "not-admitted"; readonly startMs: number }
  | { readonly refused: "already-registered" }
  | { readonly refused: "not-your-round"; readonly name: string }
  | { readonly refused: "name-taken"; readonly name: string; readonly roundId: string; readonly isDeploying: boolean }
  | { readonly refused: "too-many-rounds"; readonly most: number }
  | { readonly refused: "start-too-far"; readonly mostMs: number }
  | { readonly refused: "overfull"; readonly startingFuel: number; readonly tankFuel: number }
  | { readonly refused: "unknown-preset"; readonly typed: string; readonly presets: readonly string[] }
  | { readonly refused: "start-in-past" }
  | { readonly refused: "unwinnable" }
  | { readonly refused: "too-short"; readonly neededMs: number; readonly lastsMs: number }
  | { readonly refused: "start-missed"; readonly isFounded: boolean }
  | { readonly refused: "not-over"; readonly endMs: number }
  | { readonly refused: "round-closed" }
  | { readonly refused: "nothing-to-do"; readonly chore: ModeratorAction["type"] }
  | { readonly refused: "not-the-creator" }
  | { readonly refused: "not-your-ship"; readonly ship: string; readonly yours: readonly string[] }
  | { readonly refused: "busy"; readonly action: RaceAction | ModeratorAction }
  | { readonly refused: "link-expired" }
  | { readonly refused: "already-signed" }
  /** The draft was amended after it was shown. */
  | { readonly refused: "action-changed" }
  | { readonly refused: "bad-wallet" }
  /** The outputs that the signing page sent are not enough, though the whole wallet may be. */
  | { readonly refused: "too-many-outputs"; readonly outputs: number; readonly readOutputs: number }
  | { readonly refused: "wrong-network"; readonly network: NetworkName }
  /** The transaction that was signed can no longer land, but a fresh one may. */
  | {
      readonly refused: "stale-build";
      readonly cause: "overtaken" | "timed-out" | "turn-over" | "old-parameters" | "parent-missing" | "unexplained";
    }
  | { readonly refused: "rejected" }
  | { readonly refused: "too-many-failures" }
  | { readonly refused: "not-payment-key" }
  /** Somebody else is signing for the same pot or pellet. */
  | { readonly refused: "not-your-turn"; readonly ahead: number; readonly waitMs: number }
  /** `waitMs` is how long the bot will not even try. */
  | { readonly refused: "chain-unreachable"; readonly isOutOfRequests?: boolean; readonly waitMs?: number };

export function unreachable({ trouble, waitMs }: ChainUnreachable): Refusal {
  return { refused: "chain-unreachable", isOutOfRequests: trouble === "quota-spent" || trouble === "saving", waitMs };
}

/** Whether a later block will lift it, with nothing else changed. */
export function isTooEarly({ refused }: Refusal): boolean {
  return refused === "not-ready" || refused === "not-started";
}
