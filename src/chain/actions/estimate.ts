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
  register: 170_000n,
  unregister: 190_000n,
};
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

/** What an action will cost, before any wallet is known. The entry fee and the share are exact. */
export function estimateCost(manifest: Manifest, legal: Legal): Cost {
  return {
    ...NO_PAYMENTS,
    ...paymentsOf(manifest, legal),
    feeLovelace: TYPICAL_LOVELACE[manifest.edition][legal.type],
  };
}
