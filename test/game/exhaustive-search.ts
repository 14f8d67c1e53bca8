// An oracle for the planner that shares none of its reasoning: it tries every action that the rulebook allows.
import { distance, sameCell } from "../../src/game/cell.js";
import { Heap } from "../../src/game/heap.js";
import { judge } from "../support/race.js";

const POT = { lovelace: 100n, shipCount: 1 };

const startingState = ({ terms, pellets, nowMs }, ship) => ({
  ship: { ...ship, name: "SHIP0" },
  pellets: pellets.map((pellet, at) => ({ ...pellet, id: String(at) })),
  // Blocks come on whole seconds.
  clockMs: Math.max(nowMs, Math.ceil(ship.readyAtMs / 1000) * 1000, terms.startMs),
  signatures: 0,
});

/** The state after an action, timed as the builders time it. Nothing if the rulebook refuses. */
export function after({ terms, pace }, { ship, pellets, clockMs, signatures }, action) {
  const legal = judge(
    terms,
    { pot: POT, ships: [ship], pellets },
    { type: action.type, cell: action.cell, amount: action.amount, ship: ship.name },
    clockMs,
  );
  if (legal.refused) return undefined;
  if (legal.type === "move") {
    const readyAtMs = Math.max(legal.landsAtMs, clockMs + pace.leastLegMs);
    const moved = { name: ship.name, cell: legal.cell, fuel: ship.fuel - legal.burntFuel, readyAtMs };
    return { ship: moved, pellets, clockMs: readyAtMs, signatures: signatures + 1 };
  }
  return {
    ship: { name: ship.name, cell: ship.cell, fuel: ship.fuel + legal.amount, readyAtMs: ship.readyAtMs },
    pellets: pellets.map((one) => (one === legal.pellet ? { ...one, fuel: one.fuel - legal.amount } : one)),
    clockMs: clockMs + pace.actionMs,
    signatures: signatures + 1,
  };
}

/** Plays a route through the rulebook, and throws if it refuses. */
export function follow(conditions, ship, { stops }) {
  let state = startingState(conditions, ship);
  for (const { cell, gatherFuel } of stops) {
    if (!sameCell(cell, state.ship.cell)) state = after(conditions, state, { type: "move", cell });
    if (state && gatherFuel > 0) state = after(conditions, state, { type: "gather", amount: gatherFuel });
    if (!state) throw new Error(`The rules refuse the stop at ${JSON.stringify(cell)}.`);
  }
  return state;
}

/**
 * The earliest arrival, and the fewest signatures for it, over every gather amount and every move to the goal, a pellet
 * or one of `waypoints`. Nothing if there is no way.
 */
export function exhaustive(conditions, ship, goal, waypoints = []) {
  const cells = [goal, ...conditions.pellets.map(({ cell }) => cell), ...waypoints];
  const moves = cells.map((cell) => ({ type: "move", cell }));
  const { tankFuel, fuelPerStep } = conditions.terms.rules;
  const open = new Heap((a, b) => (a.clockMs - b.clockMs || a.signatures - b.signatures) < 0);
  const seen = new Map();
  open.push(startingState(conditions, ship));
  for (let state = open.pop(); state; state = open.pop()) {
    const { cell, fuel, readyAtMs } = state.ship;
    if (sameCell(cell, goal)) return { arrivalMs: state.clockMs, signatures: state.signatures };
    // States leave in order of time, so one that is the same but for being later and dearer adds nothing.
    const key = [cell.x, cell.y, fuel, ...state.pellets.map((pellet) => pellet.fuel)].join();
    const earlier = seen.get(key) ?? [];
    if (earlier.some((one) => one.ship.readyAtMs <= readyAtMs && one.signatures <= state.signatures)) continue;
    seen.set(key, [...earlier, state]);
    for (const move of moves) {
      const next = distance(cell, move.cell) * fuelPerStep <= fuel && after(conditions, state, move);
      if (next) open.push(next);
    }
    for (let amount = 1; amount <= tankFuel; amount++) {
      const next = after(conditions, state, { type: "gather", amount });
      if (!next) break;
      open.push(next);
    }
  }
  return undefined;
}
