import type { Answer } from "../src/chat/answer.js";
import { offerToSign } from "../src/chat/answers/signing.js";
import { type Command, type Context, GROUPS, type Option } from "../src/chat/command.js";
import { MAX_BOARD_BYTES, readBoardCsv } from "../src/game/csv/board-csv.js";
import { SHAPES } from "../src/game/generate-board.js";
import { MAX_PELLETS } from "../src/game/pellet-placement.js";
import { isRefusal } from "../src/game/refusal.js";
import { ROUND_OPTION_RANGES as LIMITS, type RoundOptions } from "../src/game/round-options.js";
import { USUAL_PRESET } from "../src/service/moderating/round-creator.js";
import type { Text } from "../src/text/text.js";
import { boardWarnings, explainBoard } from "../src/words/boards.js";
import { ROUNDS } from "../src/words/rounds.js";

const optional = { required: false, namedOnly: true } as const;
const whole = (
  name: string,
  { least: min, most: max }: { least: number; most: number },
  description: string,
): Option => ({
  ...optional,
  kind: "integer",
  name,
  min,
  max,
  description,
});
const duration = ({ least, most }: { least: number; most: number }) =>
  ({ type: "duration", leastMs: least, mostMs: most }) as const;

const OPTIONS: readonly Option[] = [
  {
    kind: "text",
    name: "name",
    required: true,
    format: { type: "words", mostCharacters: LIMITS.nameCharacters },
    description: "What to call the round",
  },
  {
    ...optional,
    kind: "text",
    name: "preset",
    description: "classic, sprint (a quarter of an hour) or odyssey (days)",
  },
  {
    ...optional,
    kind: "text",
    name: "pot",
    format: { type: "ada", ...LIMITS.potLovelace },
    description: "The prize that you put in, in ADA",
  },
  {
    ...optional,
    kind: "text",
    name: "starts",
    format: { type: "moment" },
    description: "Such as 10m, 2h, or 2027-01-31 18:00 UTC",
  },
  {
    ...optional,
    kind: "text",
    name: "lasts",
    format: duration(LIMITS.lastsMs),
    description: "Such as 15m, 2h or 3d",
  },
  {
    ...optional,
    kind: "text",
    name: "entry",
    choices: ["open", "tournament"],
    description: "Open to all at any time, or by registering before the start",
  },
  { ...optional, kind: "text", name: "board", choices: SHAPES, description: "The shape of the generated board" },
  {
    ...optional,
    kind: "text",
    name: "seed",
    format: { type: "words", mostCharacters: LIMITS.seedCharacters },
    description: "The same seed gives the same board",
  },
  whole("pellets", { least: 1, most: MAX_PELLETS }, "How many pellets to generate"),
  {
    ...optional,
    kind: "file",
    name: "file",
    description: "A board of your own, as CSV with the columns fuel, x and y",
  },
  {
    ...optional,
    kind: "text",
    name: "fee",
    format: { type: "ada", ...LIMITS.entryFeeLovelace },
    description: "Rule: the entry fee, in ADA",
  },
  { ...whole("share", LIMITS.minePercent, "Rule: the percentage of the pot that one ship may mine"), unit: /\s*%$/ },
  whole("distance", LIMITS.leastDistance, "Rule: how many steps from Asteria ships start, at least"),
  whole("tank", LIMITS.tankFuel, "Rule: the most fuel that a ship holds"),
  whole("fuel", LIMITS.startingFuel, "Rule: a new ship's fuel"),
  whole("burn", LIMITS.fuelPerStep, "Rule: the fuel that one step burns"),
  {
    ...optional,
    kind: "text",
    name: "speed",
    format: duration(LIMITS.stepMs),
    description: "Rule: the time that one step takes, such as 30s",
  },
  {
    ...optional,
    kind: "text",
    name: "autopilot",
    choices: ["on", "off"],
    description: "Whether this bot flies ships for their pilots. It does unless you say off",
  },
];

async function boardOf({
  args,
  attachment,
}: Context): Promise<{ board: RoundOptions["board"]; notes: Text[] } | Answer> {
  const [shape, seed, pellets] = [
    SHAPES.find((one) => one === args.text("board")),
    args.text("seed"),
    args.integer("pellets"),
  ];
  if (!attachment) return { board: { shape, seed, pellets }, notes: [] };
  if ((shape ?? seed ?? pellets) !== undefined) return { text: ROUNDS.fileAndRecipe };
  const bytes = await attachment.read(MAX_BOARD_BYTES);
  if (bytes === "unreachable") return { text: ROUNDS.fileUnreadable };
  const file =
    bytes === "too-large" ? ({ refused: "board-too-large", mostBytes: MAX_BOARD_BYTES } as const) : readBoardCsv(bytes);
  if (isRefusal(file)) return { text: explainBoard(file) };
  return { board: { own: file.pellets }, notes: boardWarnings(file) };
}

/** The rules that are plain numbers, as a wish and the HTTP API both name them. */
export function ruleNumbers(
  args: Context["args"],
): Pick<RoundOptions, "minePercent" | "leastDistance" | "tankFuel" | "startingFuel" | "fuelPerStep" | "stepMs"> {
  return {
    minePercent: args.integer("share"),
    leastDistance: args.integer("distance"),
    tankFuel: args.integer("tank"),
    startingFuel: args.integer("fuel"),
    fuelPerStep: args.integer("burn"),
    stepMs: args.integer("speed"),
  };
}

function wishOf({ args }: Context, board: RoundOptions["board"]): RoundOptions {
  return {
    name: args.text("name") ?? "",
    preset: args.text("preset"),
    potLovelace: args.lovelace("pot"),
    starts: args.moment("starts"),
    lastsMs: args.integer("lasts"),
    isTournament: args.text("entry") === "tournament",
    allowsAutopilot: args.text("autopilot") !== "off",
    board,
    entryFeeLovelace: args.lovelace("fee"),
    ...ruleNumbers(args),
  };
}

export default {
  group: GROUPS.round,
  name: "create",
  description: "Open a round. You see its board and its cost before you sign",
  order: 50,
  synonyms: ["open"],
  audience: "private",
  syntax: "phrases",
  options: OPTIONS,
  example: "name:Friday preset:sprint pot:100 starts:10m lasts:2h entry:open",
  async run(context) {
    const { game, player } = context;
    const read = await boardOf(context);
    if ("text" in read) return read;
    const wish = wishOf(context, read.board);
    const opening = await game.roundCreator.create(player, wish, game.practice);
    if (isRefusal(opening)) return opening;
    const { job, pickedSeed, swapped, isDelayed } = opening;
    const name = wish.name.toLowerCase();
    const notes = [
      ...read.notes,
      pickedSeed === undefined ? [] : ROUNDS.seed(pickedSeed),
      wish.preset === undefined && name !== USUAL_PRESET && game.presets.has(name) ? ROUNDS.onlyAName(name) : [],
      swapped > 0 ? ROUNDS.playPrizes(swapped) : [],
      isDelayed ? ROUNDS.startPutOff : [],
    ];
    return offerToSign(
      game,
      { kind: "chore", id: job.id },
      notes.filter((note) => note.length > 0),
    );
  },
} satisfies Command;
