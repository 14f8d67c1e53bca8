import type { Legal } from "../../game/judge-actions.js";
import type { Manifest } from "../manifest.js";
import type { TxCost } from "./build-action-tx.js";
import { NO_PAYMENTS, type RaceTx } from "./build-context.js";

/** What a cockpit locks besides its budget, and what it adds to a fee: the script travels in the transaction. */
const COCKPIT_LOVELACE = { deposit: 1_600_000n, makingFee: 10_000n, flyingFee: 80_000n, reclaimingFee: 70_000n };

const SHIP_DEPOSIT_LOVELACE = { "asteria-bot": 1_250_000n, txpipe: 1_380_000n };

/** With `isFlown`, autopilot sends it from the ship's cockpit. */
export function typicalFee(tx: RaceTx<Legal>, { edition }: Manifest, isFlown = false): bigint {
  const feeLovelace = (edition === "txpipe" && tx.txPipeFeeLovelace) || tx.typicalFeeLovelace;
  return feeLovelace + (isFlown ? COCKPIT_LOVELACE.flyingFee : 0n);
}

/** The ship's cockpit. With `isFlown`, autopilot pays for the action from it. Otherwise its owner takes it back. */
export interface CockpitUse {
  readonly isFlown: boolean;
  readonly budgetLovelace: bigint;
  readonly depositLovelace: bigint;
  readonly hasPrizes?: boolean | undefined;
}

/** What an action will cost, before any wallet is known. The entry fee, the share and the budget are exact. */
export function estimateCost(tx: RaceTx<Legal>, manifest: Manifest, legal: Legal, cockpit?: CockpitUse): TxCost {
  const { entryFeeLovelace } = manifest.rules;
  const cost = {
    ...NO_PAYMENTS,
    ...tx.typicalPayments?.(legal, { entryFeeLovelace, shipDepositLovelace: SHIP_DEPOSIT_LOVELACE[manifest.edition] }),
    feeLovelace: typicalFee(tx, manifest, cockpit?.isFlown),
  };
  if ("autopilot" in legal && legal.autopilot) {
    cost.budgetLovelace += legal.autopilot.budgetLovelace;
    cost.depositLovelace += COCKPIT_LOVELACE.deposit;
    if (legal.type === "create") cost.feeLovelace += COCKPIT_LOVELACE.makingFee;
  }
  if (!cockpit) return cost;
  if (!cockpit.isFlown && legal.type !== "disengage") cost.feeLovelace += COCKPIT_LOVELACE.reclaimingFee;
  if (!cockpit.isFlown || legal.type === "mine") {
    cost.budgetLovelace -= cockpit.budgetLovelace;
    cost.depositLovelace -= cockpit.depositLovelace;
  }
  // A top-up locks the same deposit again. If it hands prizes to the owner, their part of the deposit is returned.
  if (legal.type === "engage" && (!cockpit.hasPrizes || cost.depositLovelace > 0n)) cost.depositLovelace = 0n;
  return cost;
}
