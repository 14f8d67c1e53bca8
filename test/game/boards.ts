import fc from "fast-check";
import { loadPresets } from "../../src/cli/settings/load-round-presets.js";
import { distance, sameCell } from "../../src/game/cell.js";
import { pelletAt } from "../../src/game/reachable-cells.js";
import { judge } from "../support/race.js";

export const PRESETS = loadPresets();

export const pellet = (x, y, fuel, prizes = []) => ({ cell: { x, y }, fuel, prizes });

export const rulesOf = (leastDistance, tankFuel, startingFuel = tankFuel, fuelPerStep = 1) => ({
  ...PRESETS.get("classic").rules,
  leastDistance,
  tankFuel,
  startingFuel,
  fuelPerStep,
});

export const anyRules = (mostSteps, mostFuel) =>
  fc
    .tuple(fc.nat(mostSteps), fc.nat(mostFuel - 1), fc.nat(mostFuel - 1), fc.constantFrom(1, 1, 1, 2, 3))
    .map(([steps, a, b, perStep]) => rulesOf(steps, 1 + Math.max(a, b), 1 + Math.min(a, b), perStep));

/** Plays a win through the rulebook, which throws if it refuses. Gives the time, the signatures and the pellets left. */
export function replay(rules, placements, pace, win) {
  const terms = { rules, startMs: 0, endMs: Infinity };
  const ship = { name: "SHIP0", cell: win.start, fuel: rules.startingFuel, readyAtMs: 0 };
  const pellets = placements.map((placement, at) => ({ ...placement, id: String(at) }));
  const board = { pot: { lovelace: 100n, shipCount: 0 }, ships: [ship], pellets };
  let signatures = 0;
  const play = (action) => {
    const verdict = judge(terms, board, { ship: ship.name, ...action }, ship.readyAtMs);
    if (verdict.refused) throw new Error(`${JSON.stringify(action)} is refused: ${verdict.refused}`);
    signatures++;
    return verdict;
  };

  play({ type: "create", cell: win.start });
  for (const [at, { cell, gatherFuel }] of win.stops.entries()) {
    if (!sameCell(ship.cell, cell)) {
      const { burntFuel, landsAtMs } = play({ type: "move", cell });
      const readyAtMs = Math.max(landsAtMs, ship.readyAtMs + pace.leastLegMs);
      Object.assign(ship, { cell, fuel: ship.fuel - burntFuel, readyAtMs });
    }
    if (at === win.stops.length - 1) play({ type: "mine" });
    else play({ type: "gather", amount: gatherFuel }).pellet.fuel -= gatherFuel;
    ship.fuel += gatherFuel;
    ship.readyAtMs += pace.actionMs;
  }
  return { totalMs: ship.readyAtMs, signatures, pellets };
}

/** The least time to a win from a cell, by trying every order of the pellets. Infinite if there is none. */
export function exhaustiveMs(rules, pellets, pace, cell, fuel = rules.startingFuel) {
  const stopMs = (steps) =>
    pace.actionMs + (steps && Math.max(pace.leastLegMs, (steps * rules.speed.ms) / rules.speed.steps));
  const direct = distance(cell, { x: 0, y: 0 });
  if (direct * rules.fuelPerStep <= fuel) return stopMs(direct);
  const times = pellets.map((next) => {
    const steps = distance(cell, next.cell);
    const left = fuel - steps * rules.fuelPerStep;
    if (left < 0 || pelletAt({ pellets }, next.cell) !== next) return Infinity;
    const rest = pellets.filter((other) => other !== next);
    return stopMs(steps) + exhaustiveMs(rules, rest, pace, next.cell, Math.min(rules.tankFuel, left + next.fuel));
  });
  return Math.min(...times);
}
