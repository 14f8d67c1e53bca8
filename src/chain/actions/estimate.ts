import type { Legal } from "../../game/judge.js";
import type { Manifest } from "../manifest.js";
import type { Cost } from "./build.js";
import { NO_PAYMENTS, type Payments } from "./setting.js";

/** Rounded from a plain wallet's transactions on the devnet. A test holds them near what is really built. */
const OUR_FEES = {
  create: 320_000n,
  move: 260_000n,
  gather: 340_000n,
  mine: 330_000n,
  quit: 240_000n,
  engage: 180_000n,
  disengage: 240_000n,
  register: 170_000n,
  unregister: 190_000n,
};
/** What a cockpit locks besides its budget, and what it adds to a fee: the script travels in the transaction. */
const COCKPIT_LOVELACE = { deposit: 1_600_000n, makingFee: 10_000n, flyingFee: 80_000n, reclaimingFee: 70_000n };

const TYPICAL_LOVELACE = {
  "asteria-bot": { ...OUR_FEES, deposit: 1_250_000n },
  txpipe: {
    ...OUR_FEES,
    create: 410_000n,
    move: 320_000n,
    gather: 380_000n,
    mine: 420_000n,
    quit: 310_000n,
    deposit: 1_380_000n,
  },
};

function paymentsOf({ edition, rules: { entryFeeLovelace } }: Manifest, legal: Legal): Partial<Payments> {
  const { deposit } = TYPICAL_LOVELACE[edition];
  switch (legal.type) {
    case "create":
      return { entryFeeLovelace, depositLovelace: deposit };
    case "register":
      return { entryFeeLovelace, depositLovelace: legal.depositLovelace };
    case "unregister":
      return { depositLovelace: legal.registrations.reduce((total, { paidLovelace }) => total - paidLovelace, 0n) };
    case "mine":
      return { minedLovelace: legal.shareLovelace, depositLovelace: -deposit };
    case "quit":
      return { depositLovelace: -deposit };
    default:
      return {};
  }
}

/** How the ship's cockpit comes into an action: the delegate flies from it, or its owner's signature takes it back. */
export interface CockpitUse {
  readonly isFlown: boolean;
  readonly budgetLovelace: bigint;
  readonly depositLovelace: bigint;
  readonly hasPrizes?: boolean | undefined;
}

/** What an action will cost, before any wallet is known. The entry fee, the share and the budget are exact. */
export function estimateCost(manifest: Manifest, legal: Legal, cockpit?: CockpitUse): Cost {
  const cost = {
    ...NO_PAYMENTS,
    ...paymentsOf(manifest, legal),
    feeLovelace: TYPICAL_LOVELACE[manifest.edition][legal.type],
  };
  if ("autopilot" in legal && legal.autopilot) {
    cost.budgetLovelace += legal.autopilot.budgetLovelace;
    cost.depositLovelace += COCKPIT_LOVELACE.deposit;
    if (legal.type === "create") cost.feeLovelace += COCKPIT_LOVELACE.makingFee;
  }
  if (!cockpit) return cost;
  if (legal.type !== "disengage") cost.feeLovelace += COCKPIT_LOVELACE[cockpit.isFlown ? "flyingFee" : "reclaimingFee"];
  if (!cockpit.isFlown || legal.type === "mine") {
    cost.budgetLovelace -= cockpit.budgetLovelace;
    cost.depositLovelace -= cockpit.depositLovelace;
  }
  // A top-up locks the same deposit again, less what the prizes that it hands over tied up.
  if (legal.type === "engage" && (!cockpit.hasPrizes || cost.depositLovelace > 0n)) cost.depositLovelace = 0n;
  return cost;
}
