import type { Legal } from "../../game/judge.js";
import type { Manifest } from "../manifest.js";
import type { Cost } from "./build.js";

/** Rounded from a plain wallet's transactions on the devnet. A test holds them near what is really built. */
const TYPICAL_LOVELACE = {
  "asteria-bot": {
    create: 310_000n,
    move: 260_000n,
    gather: 340_000n,
    mine: 330_000n,
    quit: 250_000n,
    deposit: 1_250_000n,
  },
  txpipe: { create: 410_000n, move: 320_000n, gather: 380_000n, mine: 420_000n, quit: 310_000n, deposit: 1_380_000n },
} as const;

/** What an action will cost, before any wallet is known. The entry fee and the share are exact. */
export function estimateCost({ edition, rules }: Manifest, legal: Legal): Cost {
  const typical = TYPICAL_LOVELACE[edition];
  const deposits = { create: 1n, move: 0n, gather: 0n, mine: -1n, quit: -1n };
  return {
    feeLovelace: typical[legal.type],
    depositLovelace: deposits[legal.type] * typical.deposit,
    entryFeeLovelace: legal.type === "create" ? rules.entryFeeLovelace : 0n,
    minedLovelace: legal.type === "mine" ? legal.shareLovelace : 0n,
  };
}
