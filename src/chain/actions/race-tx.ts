import type { Legal } from "../../game/judge.js";
import type { Funds } from "../build/plan.js";
import type { ActionPlan, Payments, Setting } from "./setting.js";

/** How a legal action of a race becomes a transaction, and what that usually costs. */
export interface RaceTx<L extends Legal> {
  /** Leaves out the pilot token and any cockpit, which `buildAction` and `buildFlown` add. */
  plan(setting: Setting, legal: L, funds: Funds): ActionPlan;
  /** Rounded from a plain wallet's transactions on the devnet. A test holds it near what is really built. */
  readonly typicalFeeLovelace: bigint;
  /** The same on TxPipe's validators, where it differs. */
  readonly txPipeFeeLovelace?: bigint;
  /** `shipDepositLovelace` is what a ship usually locks on the round's validators. */
  typicalPayments?(legal: L, round: { entryFeeLovelace: bigint; shipDepositLovelace: bigint }): Partial<Payments>;
}
