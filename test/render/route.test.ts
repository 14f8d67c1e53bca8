import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { gap } from "../../src/art/geometry.js";
import { renderBoard } from "../../src/render/board/render-board.js";
import { markScene } from "../../src/render/layers/object-positions-and-sizes.js";
import { altText } from "../../src/render/picture-and-alt-text.js";
import type { Scene } from "../../src/render/scene-types.js";
import { locate, viewportOf } from "../../src/render/viewport.js";
import { FIRST_GAME, longRoute, routed } from "./scenes.js";

const marksOf = (scene: Scene) => markScene(scene, viewportOf(scene));

describe("a route's picture", () => {
  it("has the ship and every stop in its frame, and no two numbers overlap", () => {
    const axis = fc.oneof(fc.integer({ min: -20, max: 20 }), fc.integer({ min: -1e6, max: 1e6 }));
    const stops = fc.array(fc.tuple(axis, axis, fc.nat(30)), { maxLength: 40, size: "max" });
    fc.assert(
      fc.property(stops, (route) => {
        const scene = routed(FIRST_GAME.create, route);
        const viewport = viewportOf(scene);
        for (const [x, y] of [[10, 5], ...route]) expect(locate(viewport, { x, y }).pinned).toBe(false);
        const badges = marksOf(scene).route.stops.filter(({ badge }) => badge !== undefined);
        for (const one of badges) expect(badges.filter(({ at }) => gap(at, one.at) < 2 * one.radius)).toEqual([one]);
      }),
      { seed: 3, numRuns: 40 },
    );
  });

  it("numbers legs, and not the gathering before the first", () => {
    const { stops } = marksOf(
      routed(FIRST_GAME.move, [
        [5, -2, 12],
        [-8, 3, 20],
        [4, 9, 0],
      ]),
    ).route;
    expect(stops.map(({ cell, badge }) => [cell.x, cell.y, badge])).toEqual([
      [-8, 3, 1],
      [4, 9, 2],
    ]);
  });

  it("keeps a way back apart from the way out", () => {
    const [out, back] = marksOf(
      routed(FIRST_GAME.create, [
        [10, 15, 9],
        [10, 5, 0],
      ]),
    ).route.arcs;
    expect(gap(out.bend, back.bend)).toBeGreaterThan(60);
  });

  it("tells each leg in its alt text", () => {
    expect(
      altText(
        routed(FIRST_GAME.create, [
          [10, 5, 3],
          [5, -2, 12],
          [0, 0, 0],
        ]),
      ),
    ).toBe(
      "Route map: 2 legs to Asteria, 19 steps. Start at (10, 5) with 30 fuel, gather 3. " +
        "Leg 1: 12 steps to (5, -2), gather 12. Leg 2: 7 steps to Asteria.",
    );
  });

  it("stays small with 40 legs among 200 ships, and counts the legs that its alt text has no room for", async () => {
    const { png, alt } = await renderBoard(longRoute());
    expect(png.length).toBeLessThan(300_000);
    expect(alt.length).toBeLessThanOrEqual(1000);
    const [, lastTold, rest] = /Leg (\d+):[^:]* Then (\d+) more legs\.$/.exec(alt) ?? [];
    expect(Number(lastTold) + Number(rest)).toBe(40);
  });

  it("can be drawn for a ship that is at its goal", async () => {
    expect((await renderBoard(routed(FIRST_GAME.arrive, []))).alt).toMatch(/^Route map: No flight needed\./);
  });
});
