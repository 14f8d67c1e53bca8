import { ruleNumbers } from "../../../commands/round-create.js";
import { manifestSchema } from "../../chain/manifest.js";
import { shareCodeOf } from "../../chain/sharing/share-code.js";
import { formatCell } from "../../game/cell.js";
import { writeBoardCsv } from "../../game/csv/board-csv.js";
import { SHAPES } from "../../game/generate-board.js";
import type { ActionRequest } from "../../schemas/api-actions.js";
import type { RoundAnswer, RoundSummary } from "../../schemas/round-answers.js";
import { formatUtc } from "../../text/formatted-text.js";
import { ada, count, duration, networkName } from "../../words/format-amounts-and-names.js";
import { readBoardFile } from "../shared/read-board-file.js";
import { table } from "../shared/text-table.js";
import { chooseRound, inPlay } from "./choose-round-and-ship.js";
import type { Handlers, Session } from "./command-session.js";
import { sign } from "./confirm-sign-and-wait.js";
import { usageError } from "./exit-codes.js";
import { printableLine } from "./terminal.js";
import { chooseTournament } from "./tournament-handlers.js";

type RoundCreateAction = Extract<ActionRequest, { type: "round-create" }>;

/** The practice round lasts a century. */
const NO_END_MS = 10 * 365 * 86_400_000;

function phaseOf({ startMs, endMs }: RoundSummary, nowMs: number): string {
  if (nowMs < startMs) return `starts in ${duration(startMs - nowMs)}`;
  if (endMs === null || endMs - nowMs > NO_END_MS) return "under way";
  return nowMs < endMs ? `ends in ${duration(endMs - nowMs)}` : `ended ${formatUtc(endMs)}`;
}

function describeRound(round: RoundAnswer, nowMs: number): string {
  const { rules, ships, pellets } = round;
  const facts = [
    ["Pot", `${ada(BigInt(round.potLovelace))}, of which a ship mines ${rules.minePercent}%`],
    [
      "Entry",
      `${round.entry}, ${ada(BigInt(rules.entryFeeLovelace))}, at least ${count(rules.leastDistance, "step")} from Asteria`,
    ],
    ["Fuel", `${rules.startingFuel} at the start, ${rules.tankFuel} in a full tank, ${rules.fuelPerStep} a step`],
    ["Speed", `${count(rules.speed.steps, "step")} in ${duration(rules.speed.ms)}`],
    ["Board", `${count(pellets.length, "pellet")}, ${count(ships.length, "ship")}`],
    ["Validators", round.verified ? "the bot's own" : "not the bot's own: their admin may be able to take the pot"],
  ];
  const rows = ships.map((ship) => [
    ship.name,
    formatCell(ship),
    String(ship.fuel),
    ship.readyAt > nowMs ? `in ${duration(ship.readyAt - nowMs)}` : "now",
  ]);
  return [
    `${printableLine(round.name)} (${round.id}) on ${networkName(round.network)}: ${phaseOf(round, nowMs)}.`,
    table(facts, "  "),
    ...(rows.length > 0 ? ["", table([["Ship", "Cell", "Fuel", "Ready"], ...rows], "  ")] : []),
  ].join("\n");
}

/** The file is read here, so that it may be in any encoding that the chat takes, and its faults are told by line. */
async function boardOf({ args, file, terminal }: Session): Promise<RoundCreateAction["board"]> {
  const shape = SHAPES.find((one) => one === args.text("board"));
  const [seed, pellets] = [args.text("seed"), args.integer("pellets")];
  if (file === undefined) return { shape, seed, pellets };
  if ((shape ?? seed ?? pellets) !== undefined)
    throw usageError("Give either a file, or any of board, seed and pellets.");
  const own = await readBoardFile(file, (warning) => terminal.note(warning)).catch((error: Error) => {
    throw usageError(error.message);
  });
  return { csv: writeBoardCsv(own) };
}

async function createActionOf(session: Session): Promise<RoundCreateAction> {
  const { args } = session;
  const starts = args.moment("starts");
  return {
    type: "round-create",
    name: args.text("name") ?? "",
    preset: args.text("preset"),
    potLovelace: args.lovelace("pot")?.toString(),
    ...(starts && ("atMs" in starts ? { startsAt: starts.atMs } : { startsInMs: starts.afterMs })),
    lastsMs: args.integer("lasts"),
    entry: args.text("entry") === "tournament" ? "tournament" : "open",
    autopilot: args.text("autopilot") !== "off",
    board: await boardOf(session),
    entryFeeLovelace: args.lovelace("fee")?.toString(),
    ...ruleNumbers(args),
  };
}

const anyRound = (session: Session): Promise<string> => chooseRound(session, inPlay, () => true);

/** For a round that may not be open, and so is in no list. */
function namedRound(session: Session): Promise<string> {
  if (session.wantedRound === undefined) throw usageError("Name the round, by the id that round create gave it.");
  return chooseRound(session);
}

export default {
  create: async (session) => sign(session, undefined, await createActionOf(session)),
  resume: async (session) => sign(session, await namedRound(session), { type: "resume" }),
  admit: async (session) => sign(session, await chooseTournament(session), { type: "admit" }),
  close: async (session) => sign(session, await namedRound(session), { type: "close" }),

  async list(session) {
    const [{ rounds }, { now }] = await Promise.all([session.client.rounds(), session.status()]);
    const rows = rounds.map((round) => [
      round.id,
      round.entry,
      ada(BigInt(round.potLovelace)),
      phaseOf(round, now),
      printableLine(round.name),
    ]);
    const text = rows.length > 0 ? table([["Id", "Entry", "Pot", "Time", "Name"], ...rows]) : "This bot has no rounds.";
    return { json: { rounds }, text };
  },

  async show(session) {
    const round = await session.client.round(await anyRound(session));
    return { json: round, text: describeRound(round, (await session.status()).now) };
  },

  async leaderboard(session) {
    const round = await anyRound(session);
    const { results } = await session.client.leaderboard(round);
    const rows = results.map((one) => [
      `${one.rank}.`,
      one.ship,
      "steps" in one
        ? `${count(one.steps, "step")} to go, with ${one.fuel} fuel`
        : `won ${ada(BigInt(one.minedLovelace))}`,
    ]);
    return { json: { round, results }, text: rows.length > 0 ? table(rows) : "No ship has joined yet." };
  },

  async export(session) {
    const manifest = await session.client.manifest(await anyRound(session));
    const code = shareCodeOf(manifestSchema.parse(manifest));
    const text =
      code === undefined || session.args.text("as") === "json" ? JSON.stringify(manifest, undefined, 2) : code;
    return { json: { code: code ?? null, manifest }, text };
  },
} satisfies Handlers;
