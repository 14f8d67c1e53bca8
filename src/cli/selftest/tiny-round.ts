// The round that the self-test plays: its board, its times and its cost.

import { estimateClosing, estimateDeploying } from "../../chain/deploy/estimate-job-costs.js";
import type { Parameters } from "../../chain/ledger/protocol-parameters.js";
import { AUTOPILOT_RANGES } from "../../game/autopilot-limits-and-legs.js";
import { LOVELACE_PER_ADA } from "../../game/format-ada.js";
import { ROUND_OPTION_RANGES, type RoundOptions } from "../../game/round-options.js";
import { formatUtc } from "../../text/formatted-text.js";

/**
 * Each ship starts on a pellet with too little fuel to reach Asteria, so autopilot's route must gather too. The ship
 * that is flown by hand moves last, because a ship cannot act again until its move's window has passed.
 */
export const CELLS = { handStart: { x: 2, y: 0 }, handGoal: { x: 1, y: 0 }, autopilotStart: { x: 0, y: 2 } } as const;
export const PELLET_FUEL = 2;

const PELLETS = [CELLS.handStart, CELLS.autopilotStart].map((cell) => ({ cell, fuel: PELLET_FUEL, prizes: [] }));
const SHIPS = 2n;
const POT_LOVELACE = ROUND_OPTION_RANGES.potLovelace.least;
const ENTRY_FEE_LOVELACE = LOVELACE_PER_ADA;
/** Of the ships' eight transactions, as measured on the devnet. */
const PLAYING_FEES_LOVELACE = 2_700_000n;
/** Of two ships and one cockpit. */
const PLAYING_DEPOSITS_LOVELACE = 4_100_000n;
/** For collateral, and for the ADA that must stay with the pilot tokens. */
const SPARE_LOVELACE = 5n * LOVELACE_PER_ADA;

export interface Times {
  readonly blockMs: number;
  readonly pollMs: number;
  /** For a ship's transaction to reach a block. */
  readonly windowMs: number;
  /** From the plan to the round's start, by which the deployment must be on the chain. */
  readonly deployMs: number;
  readonly lastsMs: number;
  /** The test stops once the API has not answered for this long, or its latest block is this old. */
  readonly stalledMs: number;
}

/**
 * Each time is some blocks, and some seconds for this machine's own work and for a restart. With 20-second blocks the
 * play takes about 6 of the round's 11 minutes. It cannot be closed before its end, so a longer round is a longer test.
 */
export function timesFor(blockMs: number): Times {
  return {
    blockMs,
    pollMs: Math.max(blockMs / 2, 250),
    windowMs: 8 * blockMs + 20_000,
    deployMs: 10 * blockMs + 40_000,
    lastsMs: 27 * blockMs + 120_000,
    stalledMs: 15 * blockMs + 60_000,
  };
}

export function roundOptions({ deployMs, lastsMs }: Times, nowMs: number): RoundOptions {
  return {
    // A plan replaces an earlier one of the same name.
    name: `Self-test ${formatUtc(nowMs, "second")}`,
    potLovelace: POT_LOVELACE,
    entryFeeLovelace: ENTRY_FEE_LOVELACE,
    starts: { afterMs: deployMs },
    lastsMs,
    leastDistance: 2,
    tankFuel: 1 + PELLET_FUEL,
    startingFuel: 1,
    fuelPerStep: 1,
    stepMs: 1000,
    minePercent: 20,
    board: { own: PELLETS },
  };
}

export interface Estimate {
  readonly feeLovelace: bigint;
  /** The pot, the entry fees, the deposits and autopilot's budget, which all come back. */
  readonly lockedLovelace: bigint;
  /** What the wallet must hold. */
  readonly neededLovelace: bigint;
}

export function estimateTest(parameters: Parameters): Estimate {
  const work = { pellets: PELLETS, potLovelace: POT_LOVELACE, isTournament: false, isFounded: false };
  const deploying = estimateDeploying(parameters, work);
  const closing = estimateClosing(PELLETS.length, 0n, 0n);
  const feeLovelace = deploying.feeLovelace + PLAYING_FEES_LOVELACE + closing.feeLovelace;
  const playingLovelace =
    SHIPS * ENTRY_FEE_LOVELACE + PLAYING_DEPOSITS_LOVELACE + AUTOPILOT_RANGES.budgetLovelace.usual;
  const lockedLovelace = POT_LOVELACE + deploying.depositLovelace + playingLovelace;
  return { feeLovelace, lockedLovelace, neededLovelace: feeLovelace + lockedLovelace + SPARE_LOVELACE };
}
