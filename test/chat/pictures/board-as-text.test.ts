import { describe, expect, it } from "vitest";
import { fitsOneMessage } from "../../../src/chat/discord/outgoing-message-payload.js";
import type { Rules } from "../../../src/game/rules.js";
import { zoomOf } from "../../../src/render/zoom.js";
import { plain } from "../../../src/text/formatted-text.js";
import { boardAsText } from "../../../src/words/board-as-text.js";
import { crowd, MANY_PELLETS, pellet, ship } from "../../render/scenes.js";

const rules: Rules = {
  leastDistance: 10,
  tankFuel: 30,
  startingFuel: 30,
  fuelPerStep: 2,
  speed: { steps: 1, ms: 30_000 },
  minePercent: 50,
  entryFeeLovelace: 3_000_000n,
};
const docked = (ships) => ships.map((one) => ({ ...one, readyAtMs: 0 }));
const board = {
  pot: undefined,
  ships: docked([ship(0, 5, -2, 11), ship(1, 5, 1, 4), ship(2, 1e30, 0, 9)]),
  pellets: [pellet(9, 0, 40, true), pellet(5, -2, 7), pellet(2, -2, 0), pellet(-20, 0, 80)],
};
const pilotName = (name: string) => ({ SHIP0: "Maya", SHIP1: "@everyone" })[name];
const zoom = { level: 2, closest: 3, reachCells: 5 };

describe("the board in words", () => {
  it("around a ship gives distances and directions, the nearest first, and says what its fuel does not reach", () => {
    const closeUp = { centre: { x: 5, y: -2 }, ship: "SHIP0", zoom };
    const text = boardAsText({ rules, board, closeUp, ownShip: board.ships[0], pilotName });
    expect(plain(text).split("\n")).toEqual([
      "Maya in SHIP0 has 11 of 30 fuel, enough for 5 steps.",
      "Asteria is 7 steps away, 5 left and 2 up, at (0, 0). Out of reach.",
      "2 pellets with fuel in view, nearest first:",
      "7 fuel, on this cell.",
      "40 fuel and a prize, 6 steps away, 4 right and 2 up, at (9, 0). Out of reach.",
      "1 other ship in view:",
      "@everyone in SHIP1, with 4 fuel, 3 steps up, at (5, 1).",
    ]);
    expect(text).toContainEqual({ user: "@everyone" });
  });

  it("points to the nearest fuel when none is in view", () => {
    const closeUp = { centre: { x: -40, y: 0 }, ship: undefined, zoom };
    expect(plain(boardAsText({ rules, board, closeUp, ownShip: undefined, pilotName }))).toContain(
      "No pellet with fuel in view.\nThe nearest holds 80 fuel, 20 steps right, at (-20, 0).\nNo ship in view.",
    );
  });

  it("reads out no endless coordinate", () => {
    expect(plain(boardAsText({ rules, board, closeUp: undefined, ownShip: undefined, pilotName }))).toContain(
      "SHIP2, with 9 fuel, far beyond the map.",
    );
  });

  it("fits one Discord message with 200 ships, 849 pellets and the longest names", () => {
    const full = { pot: undefined, ships: docked(crowd([], "all").ships), pellets: MANY_PELLETS };
    const survey = { rules, board: full, closeUp: undefined, ownShip: full.ships[0], pilotName: () => "*".repeat(64) };
    const text = boardAsText(survey);
    expect(plain(text)).toContain("849 pellets with fuel. The nearest 5:");
    expect(fitsOneMessage(["x".repeat(400), ...text])).toBe(true);
  });
});

describe("zoom", () => {
  it.each([
    [64, 1, { level: 1, closest: 6, reachCells: 64 }],
    [64, 3, { level: 3, closest: 6, reachCells: 16 }],
    [64, 10, { level: 6, closest: 6, reachCells: 3 }],
    [64, undefined, { level: 4, closest: 6, reachCells: 8 }],
    [6, undefined, { level: 2, closest: 2, reachCells: 3 }],
  ])("on a field of %d cells each way makes level %s %j", (fieldCells, level, expected) => {
    expect(zoomOf(fieldCells, level)).toEqual(expected);
  });
});
