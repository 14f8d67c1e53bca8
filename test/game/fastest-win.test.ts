import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findWin } from "../../src/game/fastest-win.js";
import { cellOnRing } from "../../src/game/reachable-cells.js";
import { REAL_PACE } from "../../src/game/travel-time-estimates.js";
import { plain } from "../../src/text/formatted-text.js";
import { describeWin } from "../../src/words/board-file-reports.js";
import { anyRules, exhaustiveMs, pellet, replay, rulesOf } from "./boards.js";

const MINUTE = 60_000;
const many = (length, make) => Array.from({ length }, (_, at) => make(at));
const win = (rules, pellets) => findWin(rules, pellets, REAL_PACE);
const route = (found) => found?.stops.map(({ cell, gatherFuel }) => [cell.x, cell.y, gatherFuel]);

const anyPellets = (span, mostFuel, maxLength) => {
  const coordinate = fc.integer({ min: -1, max: span });
  const one = fc.tuple(coordinate, coordinate, fc.nat(mostFuel)).map(([x, y, fuel]) => pellet(x, y, fuel));
  return fc.array(one, { maxLength, size: "max" });
};

describe("a win", () => {
  test("is one flight and the mining when the starting fuel is enough", () => {
    expect(win(rulesOf(10, 30), [pellet(5, 0, 9)])).toEqual({
      start: { x: 10, y: 0 },
      stops: [{ cell: { x: 0, y: 0 }, gatherFuel: 0 }],
      totalMs: 6 * MINUTE,
      signatures: 3,
    });
  });

  test("needs no move when ships may start on Asteria", () => {
    expect(win(rulesOf(0, 5), [])).toMatchObject({ totalMs: MINUTE, signatures: 2 });
  });

  test("counts three minutes for a short move, and one for each gather", () => {
    expect(win(rulesOf(4, 2), [pellet(1, 1, 9)])).toMatchObject({ totalMs: 8 * MINUTE, signatures: 5 });
  });

  test("carries leftover fuel past a pellet that is too small by itself", () => {
    expect(route(win(rulesOf(12, 10), [pellet(8, 0, 2)]))).toEqual([
      [8, 0, 2],
      [0, 0, 0],
    ]);
    expect(win(rulesOf(12, 10), [pellet(8, 0, 1)])).toBeUndefined();
  });

  test("may start on a pellet, even one beyond the starting ring", () => {
    expect(win(rulesOf(10, 20, 1), [pellet(9, 6, 50)])).toMatchObject({ start: { x: 9, y: 6 }, signatures: 4 });
  });

  test("gathers twice on a cell with two pellets, the fuller first", () => {
    expect(route(win(rulesOf(11, 20, 1), [pellet(11, 0, 3), pellet(11, 0, 7)]))).toEqual([
      [11, 0, 7],
      [11, 0, 3],
      [0, 0, 0],
    ]);
  });

  test("does not shuttle between two pellets to take the same fuel again", () => {
    expect(win(rulesOf(20, 30, 1), [pellet(20, 0, 5), pellet(19, 0, 5)])).toBeUndefined();
  });

  test("does not exist when a full tank does not last a step, or no cell of the map may be started on", () => {
    expect(win(rulesOf(1, 2, 2, 3), [pellet(1, 0, 9)])).toBeUndefined();
    expect(win(rulesOf(3_000_000, 9_000_000), [])).toBeUndefined();
  });

  test("is described without the middle of a long route", () => {
    const chain = many(10, (at) => pellet(0, 5 * at + 5, 9));
    expect(plain(describeWin(win(rulesOf(50, 5, 1), chain))).split("\n")).toEqual([
      "A ship can win in 41 min, with 22 signatures:",
      "start at (0, 50) +4 fuel → (0, 45) +5 fuel → 7 more stops → (0, 5) +5 fuel → Asteria.",
    ]);
  });

  test("always replays through the rulebook, in the time and with the signatures that it states", () => {
    let refuelled = 0;
    const property = fc.property(anyRules(40, 20), anyPellets(20, 12, 80), (rules, pellets) => {
      const found = win(rules, pellets);
      if (!found) return;
      if (found.stops.length > 1) refuelled++;
      const { totalMs, signatures } = found;
      expect(replay(rules, pellets, REAL_PACE, found)).toMatchObject({ totalMs, signatures });
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
    expect(refuelled).toBeGreaterThan(50);
  });

  test("is as quick as the best that trying every start and every order finds on a small board", () => {
    let refuelled = 0;
    const property = fc.property(anyRules(9, 10), anyPellets(5, 5, 6), (rules, pellets) => {
      const ring = rules.leastDistance;
      const starts = [
        ...many(4 * ring, (at) => cellOnRing(ring, at)),
        { x: 0, y: 0 },
        ...pellets.map(({ cell }) => cell),
      ];
      const times = starts
        .filter(({ x, y }) => Math.abs(x) + Math.abs(y) >= ring)
        .map((start) => exhaustiveMs(rules, pellets, REAL_PACE, start));
      const found = win(rules, pellets);
      if (found?.stops.length > 1) refuelled++;
      expect(found?.totalMs ?? Infinity).toBe(Math.min(...times));
      if (found) replay(rules, pellets, REAL_PACE, found);
    });
    fc.assert(property, { seed: 2, numRuns: 2000 });
    expect(refuelled).toBeGreaterThan(200);
  });
});

describe("on 10,000 pellets", () => {
  const block = (fuel, leftX = 0) => many(10_000, (at) => pellet(leftX + (at % 100), Math.floor(at / 100) - 50, fuel));

  test.each([
    ["a small tank", rulesOf(140, 5), block(400)],
    ["a huge tank", rulesOf(140, 1_000_000, 5), block(400)],
    ["a huge tank and tiny pellets", rulesOf(140, 1_000_000, 5), block(2)],
    ["one long chain", rulesOf(500, 5), many(10_000, (at) => pellet(0, 5 * at + 5, 5))],
    [
      "a crowd whose only way out is on its far side",
      rulesOf(160, 30),
      [
        ...block(400, 61).slice(0, 9990),
        ...many(6, (at) => pellet(160 - 30 * at, 79, 30)),
        ...many(2, (at) => pellet(10, 49 - 30 * at, 30)),
      ],
    ],
  ])("a win is found with %s", (_name, rules, pellets) => {
    const found = win(rules, pellets);
    expect(replay(rules, pellets, REAL_PACE, found).totalMs).toBe(found.totalMs);
  });

  test("the search ends when there are countless routes and none has the fuel", () => {
    expect(win(rulesOf(3000, 1_000_000, 50), block(1, 2950))).toBeUndefined();
  });
});
