import fc from "fast-check";
import { expect, test } from "vitest";
import { clip, clipPieces, paginate, plainPiece, total } from "../../../src/chat/adapter-helpers/clip-and-paginate.js";

const length = (piece) => plainPiece(piece).length;
const read = (pieces) => pieces.map(plainPiece).join("");

test.each([
  ["abcde", "abcde"],
  ["abcdef", "abcd…"],
  ["abc🚀d", "abc…"],
])("%s clipped to five units is %s", (text, clipped) => {
  expect(clip(text, 5)).toBe(clipped);
});

test("a clipped text keeps the style of the piece that was cut", () => {
  expect(clipPieces(["Hi ", { user: "@everyone" }, "!"], 6)).toEqual(["Hi ", { user: "@ev" }, "…"]);
});

test("pages break between lines", () => {
  const pages = paginate(["one ", { bold: "two" }, "\nthree ", { bold: "four" }, "\nfive"], 16, length);
  expect(pages.map(read)).toEqual(["one two\n", "three four\nfive"]);
});

test("a line too long for a page breaks between words", () => {
  expect(paginate(["alpha beta gamma delta"], 12, length).map(read)).toEqual(["alpha beta ", "gamma delta"]);
});

test("pages hold all of any text in order, within the limit and in whole characters", () => {
  const words = fc.string({ unit: fc.constantFrom("a", "b", " ", "\n", "🚀"), maxLength: 80, size: "max" });
  const piece = fc.oneof(words, fc.record({ bold: words }), fc.record({ user: words }), fc.record({ code: words }));
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const pages = paginate(pieces, 20, length);
      expect(read(pages.flat()).replace(/\s/g, "")).toBe(read(pieces).replace(/\s/g, ""));
      for (const page of pages) {
        expect(total(page, length)).toBeLessThanOrEqual(20);
        expect(read(page).isWellFormed()).toBe(true);
      }
    }),
  );
});
