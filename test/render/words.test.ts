import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { altText, WORDS } from "../../src/render/picture-and-alt-text.js";
import { anyScene } from "./arbitraries.js";
import { AWKWARD, EMPTY, FIRST_GAME, pellet, ship } from "./scenes.js";

describe("alt text", () => {
  it("tells the move, the pot, the reader's ship, the nearest fuel and the rivals", () => {
    const scene = {
      ...FIRST_GAME.move,
      ships: [...FIRST_GAME.move.ships, ship(1, -9, 3, 4, "Bo"), ship(2, 0, 12, 30)],
      pellets: [pellet(5, -2, 120), pellet(-8, 3, 80, true), pellet(-9, 4, 0)],
      ownShipName: "SHIP1",
    };
    expect(altText(scene)).toBe(
      "Map of Practice round (play money): 3 ships, 3 pellets, 1 with a prize. " +
        "Maya flew from (10, 5) to (5, -2) and has 18 fuel. Asteria, at (0, 0), holds 503 ADA. " +
        "Your ship is at (-9, 3) with 4 fuel. Fuel nearest to (-9, 3): 80 and a prize at (-8, 3); 120 at (5, -2). " +
        "Other ships nearest to Asteria: SHIP2 at (0, 12) with 30 fuel.",
    );
  });

  it("describes an empty board", () => {
    expect(altText({ ...EMPTY, roundName: "Friday", practice: false })).toBe(
      "Map of Friday: 0 ships, 0 pellets. Asteria, at (0, 0), holds 500 ADA.",
    );
  });

  it.each([
    [FIRST_GAME.create, "Maya launched at (10, 5) and has 30 fuel."],
    [FIRST_GAME.gather, "Maya refuelled at (5, -2) and has 30 fuel."],
    [FIRST_GAME.mine, "Maya mined 251.5 ADA from Asteria."],
    [AWKWARD, "Bo quit at (3, -12)."],
    [AWKWARD, "田中太郎 at (-12, -9) with 12 fuel"],
  ])("says what happened, in any script (%#)", (scene, sentence) => {
    expect(altText(scene)).toContain(sentence);
  });

  it("is whole sentences of at most 1,000 characters with no control characters, whatever the scene", () => {
    fc.assert(
      fc.property(anyScene, (scene) => {
        const alt = altText(scene);
        expect(alt.length).toBeLessThanOrEqual(1000);
        expect(alt).toMatch(/^Map of .* holds [\d,.]+ ADA\.(.*\.)?$/u);
        expect(alt).not.toMatch(/\p{C}|Infinity|NaN|\de\+\d/u);
      }),
      { seed: 7 },
    );
  });
});

describe("the pot on the picture", () => {
  it.each([
    [251_500_000n, "251.5 ADA"],
    [62_879_999n, "62.87 ADA"],
    [12_345_678_901n, "12,345 ADA"],
    [1n, "0.000001 ADA"],
  ])("shows %d lovelace as %s, never rounding up", (lovelace, text) => {
    expect(WORDS.pot(lovelace)).toBe(text);
  });
});
