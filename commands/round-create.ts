import type { Answer } from "../src/chat/answer.js";
import { type Command, type Context, GROUPS, type Option } from "../src/chat/command.js";
import { offerToSign } from "../src/chat/signing.js";
import { MAX_BOARD_BYTES, MAX_PELLETS, readBoardCsv } from "../src/game/board-csv.js";
import type { Placement } from "../src/game/field.js";
import { generateBoard, SHAPES } from "../src/game/generate.js";
import { LOVELACE_PER_ADA } from "../src/game/money.js";
import type { Preset } from "../src/game/preset.js";
import { isRefusal } from "../src/game/refusal.js";
import type { Rules } from "../src/game/rules.js";
import { describeIgnoredColumns, describeRepeats, explainBoard } from "../src/words/boards.js";
import { ROUNDS } from "../src/words/rounds.js";
import type { Text } from "../src/words/text.js";

const MINUTE_MS = 60_000;
const DAY_MS = 24 * 60 * MINUTE_MS;
/** A tournament needs time for people to register. */
const STARTS_MS = { open: 15 * MINUTE_MS, tournament: 60 * MINUTE_MS };

const optional = { required: false, namedOnly: true } as const;
const whole = (name: string, min: number, max: number, description: string): Option => ({
  ...optional,
  kind: "integer",
  name,
  min,
  max,
  description,
});
const adaFrom = (least: bigint) =>
  ({ type: "ada", least: least * LOVELACE_PER_ADA, most: 10_000_000n * LOVELACE_PER_ADA }) as const;

const OPTIONS: readonly Option[] = [
  {
    kind: "text",
    name: "name",
    required: true,
    format: { type: "words", mostCharacters: 40 },
    description: "What to call the round",
  },
  {
    ...optional,
    kind: "text",
    name: "preset",
    description: "classic, sprint (a quarter of an hour) or odyssey (days)",
  },
  { ...optional, kind: "text", name: "pot", format: adaFrom(5n), description: "The prize that you put in, in ADA" },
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
    format: { type: "duration", leastMs: MINUTE_MS, mostMs: 90 * DAY_MS },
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
    format: { type: "words", mostCharacters: 40 },
    description: "The same seed gives the same board",
  },
  whole("pellets", 1, MAX_PELLETS, "How many pellets to generate"),
  {
    ...optional,
    kind: "file",
    name: "file",
    description: "A board of your own, as CSV with the columns fuel, x and y",
  },
  { ...optional, kind: "text", name: "fee", format: adaFrom(0n), description: "Rule: the entry fee, in ADA" },
  { ...whole("share", 1, 100, "Rule: the percentage of the pot that one ship may mine"), unit: /\s*%$/ },
  whole("distance", 1, 10_000, "Rule: how many steps from Asteria ships start, at least"),
  whole("tank", 1, 1_000_000, "Rule: the most fuel that a ship holds"),
  whole("fuel", 1, 1_000_000, "Rule: a new ship's fuel"),
  whole("burn", 1, 1000, "Rule: the fuel that one step burns"),
  // One step must fit the ledger's shortest horizon.
  {
    ...optional,
    kind: "text",
    name: "speed",
    format: { type: "duration", leastMs: 1000, mostMs: 6 * 60 * MINUTE_MS },
    description: "Rule: the time that one step takes, such as 30s",
  },
];

function rulesOf({ args }: Context, { rules }: Preset): Rules {
  const stepMs = args.integer("speed");
  const tankFuel = args.integer("tank") ?? Math.max(rules.tankFuel, args.integer("fuel") ?? 0);
  return {
    leastDistance: args.integer("distance") ?? rules.leastDistance,
    // Changing one of these two alone takes the other along as far as it must.
    tankFuel,
    startingFuel: args.integer("fuel") ?? Math.min(rules.startingFuel, tankFuel),
    fuelPerStep: args.integer("burn") ?? rules.fuelPerStep,
    speed: stepMs === undefined ? rules.speed : { steps: 1, ms: stepMs },
    minePercent: args.integer("share") ?? rules.minePercent,
    entryFeeLovelace: args.lovelace("fee") ?? rules.entryFeeLovelace,
  };
}

async function boardOf(
  { game, args, attachment }: Context,
  preset: Preset,
  rules: Rules,
): Promise<{ pellets: Placement[]; notes: Text[] } | Answer> {
  const [shape, seed, pellets] = [
    SHAPES.find((one) => one === args.text("board")),
    args.text("seed"),
    args.integer("pellets"),
  ];
  if (!attachment) {
    const recipe = {
      shape: shape ?? preset.board.shape,
      seed: seed ?? String(Math.floor(game.random() * 1e6)),
      pellets: pellets ?? preset.board.pellets,
    };
    return { pellets: generateBoard(rules, recipe), notes: seed === undefined ? [ROUNDS.seed(recipe.seed)] : [] };
  }
  if ((shape ?? seed ?? pellets) !== undefined) return { text: ROUNDS.fileAndRecipe };
  const bytes = await attachment.read(MAX_BOARD_BYTES);
  if (bytes === "unreachable") return { text: ROUNDS.fileUnreadable };
  const file =
    bytes === "too-large" ? ({ refused: "board-too-large", mostBytes: MAX_BOARD_BYTES } as const) : readBoardCsv(bytes);
  if (isRefusal(file)) return { text: explainBoard(file) };
  return { pellets: file.pellets, notes: [describeRepeats(file.repeats), describeIgnoredColumns(file.ignoredColumns)] };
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
    const { game, player, args } = context;
    const presetName = args.text("preset") ?? "classic";
    const preset = game.presets.get(presetName.toLowerCase());
    if (!preset) return { text: ROUNDS.unknownPreset(presetName, [...game.presets.keys()]) };
    const rules = rulesOf(context, preset);
    const board = await boardOf(context, preset, rules);
    if ("text" in board) return board;

    await game.follower.sync();
    const isTournament = args.text("entry") === "tournament";
    const starts = args.moment("starts") ?? { afterMs: STARTS_MS[isTournament ? "tournament" : "open"] };
    if ("atMs" in starts && starts.atMs < game.clock.nowMs) return { text: ROUNDS.startInPast };
    const request = {
      name: args.text("name")?.replace(/\s+/g, " ") ?? "",
      rules,
      isTournament,
      pellets: board.pellets,
      potLovelace: args.lovelace("pot") ?? preset.potLovelace,
      startMs: "atMs" in starts ? starts.atMs : game.clock.nowMs + starts.afterMs,
      lastsMs: args.integer("lasts") ?? preset.lastsMs,
    };
    const refusal = game.planner.check(player, request);
    if (refusal) return refusal;

    const { pellets, swapped } = game.practice?.withPlayPrizes(player.account, board.pellets) ?? {
      ...board,
      swapped: 0,
    };
    const plan = game.planner.plan(player, { ...request, pellets });
    const chore = game.chores.request(player, "deploy", plan);
    if (isRefusal(chore)) return chore;
    const notes = [
      ...board.notes,
      args.text("preset") === undefined &&
      request.name.toLowerCase() !== presetName &&
      game.presets.has(request.name.toLowerCase())
        ? ROUNDS.onlyAName(request.name.toLowerCase())
        : [],
      swapped > 0 ? ROUNDS.playPrizes(swapped) : [],
      plan.terms.startMs > request.startMs + 1000 ? ROUNDS.startPutOff : [],
    ];
    return offerToSign(
      game,
      player.account,
      { kind: "chore", id: chore.id },
      notes.filter((note) => note.length > 0),
    );
  },
} satisfies Command;
