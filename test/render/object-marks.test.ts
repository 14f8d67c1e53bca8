import { describe, expect, it } from "vitest";
import { type Marks, markScene } from "../../src/render/layers/object-positions-and-sizes.js";
import type { Scene } from "../../src/render/scene-types.js";
import { viewportOf } from "../../src/render/viewport.js";
import { EMPTY, FIRST_GAME, pellet, ship } from "./scenes.js";

function marksOf(changes: Partial<Scene>): Marks {
  const scene = { ...EMPTY, ...changes };
  return markScene(scene, viewportOf(scene));
}

describe("marks", () => {
  it("gives a pellet with four times the fuel four times the area", () => {
    const [small, large] = marksOf({ pellets: [pellet(3, 3, 30), pellet(6, 6, 120)] }).pellets;
    expect((large?.radius ?? 0) / (small?.radius ?? 0)).toBeCloseTo(2);
  });

  it("joins the pellets of one cell, keeping their prize", () => {
    const { pellets } = marksOf({ pellets: [pellet(3, 3, 40, true), pellet(3, 3, 80)] });
    expect(pellets).toMatchObject([{ fuel: 120, largestFuel: 80, prize: true }]);
  });

  it("puts the reader's ship on top of the others on its cell", () => {
    const { ships } = marksOf({ ships: [ship(0, 4, 4, 1), ship(1, 4, 4, 2), ship(2, 4, 4, 3)], ownShipName: "SHIP1" });
    expect(ships).toMatchObject([{ ship: { name: "SHIP1" }, featured: true, ships: { length: 3 } }]);
  });

  it("shows a pellet as a ring around the ship on it", () => {
    const { ships, pellets } = marksOf(FIRST_GAME.move);
    const rings = pellets.filter(({ ring }) => ring);
    expect(rings).toMatchObject([{ cell: { x: 5, y: -2 } }]);
    expect(rings[0]?.radius).toBeGreaterThan(ships[0]?.radius ?? Infinity);
  });

  it("leaves Asteria showing around a ship that has landed", () => {
    const { ships, asteria } = marksOf(FIRST_GAME.arrive);
    expect(ships[0]?.radius).toBeLessThan(asteria.radius);
  });

  it("joins far ships that are pinned to one spot", () => {
    const { ships } = marksOf({ ships: [ship(0, 1e30, 0, 1), ship(1, 5000, 3, 1), ship(2, 0, -5000, 1)] });
    expect(ships.map((mark) => mark.ships.length).sort()).toEqual([1, 2]);
  });
});
