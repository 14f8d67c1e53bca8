// What the API answers about rounds.
import { z } from "zod";
import { amount, cell, hex, nextCursor, prize, time } from "./field-types.js";
import { statusAnswer } from "./login-draft-and-tx-answers.js";

const roundSummary = z.object({
  id: z.string(),
  name: z.string(),
  network: statusAnswer.shape.network,
  edition: z.enum(["asteria-bot", "txpipe"]),
  verified: z.boolean().describe("Whether its scripts are the bot's own."),
  entry: z.enum(["open", "tournament"]),
  rules: z.object({
    leastDistance: z.int(),
    tankFuel: z.int(),
    startingFuel: z.int(),
    fuelPerStep: z.int(),
    speed: z.object({ steps: z.int(), ms: z.int() }),
    minePercent: z.int(),
    entryFeeLovelace: amount,
  }),
  startMs: time,
  endMs: time.nullable(),
  potLovelace: amount,
});

export const roundsAnswer = z.object({ rounds: z.array(roundSummary) });

// The validators bound neither a cell nor a time, so a ship of another client may hold any number.
export const ship = z.object({
  name: z.string(),
  x: z.number(),
  y: z.number(),
  fuel: z.number(),
  readyAt: z.number().describe("It may act once a block has reached this time, in POSIX milliseconds."),
  pilotUnit: hex.describe("Whoever holds this token flies it."),
  autopilot: z
    .object({
      owner: z.string(),
      delegate: hex,
      budgetLovelace: amount.describe("What is left for fees."),
      feeCapLovelace: amount,
      expiresAt: z.number(),
    })
    .nullable()
    .describe("The cockpit that holds its pilot token."),
});

export const roundAnswer = roundSummary.extend({
  shipAddress: z.string(),
  shipPolicy: hex,
  autopilot: z.boolean().describe("Whether this bot offers it in this round."),
  ships: z.array(ship),
  pellets: z.array(z.object({ ...cell, fuel: z.int(), prizes: z.array(prize) })),
});

const placing = { rank: z.int(), ship: z.string() };

export const leaderboardAnswer = z.object({
  results: z.array(
    z.union([
      z.object({ ...placing, minedLovelace: amount }),
      z.object({ ...placing, steps: z.number(), fuel: z.number() }),
    ]),
  ),
});

export const registrationsAnswer = z.object({
  entryFeeLovelace: amount,
  depositLovelace: amount,
  total: z.int(),
  // Optional, so that the client can still read an older bot's answer.
  nextCursor: nextCursor.optional(),
  results: z.array(
    z.object({
      address: z.string().nullable(),
      outputRef: z.string(),
      valid: z.boolean(),
      fault: z.enum(["underpaid", "illegal-cell", "malformed"]).nullable(),
      cell: z.object({ x: z.number(), y: z.number() }).nullable(),
      paidLovelace: amount,
      paidFeesLovelace: amount.describe("What was paid beyond the deposit."),
    }),
  ),
});

export const meAnswer = z.object({
  address: z.string(),
  rounds: z
    .array(z.object({ id: z.string(), name: z.string(), ships: z.array(ship) }))
    .describe("Those in which you have a ship."),
});

export type RoundSummary = z.output<typeof roundSummary>;
export type RoundsAnswer = z.output<typeof roundsAnswer>;
export type Ship = z.output<typeof ship>;
export type RoundAnswer = z.output<typeof roundAnswer>;
export type LeaderboardAnswer = z.output<typeof leaderboardAnswer>;
export type RegistrationsAnswer = z.output<typeof registrationsAnswer>;
export type MeAnswer = z.output<typeof meAnswer>;
