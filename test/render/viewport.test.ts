import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { centreOf, contains } from "../../src/art/geometry.js";
import { ASTERIA } from "../../src/game/cell.js";
import { ticksOf } from "../../src/render/layers/grid.js";
import { locate, project, viewportOf } from "../../src/render/viewport.js";
import { anyScene, compactScene } from "./arbitraries.js";
import { crowd, EMPTY, FIRST_GAME, MANY_PELLETS, PRACTICE, pellet, ship } from "./scenes.js";

describe("framing", () => {
  it("puts +x to the right and +y up, with square cells", () => {
    const viewport = viewportOf(EMPTY);
    const [origin, next] = [project(viewport, ASTERIA), project(viewport, { x: 1, y: 1 })];
    expect(next.x - origin.x).toBeGreaterThan(0);
    expect(origin.y - next.y).toBeCloseTo(next.x - origin.x);
  });

  it("always shows the highlight, the start of its move and the reader's ship", () => {
    fc.assert(
      fc.property(compactScene, (scene) => {
        const { highlight } = scene;
        const own = scene.ships.find(({ name }) => name === scene.ownShipName);
        for (const cell of [highlight?.cell, highlight?.type === "move" ? highlight.from : undefined, own?.cell]) {
          if (cell) expect(locate(viewportOf(scene), cell).pinned).toBe(false);
        }
      }),
      { seed: 1 },
    );
  });

  it("shows Asteria, the start line and every object when asked for the whole board", () => {
    fc.assert(
      fc.property(compactScene, (scene) => {
        const viewport = viewportOf({ ...scene, framing: "all" });
        const cells = [...scene.ships, ...scene.pellets].map(({ cell }) => cell);
        const corner = { x: 0, y: scene.leastDistance };
        expect([ASTERIA, corner, ...cells].filter((cell) => locate(viewport, cell).pinned)).toEqual([]);
      }),
      { seed: 2 },
    );
  });

  it("keeps Asteria and the first pellet in view all through the first game", () => {
    for (const scene of Object.values(FIRST_GAME)) {
      for (const cell of [ASTERIA, { x: 5, y: -2 }]) expect(locate(viewportOf(scene), cell).pinned).toBe(false);
    }
  });

  it("closes in on a crowded board until a cell is over 10 px on a phone", () => {
    expect(viewportOf(crowd(MANY_PELLETS, "action")).cellPx * (340 / 1080)).toBeGreaterThan(10);
  });

  it.each([500, 1e6, 1e30, Infinity])("pins a ship at x = %d to the right edge instead of zooming out", (x) => {
    const viewport = viewportOf({ ...PRACTICE, ships: [ship(0, x, 0, 1)] });
    const { at, pinned } = locate(viewport, { x, y: 0 });
    expect(viewport).toEqual(viewportOf(PRACTICE));
    expect(pinned).toBe(true);
    expect(viewport.plot.right - at.x).toBeLessThan(50);
    expect(at.y).toBeCloseTo(centreOf(viewport.plot).y, -1);
  });

  it("does not zoom out for one stray pellet", () => {
    expect(viewportOf({ ...PRACTICE, pellets: [...PRACTICE.pellets, pellet(9000, 0, 5)] })).toEqual(
      viewportOf(PRACTICE),
    );
  });

  it("finds a place on the map for every ship and numbers both axes, wherever things are", () => {
    fc.assert(
      fc.property(anyScene, (scene) => {
        const viewport = viewportOf(scene);
        for (const { cell } of scene.ships) expect(contains(viewport.plot, locate(viewport, cell).at)).toBe(true);
        for (const ticks of Object.values(ticksOf(viewport))) {
          expect(ticks.length).toBeGreaterThanOrEqual(2);
          expect(ticks.every(({ value }) => Number.isInteger(value))).toBe(true);
        }
      }),
      { seed: 3 },
    );
  });
});
