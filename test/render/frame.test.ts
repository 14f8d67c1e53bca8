import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { centreOf, contains } from "../../src/art/geometry.js";
import { ASTERIA } from "../../src/game/cell.js";
import { frameScene, locate, project } from "../../src/render/frame.js";
import { ticksOf } from "../../src/render/grid.js";
import { anyScene, compactScene } from "./arbitraries.js";
import { crowd, EMPTY, FIRST_GAME, MANY_PELLETS, PRACTICE, pellet, ship } from "./scenes.js";

describe("framing", () => {
  it("puts +x to the right and +y up, with square cells", () => {
    const frame = frameScene(EMPTY);
    const [origin, next] = [project(frame, ASTERIA), project(frame, { x: 1, y: 1 })];
    expect(next.x - origin.x).toBeGreaterThan(0);
    expect(origin.y - next.y).toBeCloseTo(next.x - origin.x);
  });

  it("always shows the highlight, the start of its move and the reader's ship", () => {
    fc.assert(
      fc.property(compactScene, (scene) => {
        const { highlight } = scene;
        const own = scene.ships.find(({ name }) => name === scene.ownShipName);
        for (const cell of [highlight?.cell, highlight?.type === "move" ? highlight.from : undefined, own?.cell]) {
          if (cell) expect(locate(frameScene(scene), cell).pinned).toBe(false);
        }
      }),
      { seed: 1 },
    );
  });

  it("shows Asteria, the start line and every object when asked for the whole field", () => {
    fc.assert(
      fc.property(compactScene, (scene) => {
        const frame = frameScene({ ...scene, framing: "all" });
        const cells = [...scene.ships, ...scene.pellets].map(({ cell }) => cell);
        const corner = { x: 0, y: scene.leastDistance };
        expect([ASTERIA, corner, ...cells].filter((cell) => locate(frame, cell).pinned)).toEqual([]);
      }),
      { seed: 2 },
    );
  });

  it("keeps Asteria and the first pellet in view all through the first game", () => {
    for (const scene of Object.values(FIRST_GAME)) {
      for (const cell of [ASTERIA, { x: 5, y: -2 }]) expect(locate(frameScene(scene), cell).pinned).toBe(false);
    }
  });

  it("closes in on a crowded board until a cell is over 10 px on a phone", () => {
    expect(frameScene(crowd(MANY_PELLETS, "action")).cellPx * (340 / 1080)).toBeGreaterThan(10);
  });

  it.each([500, 1e6, 1e30, Infinity])("pins a ship at x = %d to the right edge instead of shrinking the field", (x) => {
    const frame = frameScene({ ...PRACTICE, ships: [ship(0, x, 0, 1)] });
    const { at, pinned } = locate(frame, { x, y: 0 });
    expect(frame).toEqual(frameScene(PRACTICE));
    expect(pinned).toBe(true);
    expect(frame.plot.right - at.x).toBeLessThan(50);
    expect(at.y).toBeCloseTo(centreOf(frame.plot).y, -1);
  });

  it("does not shrink the field for one stray pellet", () => {
    expect(frameScene({ ...PRACTICE, pellets: [...PRACTICE.pellets, pellet(9000, 0, 5)] })).toEqual(
      frameScene(PRACTICE),
    );
  });

  it("finds a place on the map for every ship and numbers both axes, wherever things are", () => {
    fc.assert(
      fc.property(anyScene, (scene) => {
        const frame = frameScene(scene);
        for (const { cell } of scene.ships) expect(contains(frame.plot, locate(frame, cell).at)).toBe(true);
        for (const ticks of Object.values(ticksOf(frame))) {
          expect(ticks.length).toBeGreaterThanOrEqual(2);
          expect(ticks.every(({ value }) => Number.isInteger(value))).toBe(true);
        }
      }),
      { seed: 3 },
    );
  });
});
