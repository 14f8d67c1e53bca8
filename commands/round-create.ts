import type { Answer } from "../src/chat/answer.js";
import { offerToSign } from "../src/chat/answers/ask-to-sign.js";
import { type Command, type Context, type Format, GROUPS, type Option } from "../src/chat/command-definition.js";
import { MAX_BOARD_BYTES, readBoardCsv } from "../src/game/csv/board-csv.js";
import { SHAPES } from "../src/game/generate-board.js";
import { MAX_PELLETS } from "../src/game/pellet-placement.js";
import { isRefusal } from "../src/game/refusal.js";
import { ROUND_OPTION_RANGES as LIMITS, type RoundOptions } from "../src/game/round-options.js";
import { USUAL_PRESET } from "../src/service/moderating/round-creator.js";
import type { Text } from "../src/text/formatted-text.js";
import { boardWarnings, explainBoard } from "../src/words/board-file-reports.js";
import { ROUNDS } from "../src/words/rounds.js";

const OPTIONAL = { namedOnly: true } as const;

type Range = { readonly least: number; readonly most: number };

function text(name: string, description: string, format?: Format): Option {
  return { ...OPTIONAL, kind: "text", name, description, format };
}

function choice(name: string, description: string, choices: readonly string[]): Option {
  return { ...OPTIONAL, kind: "text", name, description, choices };
}

function integer(name: string, description: string, { least, most }: Range): Option {
  return { ...OPTIONAL, kind: "integer", name, description, min: least, max: most };
}

const words = (mostCharacters: number): Format => ({ type: "words", mostCharacters });
const duration = ({ least, most }: Range): Format => ({ type: "duration", leastMs: least, mostMs: most });

const OPTIONS: readonly Option[] = [
  { ...text("name", "What to call the round", words(LIMITS.nameCharacters)), required: true, namedOnly: false },
  text("preset", "classic, sprint (a quarter of an hour) or odyssey (days)"),
  text("pot", "The prize that you put in, in ADA", { type: "ada", ...LIMITS.potLovelace }),
  text("starts", "Such as 10m, 2h, or 2027-01-31 18:00 UTC", { type: "moment" }),
  text("lasts", "Such as 15m, 2h or 3d", duration(LIMITS.lastsMs)),
  choice("entry", "Open to all at any time, or by registering before the start", ["open", "tournament"]),
  choice("board", "The shape of the generated board", SHAPES),
  text("seed", "The same seed gives the same board", words(LIMITS.seedCharacters)),
  integer("pellets", "How many pellets to generate", { least: 1, most: MAX_PELLETS }),
  {
    ...OPTIONAL,
    kind: "file",
    name: "file",
    description: "A board of your own, as CSV with the columns fuel, x and y",
  },
  text("fee", "Rule: the entry fee, in ADA", { type: "ada", ...LIMITS.entryFeeLovelace }),
  { ...integer("share", "Rule: the percentage of the pot that one ship may mine", LIMITS.minePercent), unit: /\s*%$/ },
  integer("distance", "Rule: how many steps from Asteria ships start, at least", LIMITS.leastDistance),
  integer("tank", "Rule: the most fuel that a ship holds", LIMITS.tankFuel),
  integer("fuel", "Rule: a new ship's fuel", LIMITS.startingFuel),
  integer("burn", "Rule: the fuel that one step burns", LIMITS.fuelPerStep),
  text("speed", "Rule: the time that one step takes, such as 30s", duration(LIMITS.stepMs)),
  choice("autopilot", "Whether this bot flies ships for their pilots. It does unless you say off", ["on", "off"]),
];

type GivenBoard = { readonly board: RoundOptions["board"]; readonly notes: Text[] };

async function boardOf({ args, attachment }: Context): Promise<GivenBoard | Answer> {
  const shape = SHAPES.find((one) => one === args.text("board"));
  const [seed, pellets] = [args.text("seed"), args.integer("pellets")];
  if (!attachment) return { board: { shape, seed, pellets }, notes: [] };
  if ((shape ?? seed ?? pellets) !== undefined) return { text: ROUNDS.fileAndRecipe };
  const bytes = await attachment.read(MAX_BOARD_BYTES);
  if (bytes === "unreachable") return { text: ROUNDS.fileUnreadable };
  const file =
    bytes === "too-large" ? ({ refused: "board-too-large", mostBytes: MAX_BOARD_BYTES } as const) : readBoardCsv(bytes);
  if (isRefusal(file)) return { text: explainBoard(file) };
  return { board: { own: file.pellets }, notes: boardWarnings(file) };
}

/** The rules that are plain numbers, under the names that `RoundOptions` and the HTTP API share. */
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

function optionsOf({ args }: Context, board: RoundOptions["board"]): RoundOptions {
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
  syntax: "phrases",
  options: OPTIONS,
  example: "name:Friday preset:sprint pot:100 starts:10m lasts:2h entry:open",
  async run(context) {
    const { game, player } = context;
    const read = await boardOf(context);
    if ("text" in read) return read;
    const requested = optionsOf(context, read.board);
    const opening = await game.roundCreator.create(player, requested, game.practice);
    if (isRefusal(opening)) return opening;
    const { job, pickedSeed, swapped, isDelayed } = opening;
    const name = requested.name.toLowerCase();
    const isOnlyAName = requested.preset === undefined && name !== USUAL_PRESET && game.presets.has(name);
    return offerToSign(game, { kind: "chore", id: job.id }, [
      ...read.notes,
      ...(pickedSeed === undefined ? [] : [ROUNDS.seed(pickedSeed)]),
      ...(isOnlyAName ? [ROUNDS.onlyAName(name)] : []),
      ...(swapped > 0 ? [ROUNDS.playPrizes(swapped)] : []),
      ...(isDelayed ? [ROUNDS.startPutOff] : []),
    ]);
  },
} satisfies Command;
