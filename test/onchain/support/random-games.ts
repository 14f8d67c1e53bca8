// Random games on a small map, whose actions and times aim at the rules' boundaries and miss them by one.
import fc from "fast-check";
import type { Board, Ship } from "../../../src/game/board-types.js";
import { ASTERIA, type Cell, sameCell } from "../../../src/game/cell.js";
import type { RaceAction } from "../../../src/schemas/race-actions.js";
import type { Snapshot } from "./ledger-snapshot.js";

const between = (min: number, max: number) => fc.noBias(fc.integer({ min, max }));
const oneOf = <const T>(...items: T[]) => fc.noBias(fc.constantFrom(...items));

const rules = fc
  .record({
    leastDistance: between(0, 3),
    startingFuel: between(3, 12),
    headroom: between(0, 4),
    fuelPerStep: between(1, 3),
    // Flights that end between two seconds are the ones that rounding could get wrong.
    speed: fc.record({ steps: between(1, 3), ms: between(1500, 9000) }),
    minePercent: between(1, 90),
    entryFeeLovelace: oneOf(0n, 1n, 3_000_000n),
  })
  .map(({ headroom, ...rest }) => ({ ...rest, tankFuel: rest.startingFuel + headroom }));

const pellet = fc.record({
  cell: fc.record({ x: between(-2, 2), y: between(-2, 2) }),
  fuel: between(1, 8),
  prizes: fc.constant([]),
});

const turn = fc.record({
  type: oneOf("create", "create", "move", "move", "move", "move", "gather", "gather", "gather", "mine", "mine", "quit"),
  /** Chooses the ship, the pellet and the direction. */
  pick: between(0, 9999),
  aim: oneOf("pellet", "pellet", "asteria", "asteria", "limit", "limit", "step"),
  miss: oneOf(-1, 0, 0, 1, 1),
  earlySlots: oneOf(0, 0, 1),
});

type Part = "before" | "during" | "last-flight" | "last-second" | "after";
type Turn = (typeof turn extends fc.Arbitrary<infer T> ? T : never) & { readonly part: Part };

const turnsIn = (part: Part, count: number) =>
  fc.array(
    turn.map((drawn): Turn => ({ ...drawn, part })),
    { minLength: count, maxLength: count },
  );

/** A ship joins just in time to fly one step by the end, or a second earlier or later, and tries to. */
const lastFlight = oneOf(-1, 0, 1).map((miss): Turn[] => {
  const common = { part: "last-flight", pick: 1, aim: "step", miss, earlySlots: 0 } as const;
  return [
    { ...common, type: "create" },
    { ...common, type: "move" },
  ];
});

export const games = fc.record({
  rules,
  startSlot: between(100, 200),
  endSlot: between(900, 1000),
  potLovelace: fc.noBias(fc.bigInt({ min: 500_000_000n, max: 900_000_000n })),
  pellets: fc.array(pellet, { minLength: 3, maxLength: 8 }),
  turns: fc
    .tuple(turnsIn("before", 4), turnsIn("during", 16), lastFlight, turnsIn("last-second", 3), turnsIn("after", 3))
    .map((parts) => parts.flat()),
});

/** A cell so many steps away, in a direction that `pick` chooses. */
function away(from: Cell, steps: number, pick: number): Cell {
  const across = pick % (Math.max(0, steps) + 1);
  const along = Math.max(0, steps) - across;
  return { x: from.x + (pick & 16 ? across : -across), y: from.y + (pick & 32 ? along : -along) };
}

function actionOf(
  { type, pick, aim, miss }: Turn,
  snapshot: Snapshot,
  board: Board,
  ship: Ship | undefined,
): RaceAction {
  const { leastDistance, fuelPerStep, tankFuel } = snapshot.round.rules;
  const pelletCell = board.pellets[pick % board.pellets.length]?.cell ?? ASTERIA;
  if (type === "create" || !ship) {
    const steps = leastDistance + (aim === "step" ? 1 : miss);
    return { type: "create", cell: aim === "pellet" ? pelletCell : away(ASTERIA, steps, pick) };
  }
  if (type === "move") {
    const limit = away(ship.cell, Math.floor(ship.fuel / fuelPerStep) + miss, pick);
    return {
      type,
      ship: ship.name,
      cell: { pellet: pelletCell, asteria: ASTERIA, limit, step: away(ship.cell, 1, pick) }[aim],
    };
  }
  if (type === "gather") {
    const under = board.pellets.filter(({ cell }) => sameCell(cell, ship.cell));
    const most = Math.min(tankFuel - ship.fuel, Math.max(1, ...under.map(({ fuel }) => fuel)));
    return { type, ship: ship.name, amount: (aim === "limit" ? 1 : most) + miss };
  }
  const names = Array.from({ length: board.pot?.shipCount ?? 0 }, (_, number) => `SHIP${number}`);
  const gone = names.find((name) => board.ships.every((other) => other.name !== name));
  return { type, ship: type === "quit" && miss !== 0 && gone ? gone : ship.name };
}

/** One that stands where the action could succeed, if any does. The ship that acted last is the last on the board. */
function shipFor({ type, pick }: Turn, snapshot: Snapshot, { ships, pellets }: Board): Ship | undefined {
  const canRefuel = (ship: Ship) =>
    ship.fuel < snapshot.round.rules.tankFuel &&
    pellets.some(({ cell, fuel }) => fuel > 0 && sameCell(cell, ship.cell));
  const placed = ships.findLast((ship) =>
    type === "mine" ? sameCell(ship.cell, ASTERIA) : type === "gather" && pick % 3 !== 0 && canRefuel(ship),
  );
  return placed ?? ships.at(pick % 4 === 0 ? 0 : -1);
}

/** Turns the random numbers of a turn into an action on this board, and a slot that has not passed. */
export function resolve(drawn: Turn, snapshot: Snapshot, board: Board): { action: RaceAction; slot: number } {
  const { startSlot, endSlot, rules } = snapshot.round;
  const stepSlots = Math.ceil(rules.speed.ms / rules.speed.steps / 1000);
  const ship = shipFor(drawn, snapshot, board);
  const readySlot = ship ? snapshot.ship(Number(ship.name.slice("SHIP".length))).readySlot : startSlot;
  const slot = {
    before: startSlot - 1,
    during: readySlot - drawn.earlySlots,
    "last-flight": endSlot - stepSlots + drawn.miss - Number(drawn.type === "create"),
    "last-second": endSlot - 1,
    after: endSlot,
  }[drawn.part];
  return { action: actionOf(drawn, snapshot, board, ship), slot: Math.max(slot, snapshot.slot) };
}
