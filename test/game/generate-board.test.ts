import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { distance, formatCell } from "../../src/game/cell.js";
import { findWin } from "../../src/game/fastest-win.js";
import { generateBoard, SHAPES } from "../../src/game/generate-board.js";
import { seededRandom } from "../../src/game/random.js";
import { cellOnRing } from "../../src/game/reachable-cells.js";
import { flightMs, range } from "../../src/game/rules.js";
import { REAL_PACE } from "../../src/game/travel-time-estimates.js";
import { layFuelPaths, leastPellets } from "../../src/game/winnable-pellet-paths.js";
import { anyRules, PRESETS, pellet, replay, rulesOf } from "./boards.js";

const ASTERIA = { x: 0, y: 0 };
const HOUR = 3_600_000;
const SEEDS = Array.from({ length: 20 }, (_, seed) => String(seed));
const boardOf = ({ rules, board }, shape, seed) => generateBoard(rules, { ...board, shape, seed });

/** The share of the starting ring that can win within a time, if every stop fills the tank. */
function shareInTime(rules, pellets, lastsMs) {
  const timeVia = (cell, fuel, stops) =>
    Math.min(
      ...stops
        .filter((stop) => distance(cell, stop.cell) <= range(rules, fuel))
        .map((stop) => stop.ms + 60_000 + Math.max(180_000, flightMs(rules, distance(cell, stop.cell)))),
    );
  const stops = [{ cell: ASTERIA, ms: 0 }];
  for (const { cell } of pellets.toSorted((a, b) => distance(a.cell, ASTERIA) - distance(b.cell, ASTERIA))) {
    stops.push({ cell, ms: timeVia(cell, rules.tankFuel, stops) });
  }
  const starts = Array.from({ length: 4 * rules.leastDistance }, (_, at) => cellOnRing(rules.leastDistance, at));
  return starts.filter((start) => timeVia(start, rules.startingFuel, stops) <= lastsMs).length / starts.length;
}

function expectWellFormed(rules, board, pellets) {
  const cells = new Set(board.map(({ cell }) => formatCell(cell)));
  expect([board.length, cells.size, cells.has("(0, 0)")]).toEqual([pellets, pellets, false]);
  const isWhole = (number) => Number.isInteger(number) && !Object.is(number, -0);
  expect(board.filter(({ cell, fuel }) => ![cell.x, cell.y, fuel].every(isWhole) || fuel < rules.tankFuel)).toEqual([]);
}

describe("the presets", () => {
  test("are classic, odyssey and sprint, and need one or two transactions of pellets", () => {
    expect([...PRESETS.values()].map(({ name, board }) => [name, Math.ceil(board.pellets / 40)])).toEqual([
      ["classic", 1],
      ["odyssey", 2],
      ["sprint", 1],
    ]);
  });

  test("keep a full tank's flight inside the ledger's horizon", () => {
    for (const { rules } of PRESETS.values())
      expect(flightMs(rules, range(rules, rules.tankFuel))).toBeLessThan(7 * HOUR);
  });

  test.each(["sprint", "odyssey"])("let no ship of %s reach Asteria on one tank", (name) => {
    const { rules } = PRESETS.get(name);
    expect(range(rules, rules.tankFuel)).toBeLessThan(rules.leastDistance);
    expect(findWin(rules, [], REAL_PACE)).toBeUndefined();
  });

  test.each(SHAPES)("give 30 racers who all fill up the fuel and the time to finish a sprint on %s", (shape) => {
    const sprint = PRESETS.get("sprint");
    for (const seed of SEEDS) {
      let pellets = boardOf(sprint, shape, seed);
      for (let racer = 0; racer < 30; racer++) {
        const played = replay(sprint.rules, pellets, REAL_PACE, findWin(sprint.rules, pellets, REAL_PACE));
        expect(played.totalMs).toBeLessThanOrEqual(10 * 60_000);
        pellets = played.pellets;
      }
    }
  });
});

describe("a generated board", () => {
  test.each([...PRESETS.keys()].flatMap((name) => SHAPES.map((shape) => [name, shape])))(
    "for %s as %s can be won in time from most of the starting ring",
    (name, shape) => {
      const preset = PRESETS.get(name);
      for (const seed of SEEDS) {
        const board = boardOf(preset, shape, seed);
        expectWellFormed(preset.rules, board, preset.board.pellets);
        expect(findWin(preset.rules, board, REAL_PACE).totalMs).toBeLessThan(preset.lastsMs * (2 / 3));
        expect(shareInTime(preset.rules, board, preset.lastsMs)).toBeGreaterThanOrEqual(0.75);
      }
    },
  );

  test.each(["sprint", "odyssey"])(
    "for %s has the pellets for lanes from the whole ring, should a shape fail",
    (name) => {
      const { rules, board, lastsMs } = PRESETS.get(name);
      for (const seed of SEEDS) {
        const lanes = layFuelPaths(rules, board.pellets, seededRandom(seed)).map(({ x, y }) =>
          pellet(x, y, rules.tankFuel),
        );
        expect(shareInTime(rules, lanes, lastsMs)).toBe(1);
      }
    },
  );

  test.each(SHAPES)("as %s is the same for one seed, and differs for another", (shape) => {
    const odyssey = PRESETS.get("odyssey");
    expect(boardOf(odyssey, shape, "Friday")).toEqual(boardOf(odyssey, shape, "Friday"));
    expect(boardOf(odyssey, shape, "Friday")).not.toEqual(boardOf(odyssey, shape, "Saturday"));
  });

  test("lies on three diamonds or three circles for an odyssey", () => {
    const sizes = (shape, size) =>
      new Set(boardOf(PRESETS.get("odyssey"), shape, "a").map(({ cell }) => size(cell))).size;
    expect(sizes("diamonds", (cell) => distance(cell, ASTERIA))).toBe(3);
    // Rounding to cells moves a pellet by less than a step either way.
    expect(sizes("rings", ({ x, y }) => Math.round(Math.hypot(x, y)))).toBeLessThanOrEqual(3 * 3);
  });

  test("can be won under any rules, given the fewest pellets that they allow or more", () => {
    const recipe = fc.record({ shape: fc.constantFrom(...SHAPES), seed: fc.string(), spare: fc.nat(30) });
    const property = fc.property(anyRules(200, 60), recipe, (rules, { shape, seed, spare }) => {
      fc.pre(rules.tankFuel >= rules.fuelPerStep);
      const pellets = leastPellets(rules) + spare;
      const board = generateBoard(rules, { shape, seed, pellets });
      expectWellFormed(rules, board, pellets);
      replay(rules, board, REAL_PACE, findWin(rules, board, REAL_PACE));
    });
    fc.assert(property, { seed: 3, numRuns: 300 });
  });

  test.each(SHAPES)("as %s finds room for 10,000 pellets, and is still made when no board could be won", (shape) => {
    const { rules } = PRESETS.get("sprint");
    expectWellFormed(rules, generateBoard(rules, { shape, seed: "", pellets: 10_000 }), 10_000);
    for (const hopeless of [rulesOf(500, 2), rulesOf(5, 2, 2, 3)]) {
      expectWellFormed(hopeless, generateBoard(hopeless, { shape, seed: "", pellets: 5 }), 5);
    }
  });
});
