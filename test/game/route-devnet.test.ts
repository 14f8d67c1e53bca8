import { expect, test } from "vitest";
import { ASTERIA } from "../../src/game/cell.js";
import { seededRandom } from "../../src/game/random.js";
import { findRoute, firstAction } from "../../src/game/route-planner.js";
import { ADA, openChain } from "../support/chain.js";
import { pellet, rulesOf } from "./boards.js";

/** The test chain allows a minute to sign. */
const PACE = { leastLegMs: 60_000, actionMs: 20_000 };

function randomBoard(seed) {
  const random = seededRandom(`devnet ${seed}`);
  const between = (least, most) => least + Math.floor(random() * (most - least + 1));
  return Array.from({ length: 10 }, (_, at) => pellet(2 + at, between(-1, 1), between(1, 6)));
}

test.each([
  ["a second visit", rulesOf(10, 10, 1), [pellet(10, 0, 3), pellet(12, 0, 50)], 0],
  ["two pellets on one cell", rulesOf(11, 20, 1), [pellet(11, 0, 3), pellet(11, 0, 7)], 100_000],
  ...[1, 2].map((seed) => [`random board ${seed}`, rulesOf(12, 6, 4), randomBoard(seed), seed * 40_000]),
])("a route with %s plays out on the validators, at the very times that it states", (_name, rules, pellets, idleMs) => {
  const { ledger, nowMs, wallet, deploy } = openChain();
  const round = deploy(wallet(1000n * ADA), { rules, pellets });
  const pilot = wallet(100n * ADA, 10n * ADA);
  const waitUntil = (ms) => ms > nowMs() && ledger.advance(ms - nowMs());
  const play = (action) => pilot.send(round.build(pilot, { ship: "SHIP0", ...action }));
  const ship = () => round.board().ships[0];
  const plan = () => {
    const terms = { rules, startMs: round.manifest.startMs, endMs: round.manifest.endMs };
    return findRoute({ terms, pellets: round.board().pellets, pace: PACE, nowMs: nowMs() }, ship()).route;
  };

  play({ type: "create", cell: { x: rules.leastDistance, y: 0 } });
  waitUntil(ship().readyAtMs + idleMs);
  const route = plan();
  expect(route.gathers).toBeGreaterThan(1);
  for (const { cell, steps, gatherFuel, atMs, fuel } of route.stops) {
    if (steps > 0) {
      play({ type: "move", cell });
      expect(ship().readyAtMs).toBe(atMs);
      waitUntil(atMs);
    }
    if (gatherFuel > 0) {
      play({ type: "gather", amount: gatherFuel });
      waitUntil(atMs + PACE.actionMs);
    }
    expect(ship()).toMatchObject({ cell, fuel });
  }
  expect(ship()).toMatchObject({ cell: ASTERIA, readyAtMs: route.arrivalMs });
  play(firstAction("SHIP0", plan()));
  expect(round.board()).toMatchObject({ ships: [], pot: { lovelace: 51_500_000n } });
});
