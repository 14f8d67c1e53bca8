// What a program can ask for. An action takes no unknown field, so that a misspelt one never moves money.
import { z } from "zod";
import { ADVENTURE_ACTIONS } from "../game/adventure.js";
import { AUTOPILOT_RANGES } from "../game/autopilot.js";
import { MAX_COORDINATE } from "../game/cell.js";
import { SHAPES } from "../game/generate.js";
import { MAX_PELLETS } from "../game/pellet-placement.js";
import { ROUND_OPTION_RANGES as WISH } from "../game/round-options.js";
import { MOST_MESSAGE_CHARACTERS, MOST_PAYEES, MOST_TOKENS_EACH } from "../game/transfer.js";
import { addressIn, amount, amountIn, cell, hex, timeIn, wholeIn } from "./values.js";

/** All the ADA that there will ever be, and the most of a token that the ledger counts. */
const MOST = { lovelace: 45_000_000_000_000_000n, quantity: 2n ** 63n - 1n };
/** No network gets there before 2050, and every time in seconds since 2001 is past it. */
export const MOST_SLOT = 999_999_999;

const coordinate = wholeIn({ least: -MAX_COORDINATE, most: MAX_COORDINATE });
const start = { x: coordinate.optional(), y: coordinate.optional() };
const hasBothOrNeither = ({ x, y }: { x?: number | undefined; y?: number | undefined }): boolean =>
  (x === undefined) === (y === undefined);
const BOTH = "give both x and y, or neither";

const ship = z.string().min(1).max(32).optional().describe("Such as SHIP3. By default, the one whose pilot you are.");

const mandate = {
  budgetLovelace: amountIn(AUTOPILOT_RANGES.budgetLovelace).optional(),
  feeCapLovelace: amountIn(AUTOPILOT_RANGES.feeCapLovelace).optional(),
  lastsMs: wholeIn(AUTOPILOT_RANGES.lastsMs).optional(),
};

const action = <Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
  z.strictObject({ type: z.literal(type), ...shape });

const words = (most: number) =>
  z
    .string()
    .trim()
    .min(1)
    .refine((text) => [...text].length <= most, `must be at most ${most} characters`)
    .refine((text) => !/[\p{Cs}\0]/u.test(text), "must be well-formed text")
    .meta({ maxLength: most });

const bound = z
  .strictObject({
    slot: z.int("must be a slot. Give a time as ms, in milliseconds").min(0).max(MOST_SLOT).optional(),
    ms: timeIn.optional(),
  })
  .refine(({ slot, ms }) => (slot === undefined) !== (ms === undefined), "give either slot or ms");

const payee = z
  .strictObject({
    address: addressIn,
    lovelace: amountIn({ least: 0n, most: MOST.lovelace }).optional(),
    assets: z
      .array(
        z.strictObject({
          unit: z
            .string()
            .regex(/^[0-9a-fA-F]{56}([0-9a-fA-F]{2}){0,32}$/, "must be a policy id and a token name, in hex")
            .toLowerCase(),
          quantity: amountIn({ least: 1n, most: MOST.quantity }),
        }),
      )
      .max(MOST_TOKENS_EACH)
      .refine((assets) => new Set(assets.map(({ unit }) => unit)).size === assets.length, "name each unit once")
      .optional(),
  })
  .describe("With tokens and no lovelace, it gets the least ADA that the ledger allows.");

const message = z
  .union([z.string(), z.array(z.string())], "must be a text or a list of lines")
  .transform((lines) => [lines].flat().join("\n"))
  .refine((text) => !/\p{Cs}/u.test(text), "must be well-formed text")
  .refine(
    (text) => [...text].length <= MOST_MESSAGE_CHARACTERS,
    `must be at most ${MOST_MESSAGE_CHARACTERS} characters`,
  )
  .describe(`CIP-20: public for good. At most ${MOST_MESSAGE_CHARACTERS} characters.`);

const PLAYERS = [
  action("create", { ...start, autopilot: z.strictObject(mandate).optional() }).refine(hasBothOrNeither, BOTH),
  action("move", { x: coordinate, y: coordinate, ship }),
  action("gather", { amount: wholeIn(WISH.tankFuel).optional(), ship }),
  action("mine", { ship }),
  action("quit", { ship }),
  action("register", start).refine(hasBothOrNeither, BOTH),
  action("unregister", {}),
  action("autopilot-on", { ...mandate, ship }),
  action("autopilot-off", { ship }),
  action("adventure", { step: z.enum(ADVENTURE_ACTIONS) }),
  action("transfer", {
    outputs: z.array(payee).min(1).max(MOST_PAYEES),
    validityInterval: z.strictObject({ start: bound.optional(), end: bound.optional() }).optional(),
    message: message.optional(),
  }),
] as const;

const board = z
  .strictObject({
    csv: z.string().optional().describe("A board of your own, with the columns fuel, x and y."),
    shape: z.enum(SHAPES).optional(),
    seed: words(WISH.seedCharacters).optional(),
    pellets: wholeIn({ least: 1, most: MAX_PELLETS }).optional(),
  })
  .refine(
    ({ csv, shape, seed, pellets }) => csv === undefined || (shape ?? seed ?? pellets) === undefined,
    "give either csv, or any of shape, seed and pellets",
  );

const MODERATORS = [
  action("round-create", {
    name: words(WISH.nameCharacters),
    preset: words(WISH.nameCharacters).optional(),
    potLovelace: amountIn(WISH.potLovelace).optional(),
    startsAt: timeIn.optional(),
    startsInMs: wholeIn({ least: 0, most: WISH.lastsMs.most }).optional(),
    lastsMs: wholeIn(WISH.lastsMs).optional(),
    entry: z.enum(["open", "tournament"]).optional(),
    autopilot: z.boolean().optional(),
    board: board.optional(),
    entryFeeLovelace: amountIn(WISH.entryFeeLovelace).optional(),
    minePercent: wholeIn(WISH.minePercent).optional(),
    leastDistance: wholeIn(WISH.leastDistance).optional(),
    tankFuel: wholeIn(WISH.tankFuel).optional(),
    startingFuel: wholeIn(WISH.startingFuel).optional(),
    fuelPerStep: wholeIn(WISH.fuelPerStep).optional(),
    stepMs: wholeIn(WISH.stepMs).optional(),
  }).refine(
    ({ startsAt, startsInMs }) => startsAt === undefined || startsInMs === undefined,
    "give startsAt or startsInMs, not both",
  ),
  action("resume", {}),
  action("admit", {}),
  action("close", {}),
] as const;

const isTip = z.object({ type: z.literal("tip") });
const hints = {
  error: ({ input }: { input?: unknown }) =>
    isTip.safeParse(input).success ? 'a tip is a "transfer", with outputs: [{address, lovelace}]' : undefined,
};

/** All that one signature does, and so all that a draft can hold. */
export const playerAction = z.discriminatedUnion("type", PLAYERS, hints);
export const anyAction = z.discriminatedUnion("type", [...PLAYERS, ...MODERATORS], hints);

const granted = { budgetLovelace: amount, feeCapLovelace: amount, expiresAt: z.int() };
const slot = z.object({ slot: z.int() });

/** An action as it will be done, with all that the bot chose for it. */
export const resolvedAction = z.discriminatedUnion("type", [
  z.object({ type: z.literal("create"), ...cell, autopilot: z.object(granted).optional() }),
  z.object({ type: z.literal("move"), ship: z.string(), ...cell }),
  z.object({ type: z.literal("gather"), ship: z.string(), amount: z.int() }),
  z.object({ type: z.enum(["mine", "quit", "autopilot-off"]), ship: z.string() }),
  z.object({ type: z.literal("register"), ...cell }),
  z.object({ type: z.literal("unregister"), registrations: z.array(z.string()) }),
  z.object({ type: z.literal("autopilot-on"), ship: z.string(), ...granted }),
  z.object({ type: z.literal("adventure"), step: z.enum(ADVENTURE_ACTIONS) }),
  z.object({
    type: z.literal("transfer"),
    outputs: z.array(
      z.object({ address: z.string(), lovelace: amount, assets: z.array(z.object({ unit: hex, quantity: amount })) }),
    ),
    validityInterval: z.object({ start: slot.optional(), end: slot.optional() }).optional(),
    message: z.string().optional(),
  }),
  z.object({ type: z.enum(["round-create", "resume", "admit", "close"]) }),
]);

export type PlayerAction = z.input<typeof playerAction>;
export type Action = z.input<typeof anyAction>;
export type ResolvedAction = z.output<typeof resolvedAction>;
