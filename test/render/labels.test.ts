import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { contains, overlap, touches } from "../../src/art/geometry.js";
import { defaultResources } from "../../src/render/canvas/drawing-resources.js";
import { labelScene } from "../../src/render/labels/choose-labels.js";
import { markScene } from "../../src/render/layers/object-positions-and-sizes.js";
import type { Scene } from "../../src/render/scene-types.js";
import { prepareNames } from "../../src/render/text/drawable-names.js";
import { viewportOf } from "../../src/render/viewport.js";
import { anyScene } from "./arbitraries.js";
import { AWKWARD, crowd, FIRST_GAME, longRoute, MANY_PELLETS, PRACTICE, routed, ship } from "./scenes.js";

const { pen } = (await defaultResources()).backend.createSurface(1, 1);
const nameLookup = await prepareNames({ text: [], strong: AWKWARD.ships.map(({ pilotName }) => pilotName) });

function layOut(scene: Scene) {
  const viewport = viewportOf(scene);
  const marks = markScene(scene, viewport);
  return { viewport, marks, labels: labelScene({ pen, nameLookup }, scene, viewport, marks) };
}

function wordsOn(scene: Scene): string[] {
  return layOut(scene).labels.map(({ lines }) => lines.flatMap((line) => line.map(({ text }) => text)).join(" "));
}

function expectTidy(scene: Scene): void {
  const { viewport, marks, labels } = layOut(scene);
  const keyObjects = [marks.asteria, ...marks.ships.filter(({ featured }) => featured)];
  for (const { box } of labels) {
    expect(labels.filter((other) => overlap(box, other.box))).toHaveLength(1);
    expect([...keyObjects, ...labels.map(({ anchor }) => anchor)].filter((disc) => touches(box, disc))).toEqual([]);
    expect(contains(viewport.plot, { x: box.left, y: box.top })).toBe(true);
    expect(contains(viewport.plot, { x: box.right, y: box.bottom })).toBe(true);
  }
}

describe("labels", () => {
  it("stay on the map and cover neither each other, nor a key object, nor anything that has a label", () => {
    fc.assert(fc.property(anyScene, expectTidy), { seed: 4, numRuns: 60 });
    for (const framing of ["all", "action"] as const) expectTidy(crowd(MANY_PELLETS, framing));
  });

  it("always name the pot and the reader's ship", () => {
    fc.assert(
      fc.property(anyScene, (scene) => {
        const { labels } = layOut(scene);
        const yours = labels.filter(({ lines }) => lines.flat().some(({ text }) => text === "(you)"));
        expect(labels.filter(({ kind }) => kind === "asteria")).toHaveLength(1);
        expect(yours).toHaveLength(scene.ships.filter(({ name }) => name === scene.ownShipName).length);
      }),
      { seed: 5, numRuns: 60 },
    );
  });

  it.each([
    ["create", ["Maya 30 fuel (10, 5)", "Asteria 503 ADA", "120 (5, -2)"]],
    ["move", ["Maya 18 fuel (5, -2)", "120 (5, -2)", "12 steps"]],
    ["gather", ["Maya 30 fuel (5, -2)", "108 (5, -2)"]],
    ["arrive", ["Maya 23 fuel (0, 0)", "Asteria 503 ADA", "7 steps"]],
    ["mine", ["Maya +251.5 ADA", "Asteria 251.5 ADA left"]],
  ] as const)("tell a new player what matters after %s", (step, words) => {
    expect(wordsOn(FIRST_GAME[step])).toEqual(expect.arrayContaining([...words]));
  });

  it("give the practice board's two teaching pellets in the whole view", () => {
    for (const ships of [[], [ship(0, 10, 5, 30)]]) {
      const words = wordsOn({ ...PRACTICE, ships, ownShipName: "SHIP0" });
      expect(words).toEqual(expect.arrayContaining(["120 (5, -2)", "80 (-8, 3)"]));
    }
  });

  it.each(["all", "action"] as const)(
    "give the pellet next to the moving ship among 200 ships, framing %s",
    (framing) => {
      expect(wordsOn(crowd(MANY_PELLETS, framing))).toContain("420 (-25, 11)");
    },
  );

  it("on a route give each stop's cell and fuel, and the numbers of legs that have no badge to themselves", () => {
    const there = routed(FIRST_GAME.move, [
      [5, -2, 12],
      [-8, 3, 20],
      [2, 9, 0],
      [-8, 3, 4],
      [0, 0, 0],
    ]);
    expect(wordsOn(there).sort()).toEqual([
      "(2, 9)",
      "Leg 4 Asteria 503 ADA",
      "Legs 1, 3 (-8, 3) +20, +4 fuel",
      "Maya (you) 18 fuel (5, -2) gather 12 first",
    ]);
    expectTidy(there);
    expectTidy(longRoute());
  });

  it("do not mark a ship as the reader's in a picture for a whole channel", () => {
    const framing = { centre: { x: 10, y: 5 }, reachCells: 5 };
    const scene = { ...FIRST_GAME.create, highlight: undefined, framing, ownShipName: "SHIP0" };
    expect(wordsOn(scene)).toContain("Maya 30 fuel (10, 5)");
  });

  it("say how far Asteria is when it is pinned to the edge", () => {
    const scene: Scene = { ...PRACTICE, framing: "action", ships: [ship(0, 90, -10, 3)], ownShipName: "SHIP0" };
    expect(wordsOn(scene)).toContain("Asteria, 100 steps 500 ADA");
  });

  it("cope with shared cells, far ships and awkward names", () => {
    expect(wordsOn(AWKWARD)).toEqual(
      expect.arrayContaining([
        "田中太郎 12 fuel and 1 more",
        "80+40 (-6, 2)",
        "Voyager 30 fuel far away",
        expect.stringMatching(/^W+… \(you\) 0 fuel \(9, -7\)$/),
      ]),
    );
  });
});
