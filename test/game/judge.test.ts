import { describe, expect, test } from "vitest";
import { cellOnRing } from "../../src/game/reachable-cells.js";
import { judge } from "../support/race.js";

const rules = {
  leastDistance: 10,
  tankFuel: 30,
  startingFuel: 30,
  fuelPerStep: 1,
  speed: { steps: 1, ms: 30_000 },
  minePercent: 50,
  entryFeeLovelace: 3_000_000n,
};
const terms = { rules, startMs: 100_000, endMs: 2_000_000 };
const pellet = (x, y, fuel) => ({ id: `${x} ${y} ${fuel}`, cell: { x, y }, fuel, prizes: [] });
const pellets = [pellet(14, 9, 80), pellet(5, -2, 3), pellet(5, -2, 7), pellet(6, 6, 0)];

function verdict(
  action,
  { at = [12, 11], fuel = 12, readyAtMs = 200_000, tipMs = 200_000, potLovelace = 503_000_001n } = {},
) {
  const ships = [{ name: "SHIP0", cell: { x: at[0], y: at[1] }, fuel, readyAtMs }];
  return judge(
    terms,
    { pot: { lovelace: potLovelace, shipCount: 1 }, ships, pellets },
    { ship: "SHIP0", ...action },
    tipMs,
  );
}
const create = (x, y) => ({ type: "create", cell: { x, y } });
const move = (x, y) => ({ type: "move", cell: { x, y } });
const gather = (amount) => ({ type: "gather", amount });

describe("the rulebook", () => {
  test.each([
    ["a ship may start at exactly the least distance", create(-4, 6), {}, { type: "create" }],
    ["a ship may be made before the start", create(10, 0), { tipMs: 0 }, { type: "create" }],
    [
      "a start one step too close names a legal cell",
      create(-4, 5),
      {},
      { refused: "too-close", steps: 9, nearest: { x: -5, y: 5 } },
    ],
    ["nobody joins at the end", create(10, 0), { tipMs: 2_000_000 }, { refused: "round-over" }],
    ["a cell off the map is refused", create(1_000_001, 0), {}, { refused: "off-the-map" }],
    [
      "a move may burn the last fuel, and lands 30 s a step later",
      move(6, 5),
      {},
      { burntFuel: 12, landsAtMs: 560_000 },
    ],
    ["idle time counts toward a flight", move(6, 5), { tipMs: 900_000 }, { landsAtMs: 560_000 }],
    [
      "a move too far names the nearest pellet",
      move(20, 20),
      {},
      { refused: "too-little-fuel", steps: 17, refuel: { steps: 4, pellet: { fuel: 80 } } },
    ],
    ["a move to the same cell is refused", move(12, 11), {}, { refused: "already-there" }],
    ["a ship waits until it is ready", move(12, 12), { tipMs: 199_000 }, { refused: "not-ready", readyAtMs: 200_000 }],
    ["no ship moves before the start", move(12, 12), { tipMs: 99_000 }, { refused: "not-started" }],
    ["a flight may land at the very end", move(12, 12), { readyAtMs: 1_970_000, tipMs: 1_970_000 }, { type: "move" }],
    [
      "a flight may not land after the end",
      move(12, 12),
      { readyAtMs: 1_971_000, tipMs: 1_971_000 },
      { refused: "lands-after-end", lateMs: 1000 },
    ],
    ["gathering may fill the tank", gather(18), { at: [14, 9] }, { type: "gather", amount: 18 }],
    ["gathering never overfills", gather(19), { at: [14, 9] }, { refused: "bad-amount", most: 18 }],
    ["gathering takes at least 1", gather(0), { at: [14, 9] }, { refused: "bad-amount" }],
    ["of two pellets on a cell the fuller is used", gather(8), { at: [5, -2] }, { refused: "bad-amount", most: 7 }],
    ["a dry pellet is no pellet", gather(1), { at: [6, 6] }, { refused: "no-pellet" }],
    ["a full tank takes nothing", gather(1), { at: [14, 9], fuel: 30 }, { refused: "tank-full" }],
    ["the share is rounded down", { type: "mine" }, { at: [0, 0] }, { shareLovelace: 251_500_000n }],
    [
      "mining needs Asteria",
      { type: "mine" },
      { at: [0, 1] },
      { refused: "not-at-asteria", steps: 1, reachable: true },
    ],
    ["nobody mines at the end", { type: "mine" }, { at: [0, 0], tipMs: 2_000_000 }, { refused: "round-over" }],
    ["a pilot can quit in flight", { type: "quit" }, { tipMs: 0 }, { type: "quit" }],
    ["a pilot can quit after the end", { type: "quit" }, { tipMs: 9_000_000 }, { type: "quit" }],
    ["a ship that is gone does nothing", { type: "quit", ship: "SHIP9" }, {}, { refused: "no-such-ship" }],
  ])("%s", (_name, action, situation, expected) => {
    expect(verdict(action, situation)).toMatchObject(expected);
  });
});

describe("picking a start", () => {
  test("a ring lists each of its cells once", () => {
    const cells = Array.from({ length: 12 }, (_, index) => cellOnRing(3, index));
    expect(new Set(cells.map(({ x, y }) => `${x} ${y}`)).size).toBe(12);
    expect(cells.map(({ x, y }) => Math.abs(x) + Math.abs(y))).toEqual(Array(12).fill(3));
  });
});
