import { expect, test } from "vitest";
import { standingsOf } from "../../src/game/standings.js";

test("winners lead in the order of mining; then distance, arrival and the order of joining decide", () => {
  const ship = (number, x, y, readyAtMs) => ({ name: `SHIP${number}`, cell: { x, y }, fuel: 1, readyAtMs });
  const wins = [
    { ship: "SHIP7", minedLovelace: 1n },
    { ship: "SHIP3", minedLovelace: 9n },
  ];
  const ships = [
    ship(1, 9, 0, 0),
    ship(10, 2, 2, 5),
    ship(9, -4, 0, 5),
    ship(4, 0, 4, 6),
    ship(12, 3, 1, 4),
    ship(5, 0, 0, 99),
  ];
  expect(standingsOf(wins, ships).map(({ ship }) => Number(ship.slice(4)))).toEqual([7, 3, 5, 12, 9, 10, 4, 1]);
});
