import { randomBytes } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { basename, extname } from "node:path";
import { Command, Option } from "commander";
import { fileError } from "../../files/user-files.js";
import type { Placement } from "../../game/board-types.js";
import { writeBoardCsv } from "../../game/csv/board-csv.js";
import { findWin } from "../../game/fastest-win.js";
import { generateBoard, SHAPES, type Shape } from "../../game/generate-board.js";
import { MAX_PELLETS } from "../../game/pellet-placement.js";
import type { Preset } from "../../game/round-options.js";
import { REAL_PACE } from "../../game/travel-time-estimates.js";
import { leastPellets } from "../../game/winnable-pellet-paths.js";
import { plain } from "../../text/formatted-text.js";
import { describeWin } from "../../words/board-file-reports.js";
import { count, duration } from "../../words/format-amounts-and-names.js";
import { loadPresets } from "../settings/load-round-presets.js";
import { readBoardFile } from "../shared/read-board-file.js";
import { wholeUpTo } from "./number-flag.js";

/** Its warnings go to standard error, which leaves standard output to the result. */
const readBoard = (path: string): Promise<Placement[]> => readBoardFile(path, console.error);

async function save(path: string, content: string | Uint8Array): Promise<void> {
  await writeFile(path, content).catch((error: unknown) => {
    throw fileError("write", path, error);
  });
}

function presetNamed(name: string): Preset {
  const presets = loadPresets();
  const preset = presets.get(name.toLowerCase());
  if (!preset) throw new Error(`There is no preset named ${name}. Choose from ${[...presets.keys()].join(", ")}.`);
  return preset;
}

function assess({ name, rules, lastsMs }: Preset, pellets: readonly Placement[]) {
  const win = findWin(rules, pellets, REAL_PACE);
  const figures = {
    pellets: pellets.length,
    fuel: pellets.reduce((fuel, pellet) => fuel + pellet.fuel, 0),
    prizes: pellets.filter(({ prizes }) => prizes.length > 0).length,
    winnable: win !== undefined && win.totalMs <= lastsMs,
  };
  const report = [
    `${count(figures.pellets, "pellet")}, ${figures.fuel.toLocaleString("en-US")} fuel, ${count(figures.prizes, "prize")}.`,
    `${figures.winnable ? "Winnable" : "Not winnable"} within the ${duration(lastsMs)} of the ${name} preset.`,
    win
      ? plain(describeWin(win))
      : `No way to Asteria was found. Ships start ${count(rules.leastDistance, "step")} away with ${rules.startingFuel} fuel, and a tank holds ${rules.tankFuel}.`,
  ];
  return { figures, report: report.join("\n") };
}

async function check(path: string, options: { preset: string; json?: true }): Promise<void> {
  const { figures, report } = assess(presetNamed(options.preset), await readBoard(path));
  console.log(options.json ? JSON.stringify(figures) : report);
}

async function render(path: string, options: { preset: string; output: string }): Promise<void> {
  // This also stops a typing mistake from overwriting the board's own file.
  if (extname(options.output).toLowerCase() !== ".png") throw new Error("The picture's name must end in .png.");
  const { rules, potLovelace } = presetNamed(options.preset);
  const pellets = await readBoard(path);
  // Loaded late, so that the other commands do not wait for the canvas.
  const { renderBoard } = await import("../../render/board/render-board.js");
  const { png } = await renderBoard({
    roundName: basename(path, extname(path)),
    practice: false,
    potLovelace,
    tankFuel: rules.tankFuel,
    leastDistance: rules.leastDistance,
    ships: [],
    pellets: pellets.map((pellet, at) => ({ ...pellet, id: String(at) })),
    framing: "all",
  });
  await save(options.output, png);
  console.log(`Drew ${count(pellets.length, "pellet")} in ${options.output}.`);
}

interface GenerateOptions {
  readonly preset: string;
  readonly shape?: Shape;
  readonly seed?: string;
  readonly pellets?: number;
  readonly output?: string;
}

async function generate(options: GenerateOptions): Promise<void> {
  const preset = presetNamed(options.preset);
  const { shape = preset.board.shape, pellets = preset.board.pellets, seed = randomBytes(4).toString("hex") } = options;
  const least = leastPellets(preset.rules);
  if (pellets < least) throw new Error(`The ${preset.name} preset needs at least ${count(least, "pellet")}.`);
  const board = generateBoard(preset.rules, { shape, seed, pellets });
  const csv = writeBoardCsv(board);
  if (options.output === undefined) console.log(csv.trimEnd());
  else await save(options.output, csv);
  console.error(`Generated ${shape} from the seed ${seed}.\n${assess(preset, board).report}`);
}

/** `asteria-bot board`. Its commands need no settings and no chain, and throw errors that can be shown as they are. */
export function boardCommands(): Command {
  const board = new Command("board").description("Check, draw and generate boards");
  const withPreset = (name: string): Command =>
    board.command(name).option("--preset <name>", "the rules: classic, sprint, odyssey or your own", "classic");
  withPreset("check <file>")
    .description("Read a CSV board, and look for a way to win it in time")
    .option("--json", "print {pellets, fuel, prizes, winnable}")
    .action(check);
  withPreset("render <file>")
    .description("Draw a CSV board")
    .requiredOption("-o, --output <png>", "where to save the picture")
    .action(render);
  withPreset("generate")
    .description("Make a board that can be won, as CSV")
    .addOption(new Option("--shape <shape>", "how the pellets lie (default: the preset's)").choices(SHAPES))
    .option("--seed <text>", "the same seed gives the same board (default: a random one)")
    .option("--pellets <count>", "how many pellets (default: the preset's)", wholeUpTo(MAX_PELLETS))
    .option("-o, --output <file>", "where to save the board (default: standard output)")
    .action(generate);
  return board;
}
