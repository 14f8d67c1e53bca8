// What a pilot can do in a race. In a stored action, `ship` is the ship's name.

import { z } from "zod";
import type { AutopilotLimits } from "../game/autopilot-limits-and-legs.js";
import { AUTOPILOT_RANGES } from "../game/autopilot-limits-and-legs.js";
import { MAX_COORDINATE } from "../game/cell.js";
import { ROUND_OPTION_RANGES } from "../game/round-options.js";
import type { ActionOf } from "./action-schema.js";
import { actionSchema, isFormFor, requestOf, withType } from "./action-schema.js";
import { addressIn, amount, amountIn, cell, outputRefIn, storedAmount, storedCell, wholeIn } from "./field-types.js";

const coordinate = wholeIn({ least: -MAX_COORDINATE, most: MAX_COORDINATE });
const startCell = { x: coordinate.optional(), y: coordinate.optional() };
const hasBothOrNeither = ({ x, y }: { x?: number | undefined; y?: number | undefined }): boolean =>
  (x === undefined) === (y === undefined);
const BOTH = "give both x and y, or neither";

/** The goal of a route on autopilot. */
export const goalRequest = z.strictObject(startCell).refine(hasBothOrNeither, BOTH);

const ship = z.string();
const askedShip = z
  .string()
  .min(1)
  .max(32)
  .optional()
  .describe("Such as SHIP3. By default, the one whose pilot you are.");

const storedLimits = z.object({ budgetLovelace: storedAmount, feeCapLovelace: storedAmount, expiresMs: z.number() });
const askedLimits = {
  budgetLovelace: amountIn(AUTOPILOT_RANGES.budgetLovelace).optional(),
  feeCapLovelace: amountIn(AUTOPILOT_RANGES.feeCapLovelace).optional(),
  lastsMs: wholeIn(AUTOPILOT_RANGES.lastsMs).optional(),
};
const shownLimits = { budgetLovelace: amount, feeCapLovelace: amount, expiresAt: z.int() };

function showLimits({ budgetLovelace, feeCapLovelace, expiresMs }: AutopilotLimits) {
  return { budgetLovelace: String(budgetLovelace), feeCapLovelace: String(feeCapLovelace), expiresAt: expiresMs };
}

/** Marks a cockpit that replaces one of this bot's. `stopsFlight`: a route was stopped for it. `goal` is that route's. */
export const topUpSchema = z.object({ stopsFlight: z.boolean(), goal: storedCell.optional() });

export const CREATE = actionSchema({
  stored: withType("create", { cell: storedCell, autopilot: storedLimits.optional() }),
  request: requestOf("create", { ...startCell, autopilot: z.strictObject(askedLimits).optional() }).refine(
    hasBothOrNeither,
    BOTH,
  ),
  answer: withType("create", { ...cell, autopilot: z.object(shownLimits).optional() }),
  toAnswer: ({ type, cell, autopilot }) => ({ type, ...cell, autopilot: autopilot && showLimits(autopilot) }),
});

export const MOVE = actionSchema({
  stored: withType("move", { ship, cell: storedCell }),
  request: requestOf("move", { x: coordinate, y: coordinate, ship: askedShip }),
  answer: withType("move", { ship, ...cell }),
  toAnswer: ({ type, ship, cell }) => ({ type, ship, ...cell }),
});

export const GATHER = actionSchema({
  stored: withType("gather", { ship, amount: z.number() }),
  request: requestOf("gather", { amount: wholeIn(ROUND_OPTION_RANGES.tankFuel).optional(), ship: askedShip }),
  answer: withType("gather", { ship, amount: z.int() }),
  toAnswer: ({ type, ship, amount }) => ({ type, ship, amount }),
});

export const MINE = actionSchema({
  stored: withType("mine", { ship }),
  request: requestOf("mine", { ship: askedShip }),
  answer: withType("mine", { ship }),
  toAnswer: ({ type, ship }) => ({ type, ship }),
});

export const QUIT = actionSchema({
  stored: withType("quit", { ship }),
  request: requestOf("quit", { ship: askedShip }),
  answer: withType("quit", { ship }),
  toAnswer: ({ type, ship }) => ({ type, ship }),
});

export const REGISTER = actionSchema({
  stored: withType("register", { cell: storedCell, payoutAddress: z.string().optional() }),
  request: requestOf("register", {
    ...startCell,
    payoutAddress: addressIn
      .optional()
      .describe("Gets the pilot token, and only its key can take the registration back. By default, changeAddress."),
  }).refine(hasBothOrNeither, BOTH),
  answer: withType("register", { ...cell, payoutAddress: z.string().optional() }),
  toAnswer: ({ type, cell, payoutAddress }) => ({ type, ...cell, payoutAddress }),
});

export const UNREGISTER = actionSchema({
  stored: withType("unregister", { registrations: z.array(z.string()).readonly() }),
  request: requestOf("unregister", {
    outputRef: outputRefIn.optional().describe("The one to take back, as the round lists it. By default, your own."),
  }),
  answer: withType("unregister", { registrations: z.array(z.string()) }),
  toAnswer: ({ type, registrations }) => ({ type, registrations: [...registrations] }),
});

/** Puts the pilot token into a cockpit, which replaces any earlier one. */
export const AUTOPILOT_ON = actionSchema({
  stored: withType("engage", { ship, autopilot: storedLimits, topUp: topUpSchema.optional() }),
  request: requestOf("autopilot-on", { ...askedLimits, ship: askedShip }),
  answer: withType("autopilot-on", { ship, ...shownLimits }),
  toAnswer: ({ ship, autopilot }) => ({ type: "autopilot-on" as const, ship, ...showLimits(autopilot) }),
});

export const AUTOPILOT_OFF = actionSchema({
  stored: withType("disengage", { ship }),
  request: requestOf("autopilot-off", { ship: askedShip }),
  answer: withType("autopilot-off", { ship }),
  toAnswer: ({ ship }) => ({ type: "autopilot-off" as const, ship }),
});

export const RACE_SCHEMAS = [CREATE, MOVE, GATHER, MINE, QUIT, REGISTER, UNREGISTER, AUTOPILOT_ON, AUTOPILOT_OFF];

export type RaceAction = ActionOf<(typeof RACE_SCHEMAS)[number]>;

export function isRaceAction(action: { readonly type: string }): action is RaceAction {
  return RACE_SCHEMAS.some(({ stored }) => isFormFor(stored, action.type));
}
