// What a moderator can ask for. Each request may take several transactions, and each of those is one action.

import { z } from "zod";
import { SHAPES } from "../game/generate-board.js";
import { MAX_PELLETS } from "../game/pellet-placement.js";
import { ROUND_OPTION_RANGES as RANGES } from "../game/round-options.js";
import type { ActionOf } from "./action-schema.js";
import { actionSchema, isFormFor, requestOf, withType } from "./action-schema.js";
import { amountIn, timeIn, wholeIn } from "./field-types.js";

const words = (most: number) =>
  z
    .string()
    .trim()
    .min(1)
    .refine((text) => [...text].length <= most, `must be at most ${most} characters`)
    .refine((text) => !/[\p{Cs}\0]/u.test(text), "must be well-formed text")
    .meta({ maxLength: most });

const board = z
  .strictObject({
    csv: z.string().optional().describe("A board of your own, with the columns fuel, x and y."),
    shape: z.enum(SHAPES).optional(),
    seed: words(RANGES.seedCharacters).optional(),
    pellets: wholeIn({ least: 1, most: MAX_PELLETS }).optional(),
  })
  .refine(
    ({ csv, shape, seed, pellets }) => csv === undefined || (shape ?? seed ?? pellets) === undefined,
    "give either csv, or any of shape, seed and pellets",
  );

/** Plans a round. Its transactions are `deploy` actions. */
export const roundCreateRequest = requestOf("round-create", {
  name: words(RANGES.nameCharacters),
  preset: words(RANGES.nameCharacters).optional(),
  potLovelace: amountIn(RANGES.potLovelace).optional(),
  startsAt: timeIn.optional(),
  startsInMs: wholeIn({ least: 0, most: RANGES.lastsMs.most }).optional(),
  lastsMs: wholeIn(RANGES.lastsMs).optional(),
  entry: z.enum(["open", "tournament"]).optional(),
  autopilot: z.boolean().optional(),
  board: board.optional(),
  entryFeeLovelace: amountIn(RANGES.entryFeeLovelace).optional(),
  minePercent: wholeIn(RANGES.minePercent).optional(),
  leastDistance: wholeIn(RANGES.leastDistance).optional(),
  tankFuel: wholeIn(RANGES.tankFuel).optional(),
  startingFuel: wholeIn(RANGES.startingFuel).optional(),
  fuelPerStep: wholeIn(RANGES.fuelPerStep).optional(),
  stepMs: wholeIn(RANGES.stepMs).optional(),
}).refine(
  ({ startsAt, startsInMs }) => startsAt === undefined || startsInMs === undefined,
  "give startsAt or startsInMs, not both",
);

export const DEPLOY = actionSchema({
  stored: withType("deploy", {}),
  request: requestOf("resume", {}),
  answer: z.object({ type: z.enum(["round-create", "resume"]) }),
  toAnswer: () => ({ type: "resume" as const }),
});

export const ADMIT = actionSchema({
  stored: withType("admit", {}),
  request: requestOf("admit", {}),
  answer: withType("admit", {}),
  toAnswer: ({ type }) => ({ type }),
});

export const CLOSE = actionSchema({
  stored: withType("close", {}),
  request: requestOf("close", {}),
  answer: withType("close", {}),
  toAnswer: ({ type }) => ({ type }),
});

export const MODERATOR_SCHEMAS = [DEPLOY, ADMIT, CLOSE];

export type ModeratorAction = ActionOf<(typeof MODERATOR_SCHEMAS)[number]>;

export function isModeratorAction(action: { readonly type: string }): action is ModeratorAction {
  return MODERATOR_SCHEMAS.some(({ stored }) => isFormFor(stored, action.type));
}
