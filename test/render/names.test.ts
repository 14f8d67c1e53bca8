import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { FACES } from "../../src/render/fonts.js";
import { drawableName } from "../../src/render/names.js";
import { anyName } from "./arbitraries.js";

describe("a name on the picture", () => {
  it.each([
    ["keeps accents", "Zoe\u0308 Nguyễn", "Zoë Nguyễn", "strong"],
    ["keeps Cyrillic", "Дарья", "Дарья", "strong"],
    ["takes the fallback font for Hebrew", "שלום", "שלום", "fallback"],
    ["loses direction controls", "\u202Eevil\u2066", "evil", "strong"],
    ["loses line breaks", "a\r\n\tb", "a b", "strong"],
    ["loses piles of marks", "Z\u0351\u036Ba\u0334\u0335\u0321p\u0489", "Zap", "strong"],
    ["loses emoji", "🚀 Bo ❤️ 👩‍👩‍👧 🇳🇴", "Bo", "strong"],
    ["has ornate letters made plain", "𝓥𝓸𝔂", "Voy", "strong"],
    ["loses a few characters that no font has", "Kenji 健", "Kenji", "strong"],
  ])("%s", (_, name, text, face) => {
    expect(drawableName(name, "strong")).toEqual({ text, face });
  });

  it.each(["田中太郎", "田中太郎1", "😀😀", "\u3164\u200B\u2800", "...", "", undefined])(
    "gives way to the ship's name when it is %j",
    (name) => expect(drawableName(name, "strong")).toBeUndefined(),
  );

  it("holds only visible characters that its font has", () => {
    fc.assert(
      fc.property(anyName, (name) => {
        const drawn = drawableName(`Abcdefghijklmnopqrstuvwxyz abcdefghi ${name}`, "strong");
        expect(drawn && [...drawn.text].every(FACES[drawn.face].covers)).toBe(true);
        expect(drawn?.text).not.toMatch(/[\p{C}\p{M}]/u);
      }),
      { seed: 6 },
    );
  });
});
