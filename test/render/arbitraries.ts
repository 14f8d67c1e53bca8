import fc from "fast-check";
import type { Highlight, Scene } from "../../src/render/scene-types.js";
import { EMPTY, pellet, ship } from "./scenes.js";

const near = fc.integer({ min: -18, max: 18 });
const anywhere = fc.oneof(
  { weight: 12, arbitrary: near },
  { weight: 2, arbitrary: fc.integer({ min: -300, max: 300 }) },
  { weight: 1, arbitrary: fc.constantFrom(-1_000_000, 999_999, 1e30, -1e300, Infinity) },
);

export const anyName = fc.oneof(
  fc.string({ unit: "binary" }),
  fc.string({ unit: "grapheme", maxLength: 90, size: "max" }),
);

function scenesWith(coordinate: fc.Arbitrary<number>): fc.Arbitrary<Scene> {
  const cell = fc.record({ x: coordinate, y: coordinate });
  return fc
    .record({
      ships: fc.array(fc.tuple(cell, fc.nat(30), fc.option(anyName, { nil: undefined })), {
        minLength: 2,
        maxLength: 40,
        size: "max",
      }),
      pellets: fc.array(fc.tuple(cell, fc.nat(500), fc.boolean()), { maxLength: 80, size: "max" }),
      type: fc.constantFrom("create", "move", "gather", "mine", "quit", undefined),
      from: cell,
      roundName: anyName,
      potLovelace: fc.bigInt(0n, 45n * 10n ** 15n),
      leastDistance: fc.constantFrom(0, 10, 50),
      framing: fc.constantFrom("action", "all"),
      ownShipName: fc.constantFrom("SHIP0", "SHIP1", undefined),
    })
    .map(({ ships, pellets, type, from, ...rest }): Scene => {
      const fleet = ships.map(([{ x, y }, fuel, name], number) => ship(number, x, y, fuel, name));
      const cell = type === "mine" ? { x: 0, y: 0 } : (fleet[0]?.cell ?? from);
      const highlight: Highlight | undefined = type && { type, shipName: "SHIP0", from, cell };
      return {
        ...EMPTY,
        ...rest,
        highlight,
        ships: type === "mine" || type === "quit" ? fleet.slice(1) : fleet,
        pellets: pellets.map(([{ x, y }, fuel, prize]) => pellet(x, y, fuel, prize)),
      };
    });
}

/** Everything lies within 18 cells of Asteria on both axes. */
export const compactScene = scenesWith(near);
/** Some things lie absurdly far away. */
export const anyScene = scenesWith(anywhere);
