import type { Board, GameEvent, Prize, Ship } from "../game/board-types.js";
import { sameCell } from "../game/cell.js";
import { negate, sum, type Value, valueFrom } from "./ledger/value.js";

function prizesIn({ pellets }: Board): Value {
  return valueFrom(pellets.flatMap(({ prizes }) => prizes.map(({ unit, amount }) => [unit, amount] as const)));
}

const stateOf = ({ name, cell, fuel }: Ship) => ({ ship: name, cell, fuel });

/** What a transaction did, worked out only from the objects that it spent and made. */
export function eventsBetween(spent: Board, made: Board): GameEvent[] {
  const potLovelace = made.pot?.lovelace ?? 0n;

  const stayed = made.ships.map((ship): GameEvent => {
    const before = spent.ships.find(({ name }) => name === ship.name);
    if (!before) return { type: "create", ...stateOf(ship), potLovelace };
    if (!sameCell(before.cell, ship.cell)) {
      return { type: "move", ...stateOf(ship), from: before.cell, readyAtMs: ship.readyAtMs };
    }
    const prizes = [...sum(prizesIn(spent), negate(prizesIn(made)))].map(([unit, amount]): Prize => ({ unit, amount }));
    return { type: "gather", ...stateOf(ship), amount: ship.fuel - before.fuel, prizes };
  });

  const gone = spent.ships
    .filter((ship) => !made.ships.some(({ name }) => name === ship.name))
    .map((ship): GameEvent => {
      if (!spent.pot || !made.pot) return { type: "quit", ...stateOf(ship) };
      return { type: "mine", ...stateOf(ship), minedLovelace: spent.pot.lovelace - potLovelace, potLovelace };
    });

  return [...stayed, ...gone];
}
