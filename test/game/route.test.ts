import { describe, expect, test } from "vitest";
import { ASTERIA } from "../../src/game/cell.js";
import { pickStart } from "../../src/game/pick-start-cell.js";
import { seededRandom } from "../../src/game/random.js";
import { findRoute, newShipAt, riskOfMove, riskOfRoute, riskOfStart } from "../../src/game/route-planner.js";
import { REAL_PACE } from "../../src/game/travel-time-estimates.js";
import { plain } from "../../src/text/formatted-text.js";
import { noRoute, routeCard } from "../../src/words/routes.js";
import { judge } from "../support/race.js";
import { pellet, rulesOf } from "./boards.js";
import { exhaustive, follow } from "./exhaustive-search.js";

const MINUTE = 60_000;
const many = (length, make) => Array.from({ length }, (_, at) => make(at));
const shipAt = (x, y, fuel, readyAtMs = 0) => ({ name: "SHIP0", cell: { x, y }, fuel, readyAtMs });
/** A step takes 30 s, a move at least 3 min, and a gather 1 min. */
const given = (
  tankFuel,
  pellets,
  { nowMs = 0, startMs = 0, endMs = Infinity, rules = rulesOf(10, tankFuel) } = {},
) => ({
  terms: { rules, startMs, endMs },
  pellets,
  pace: REAL_PACE,
  nowMs,
});
const stopsOf = ({ route }) => route.stops.map(({ cell, gatherFuel }) => [cell.x, cell.y, gatherFuel].join(" "));

describe("a route", () => {
  test("is one flight when the fuel is enough, and nothing at the goal", () => {
    expect(findRoute(given(30, [pellet(5, 0, 9)]), shipAt(10, 0, 10)).route).toEqual({
      stops: [{ cell: ASTERIA, gatherFuel: 0, steps: 10, atMs: 5 * MINUTE, fuel: 0 }],
      arrivalMs: 5 * MINUTE,
      moves: 1,
      gathers: 0,
    });
    expect(findRoute(given(30, []), shipAt(0, 0, 0, MINUTE)).route).toMatchObject({ stops: [], arrivalMs: MINUTE });
  });

  test("counts idle time toward the first flight, but never takes less than the time to sign", () => {
    const arrival = (nowMs) => findRoute(given(30, [], { nowMs }), shipAt(20, 0, 30)).route.arrivalMs / MINUTE;
    expect([0, 4, 7, 60].map((minutes) => arrival(minutes * MINUTE))).toEqual([10, 10, 10, 63]);
  });

  test("spends a long wait on the longest first leg", () => {
    const conditions = given(20, [pellet(20, 0, 50), pellet(10, 0, 50)], { nowMs: 60 * MINUTE });
    const planned = findRoute(conditions, shipAt(30, 0, 20));
    expect(stopsOf(planned)).toEqual(["10 0 20", "0 0 0"]);
    expect(planned.route.arrivalMs).toBe((60 + 3 + 5) * MINUTE);
  });

  test("gathers during a long flight's time, and on top of a short one's", () => {
    const arrival = (x) => findRoute(given(10, [pellet(x, 0, 50)]), shipAt(x + 10, 0, 10)).route.arrivalMs / MINUTE;
    expect([arrival(10), arrival(2)]).toEqual([5 + 5, 5 + 1 + 3]);
  });

  test("takes the fewest signatures among the fastest", () => {
    const pellets = [pellet(30, 0, 50), pellet(20, 0, 50), pellet(10, 0, 50)];
    expect(stopsOf(findRoute(given(20, pellets), shipAt(40, 0, 20)))).toEqual(["20 0 20", "0 0 0"]);
  });

  test("gathers under the ship first, and twice where two pellets share the cell", () => {
    const planned = findRoute(given(20, [pellet(11, 0, 3), pellet(11, 0, 7)]), shipAt(11, 0, 1));
    expect(stopsOf(planned)).toEqual(["11 0 7", "11 0 3", "0 0 0"]);
  });

  test("leaves fuel in a pellet for a second visit, where taking it all would strand the ship", () => {
    const planned = findRoute(given(10, [pellet(10, 0, 4), pellet(12, 0, 50)]), shipAt(10, 0, 0));
    expect(stopsOf(planned)).toEqual(["10 0 2", "12 0 10", "10 0 2", "0 0 0"]);
  });

  test("to a chosen cell may refuel on Asteria", () => {
    const planned = findRoute(given(5, [pellet(0, 0, 9)]), shipAt(5, 0, 5), { x: -5, y: 0 });
    expect(stopsOf(planned)).toEqual(["0 0 5", "-5 0 0"]);
  });

  test("of a hundred stops fits a Telegram caption, and shows both ends", () => {
    const conditions = given(
      5,
      many(100, (at) => pellet(-5 * at - 5, 0, 9)),
      { endMs: 1e9 },
    );
    const ship = shipAt(-505, 0, 5);
    const bill = { signatures: 202, feeLovelace: 60_590_000n };
    const status = { ...findRoute(conditions, ship), terms: conditions.terms, ship, goal: ASTERIA, bill, nowMs: 0 };
    const text = plain(routeCard(status));
    expect(text).toContain(
      "5. Fly 5 steps to (-480, 0), and gather 5 fuel.\n… 95 more stops …\n101. Fly 5 steps to Ast",
    );
    expect(text.length).toBeLessThan(800);
  });
});

describe("with no route to give, the planner says", () => {
  const words = (conditions, ship) => plain(noRoute(findRoute(conditions, ship), conditions.terms, ASTERIA));

  test("that there is none, even where pellets that never ran dry would do", () => {
    expect(words(given(30, [pellet(20, 0, 5), pellet(19, 0, 5)]), shipAt(20, 0, 1))).toMatch(/is not enough\.$/);
  });

  test("that it would land too late, and by how much", () => {
    expect(words(given(30, [], { endMs: 4 * MINUTE }), shipAt(10, 0, 30))).toContain("at least 1 min too late");
    expect(findRoute(given(30, [], { endMs: 5 * MINUTE }), shipAt(10, 0, 30)).found).toBe("too-late");
  });

  test("that it gave up, which is no warning", () => {
    const crumbs = many(400, (at) => pellet(380 + (at % 20), Math.floor(at / 20) - 10, 2));
    const [conditions, ship] = [given(1000, crumbs), shipAt(390, 0, 1)];
    expect(words(conditions, { ...ship, cell: { x: 399, y: 9 } })).toMatch(/gave up.*There may still be one\.$/);
    expect(riskOfMove(conditions, ship, { x: 391, y: 0 })).toBeUndefined();
  });
});

describe("a move is a risk", () => {
  const pellets = [pellet(8, 0, 50), pellet(24, 0, 1)];

  test.each([
    ["not on the way", 8, Infinity, undefined],
    ["when only a useless pellet stays in reach", 22, Infinity, "stranded"],
    ["when the detour outlasts the round", 17, 9 * MINUTE, "too-late"],
    ["not when the ship was too late already", 22, 7 * MINUTE, undefined],
  ])("%s", (_name, x, endMs, risk) => {
    expect(riskOfMove(given(12, pellets, { endMs }), shipAt(16, 0, 12), { x, y: 0 })).toBe(risk);
  });
});

describe("a route to another cell is a risk", () => {
  test.each([
    ["not while the pellet keeps enough for the way back", 50, Infinity, undefined],
    ["when it empties the pellet that the way back needs", 8, Infinity, "stranded"],
    ["when the way back outlasts the round", 50, 12 * MINUTE, "too-late"],
  ])("%s", (_name, fuel, endMs, risk) => {
    const [conditions, ship] = [given(12, [pellet(8, 0, fuel)], { endMs }), shipAt(16, 0, 12)];
    expect(riskOfRoute(conditions, ship, findRoute(conditions, ship, { x: 8, y: 5 }).route)).toBe(risk);
  });
});

function randomCase(seed) {
  const random = seededRandom(`route ${seed}`);
  const between = (least, most) => least + Math.floor(random() * (most - least + 1));
  const oneOf = (...all) => all[between(0, all.length - 1)];
  const [tankFuel, fuelPerStep] = [between(3, 7), oneOf(1, 1, 1, 1, 2)];
  const reach = Math.ceil(tankFuel / fuelPerStep);
  const cell = () => ({ x: between(reach - 1, reach + 2), y: oneOf(0, 0, 1) });
  const pellets = many(between(2, 4), () => ({ cell: cell(), fuel: oneOf(between(0, 3), between(1, 7)), prizes: [] }));
  const rules = {
    ...rulesOf(0, tankFuel, tankFuel, fuelPerStep),
    speed: { steps: oneOf(1, 3), ms: oneOf(20_000, 100_000) },
  };
  const pace = oneOf(REAL_PACE, { leastLegMs: 15_000, actionMs: 5000 }, { leastLegMs: 30_000, actionMs: 40_000 });
  const readyAtMs = oneOf(0, 100_500);
  return {
    conditions: { terms: { rules, startMs: 0, endMs: Infinity }, pellets, pace, nowMs: oneOf(0, 130_000, 9e6) },
    ship: { cell: oneOf(cell(), pellets[0].cell), fuel: between(0, tankFuel - 1), readyAtMs },
    goal: oneOf(ASTERIA, ASTERIA, { x: between(-1, 1), y: between(-1, 1) }),
    waypoints: [cell()],
  };
}

test("on random small boards, the planner matches a search of every move and every gather amount", () => {
  const seen = { none: 0, refuels: 0, twiceOnOneCell: 0, comesBack: 0, leavesFuel: 0 };
  for (let seed = 0; seed < Number(process.env.ROUTE_BOARDS ?? 1000); seed++) {
    const { conditions, ship, goal, waypoints } = randomCase(seed);
    const best = exhaustive(conditions, ship, goal, waypoints);
    const planned = findRoute(conditions, ship, goal);
    expect(planned, `seed ${seed}`).toMatchObject(best ? { found: "route", isFastest: true } : { found: "no-route" });
    if (!best) {
      seen.none++;
      continue;
    }
    const { stops, arrivalMs, moves, gathers } = planned.route;
    expect({ arrivalMs, signatures: moves + gathers }, `seed ${seed}`).toEqual(best);
    expect(follow(conditions, ship, planned.route)).toMatchObject({ clockMs: arrivalMs, ship: { cell: goal } });
    const endingAt = (endMs) => findRoute({ ...conditions, terms: { ...conditions.terms, endMs } }, ship, goal).found;
    expect([endingAt(arrivalMs), endingAt(arrivalMs + 1)]).toEqual(["too-late", "route"]);

    const cells = stopsOf(planned).map((stop) => stop.replace(/ \d+$/, ""));
    const returnsTo = (at) => cells.slice(at + 2).includes(cells[at]) && cells[at + 1] !== cells[at];
    if (gathers > 0) seen.refuels++;
    if (cells.some((cell, at) => cell === cells[at + 1])) seen.twiceOnOneCell++;
    if (cells.some((_, at) => returnsTo(at))) seen.comesBack++;
    if (stops.some(({ fuel }, at) => returnsTo(at) && fuel < conditions.terms.rules.tankFuel)) seen.leavesFuel++;
  }
  for (const [kind, boards] of Object.entries(seen)) expect(boards, kind).toBeGreaterThan(0);
});

describe("a picked start", () => {
  const POT = { lovelace: 1n, shipCount: 0 };
  const pick = (conditions, seed, ships = []) =>
    pickStart(conditions, { pot: POT, ships, pellets: conditions.pellets }, seededRandom(String(seed)));

  test("is legal under any least distance, even where nothing can be won", () => {
    for (const leastDistance of [0, 1, 29, 30, 31, 500]) {
      const conditions = given(30, [], { rules: rulesOf(leastDistance, 30) });
      const action = { type: "create", cell: pick(conditions, leastDistance) };
      expect(judge(conditions.terms, { pot: POT, ships: [], pellets: [] }, action, 0)).toMatchObject(action);
    }
  });

  test("leads to Asteria, where most cells lead only to a dead end", () => {
    const decoys = many(12, (at) => pellet(-40 - at, at - 6, 9));
    const conditions = given(5, [...decoys, ...many(9, (at) => pellet(0, 5 * at + 5, 9))], { rules: rulesOf(50, 5) });
    for (let seed = 0; seed < 20; seed++) {
      expect(findRoute(conditions, newShipAt(conditions, pick(conditions, seed))).found).toBe("route");
    }
    expect(riskOfStart(conditions, { x: -50, y: 0 })).toBe("stranded");
  });

  test("lands in time, where the other side's way is too slow", () => {
    const pellets = [pellet(10, 0, 50), ...many(5, (at) => pellet(-10 - at, 0, 2))];
    const conditions = given(10, pellets, { rules: rulesOf(20, 10), endMs: 15 * MINUTE });
    expect(riskOfStart(conditions, { x: -20, y: 0 })).toBe("too-late");
    for (let seed = 0; seed < 20; seed++) expect(pick(conditions, seed).x).toBeGreaterThanOrEqual(10);
  });

  test("is a cell that nobody has, while there is one", () => {
    const conditions = given(30, [], { rules: rulesOf(1, 30) });
    expect(pick(conditions, 1, [shipAt(1, 0, 1), shipAt(0, 1, 1), shipAt(-1, 0, 1)])).toEqual({ x: 0, y: -1 });
  });
});
