// How long the planner takes on a real board, and on two boards of ten times its size.
import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readBoardCsv } from "../src/game/csv/board-csv.js";
import { seededRandom } from "../src/game/random.js";
import { cellOnRing } from "../src/game/reachable-cells.js";
import { findRoute } from "../src/game/route-planner.js";
import { REAL_PACE } from "../src/game/travel-time-estimates.js";
import { pellet, rulesOf } from "../test/game/boards.js";

const REAL_BOARD = new URL("../../shared/data/asteria-pellets.csv", import.meta.url);
const STARTS = 40;
const REPEATS = 5;

const MAINNET = { ...rulesOf(50, 5), speed: { steps: 1, ms: 12_096_000 } };
const RULES = [
  ["TxPipe's: tank 5", MAINNET],
  ["tank 12, 20 s a step", { ...rulesOf(50, 12), speed: { steps: 1, ms: 20_000 } }],
  ["tank 30, 30 s a step", rulesOf(50, 30)],
];

/** Ten pellets for each. With a `scale` of √10 the board is as dense as before, and with 1 ten times as dense. */
function tenfold(pellets, scale) {
  const random = seededRandom("tenfold");
  const near = (at) => Math.round((at + 4 * (random() - 0.5)) * scale);
  return pellets.flatMap(({ cell, fuel }) =>
    Array.from({ length: 10 }, () => pellet(near(cell.x), near(cell.y), fuel)),
  );
}

/** The chain lists pellets in no useful order, and the file's order would spare the planner its sorting. */
function shuffled(pellets) {
  const random = seededRandom("shuffle");
  return pellets
    .map((one) => [random(), one])
    .sort(([a], [b]) => a - b)
    .map(([, one]) => one);
}

/** Each start's time is the least of a few runs, because other work on the machine only ever adds to it. */
function measure(rules, inFileOrder, ringSteps) {
  const pellets = shuffled(inFileOrder);
  const conditions = { terms: { rules, startMs: 0, endMs: Infinity }, pellets, pace: REAL_PACE, nowMs: 0 };
  const plans = Array.from({ length: STARTS }, (_, at) => {
    const cell = cellOnRing(ringSteps, Math.floor((at * 4 * ringSteps) / STARTS));
    const runs = Array.from({ length: REPEATS }, () => {
      const [cpu, began] = [process.cpuUsage(), performance.now()];
      const planned = findRoute(conditions, { cell, fuel: rules.startingFuel, readyAtMs: 0 });
      const [wallMs, { user, system }] = [performance.now() - began, process.cpuUsage(cpu)];
      return { planned, wallMs, cpuMs: (user + system) / 1000 };
    });
    const least = (key) => Math.min(...runs.map((run) => run[key]));
    return { ...runs[0].planned, wallMs: least("wallMs"), cpuMs: least("cpuMs") };
  });
  const mean = (key) => plans.reduce((sum, plan) => sum + plan[key], 0) / STARTS;
  return {
    fastest: plans.filter(({ isFastest }) => isFastest).length,
    "no route": plans.filter(({ found }) => found === "no-route").length,
    "mean ms": mean("wallMs"),
    "worst ms": Math.max(...plans.map(({ wallMs }) => wallMs)),
    "mean CPU ms": mean("cpuMs"),
    "worst CPU ms": Math.max(...plans.map(({ cpuMs }) => cpuMs)),
  };
}

const rounded = (row) => Object.fromEntries(Object.entries(row).map(([key, value]) => [key, Number(value.toFixed(1))]));

test.for(RULES)("planning with %s", ([title, rules], { skip }) => {
  if (!existsSync(REAL_BOARD)) skip("../shared/data/asteria-pellets.csv is absent");
  const { pellets } = readBoardCsv(readFileSync(REAL_BOARD));
  measure(rules, pellets, 50);
  const real = measure(rules, pellets, 50);
  const rows = {
    [`${pellets.length} pellets`]: real,
    "10 times, wider": measure(rules, tenfold(pellets, Math.sqrt(10)), 158),
    "10 times, denser": measure(rules, tenfold(pellets, 1), 50),
  };
  const times = (row) => row["mean CPU ms"] / real["mean CPU ms"];
  console.log(`${title}, from ${STARTS} cells of the starting ring`);
  console.table(
    Object.fromEntries(Object.entries(rows).map(([name, row]) => [name, rounded({ ...row, times: times(row) })])),
  );

  expect(real.fastest + real["no route"]).toBe(STARTS);
  expect(real["worst CPU ms"]).toBeLessThan(50);
  for (const row of Object.values(rows)) expect(times(row)).toBeLessThanOrEqual(20);
});

test("giving up, on tiny pellets that could be gathered in countless orders", () => {
  const rows = [20, 100].map((side) => {
    const crumbs = Array.from({ length: side ** 2 }, (_, at) => pellet(20_000 + (at % side), Math.floor(at / side), 2));
    const terms = { rules: rulesOf(50, 100_000), startMs: 0, endMs: Infinity };
    const cpu = process.cpuUsage();
    const ship = { cell: crumbs[0].cell, fuel: 1, readyAtMs: 0 };
    const { found } = findRoute({ terms, pellets: crumbs, pace: REAL_PACE, nowMs: 0 }, ship);
    const { user, system } = process.cpuUsage(cpu);
    return { pellets: crumbs.length, found, "CPU ms": Math.round((user + system) / 1000) };
  });
  console.table(rows);
  expect(rows.map(({ found }) => found)).toEqual(["gave-up", "gave-up"]);
});
