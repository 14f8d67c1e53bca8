// Checks each optimised calculation against a simple one.
import fc from "fast-check";
import { expect, it } from "vitest";
import { touches } from "../../src/art/geometry.js";
import { SpriteCache } from "../../src/art/sprite-cache.js";
import { defaultResources } from "../../src/render/canvas/drawing-resources.js";
import { packHistory, unpackHistory } from "../../src/render/drawing-process/packed-history.js";
import { packScene, sceneKey, unpackScene } from "../../src/render/drawing-process/packed-scene.js";
import { Obstacles } from "../../src/render/labels/obstacles.js";
import { lowestBy } from "../../src/render/lowest-by.js";
import { anyScene } from "./arbitraries.js";
import { race } from "./sample-histories.js";
import { FIRST_GAME, PRACTICE, pellet, ship } from "./scenes.js";

it("the few of lowest cost are the first of a stable sort", () => {
  fc.assert(
    fc.property(
      fc.array(fc.record({ cost: fc.nat(5), id: fc.nat() }), { size: "medium" }),
      fc.nat(8),
      (things, count) => {
        expect(lowestBy(things, count, ({ cost }) => cost)).toEqual(
          things.toSorted((a, b) => a.cost - b.cost).slice(0, count),
        );
      },
    ),
    { seed: 1 },
  );
});

it("a box weighs each obstacle that it touches once, wherever that lies", () => {
  const px = fc.integer({ min: -80, max: 380 });
  const obstacle = fc.record({ at: fc.record({ x: px, y: px }), radius: fc.nat(130), weight: fc.nat(9) });
  fc.assert(
    fc.property(
      fc.array(obstacle, { size: "medium" }),
      px,
      px,
      fc.nat(200),
      fc.nat(90),
      (all, left, top, width, height) => {
        const obstacles = new Obstacles({ left: 8, top: 20, right: 300, bottom: 300 });
        for (const one of all) obstacles.add(one);
        const box = { left, top, right: left + width, bottom: top + height };
        const sum = all.filter((one) => touches(box, one)).reduce((total, { weight }) => total + weight, 0);
        const anchor = { at: { x: -999, y: 0 }, radius: 5 };
        expect(obstacles.weightUnder(box, anchor, sum)).toBe(sum);
        if (sum > 0) expect(obstacles.weightUnder(box, anchor, sum - 1)).toBe(Infinity);
      },
    ),
    { seed: 2 },
  );
});

it("a sprite is drawn once, until the cache is over its limit in bytes", async () => {
  const { backend } = await defaultResources();
  const spriteCache = new SpriteCache(
    backend.createSurface(8, 8).pen,
    1,
    (sizePx) => backend.createSurface(sizePx, sizePx),
    1_000_000,
  );
  const drawn: string[] = [];
  const put = (key: string, reachPx: number) =>
    spriteCache.put({ key, reachPx, draw: () => drawn.push(key) }, { x: 0, y: 0 });
  // Each takes 360,000 bytes, so two fit.
  for (const key of ["a", "b", "a", "c", "c", "a"]) put(key, 150);
  expect(drawn).toEqual(["a", "b", "c", "a"]);
});

it("a scene is unchanged by packing and unpacking", () => {
  fc.assert(
    fc.property(anyScene, (scene) => {
      const pellets = scene.pellets.map(({ cell, fuel, prizes }) => ({
        cell,
        fuel,
        prizes: { length: prizes.length },
      }));
      expect(unpackScene(structuredClone(packScene(scene)))).toEqual({ ...scene, pellets });
    }),
    { seed: 3, numRuns: 15 },
  );
});

it("a scene's key changes with all that shows, and not with a pellet's id", () => {
  const { move } = FIRST_GAME;
  const keyWith = (change: object) => sceneKey(packScene({ ...move, ...change }));
  const changes = [
    ...[{}, { potLovelace: 1n }, { framing: "all" }, { ownShipName: "SHIP0" }, { roundName: "Other" }],
    ...[ship(0, 5, -2, 18), ship(0, 5, -2, 17, "Maya"), ship(0, 5, 2, 18, "Maya"), ship(1, 5, -2, 18, "Maya")].map(
      (one) => ({ ships: [one] }),
    ),
    ...[pellet(1, 1, 5), pellet(1, 1, 6), pellet(1, 1, 5, true)].map((one) => ({ pellets: [one] })),
    ...[Infinity, -Infinity].map((x) => ({ highlight: { ...move.highlight, from: { x, y: 0 } } })),
  ];
  expect(new Set(changes.map(keyWith)).size).toBe(changes.length);
  expect(keyWith({ pellets: move.pellets.map((one) => ({ ...one, id: "other" })) })).toBe(keyWith({}));
});

it("a history is unchanged by packing and unpacking", async () => {
  const history = race({ ...PRACTICE, ships: [ship(0, 14, 9, 30, "Maya"), ship(1, -16, 4, 30)] }, 30, 9);
  const { opening, moments } = await unpackHistory(await packHistory(history), async () => undefined);
  expect([opening, moments]).toEqual([history.opening, history.moments]);
});
