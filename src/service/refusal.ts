import type { BuildRefusal } from "../chain/build/plan.js";
import type { NetworkName } from "../chain/network.js";
import type { WitnessRefusal } from "../chain/witnesses.js";
import type { Action } from "../game/action.js";
import type { RuleRefusal } from "../game/refusal.js";

/** Every reason for which the game service says no. */
export type Refusal =
  | RuleRefusal
  | BuildRefusal
  | WitnessRefusal
  | { readonly refused: "no-round" }
  | { readonly refused: "no-ship" }
  | { readonly refused: "not-your-ship"; readonly ship: string; readonly yours: readonly string[] }
  | { readonly refused: "busy"; readonly action: Action }
  | { readonly refused: "link-expired" }
  | { readonly refused: "already-signed" }
  | { readonly refused: "bad-wallet" }
  | { readonly refused: "wrong-network"; readonly network: NetworkName }
  /** The transaction that was signed can no longer land, but a fresh one may. */
  | { readonly refused: "stale-build"; readonly cause: "overtaken" | "timed-out" }
  | { readonly refused: "rejected" }
  | { readonly refused: "not-payment-key" }
  | { readonly refused: "chain-unreachable" };
