import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { prepareNames } from "../../src/render/text/drawable-names.js";
import type { Outline } from "../../src/render/text/glyph-outlines.js";
import { anyName } from "./arbitraries.js";

async function drawable(name: string) {
  return (await prepareNames({ text: [], strong: [name] }))(name, "strong");
}

async function outline(name: string, shown?: number): Promise<Outline> {
  const drawn = await drawable(name);
  return drawn?.outline?.(shown ?? drawn.characters.length) ?? expect.unreachable(`${name} has no outline`);
}

/** The glyphs from left to right, wherever they stand. */
async function glyphs(name: string, shown?: number): Promise<string[]> {
  const { shapes } = await outline(name, shown);
  return shapes.map(({ path }) => JSON.stringify(path()));
}

describe("a name on the picture", () => {
  it.each([
    ...["Zoë Nguyễn", "Дарья", "张伟", "陳美麗", "田中さくら", "김민준", "مُحَمَّد", "שָׁלוֹם", "क्षत्रिय ज़ीं", "น้ำฝน"],
    ...["শ্রীকান্ত", "பிரியா", "అర్జున్", "ಕೃಷ್ಣ", "അനു", "પ્રિયા", "ਸਿੰਘ", "නිමල්", "ស្រី", "አበበ", "Արամ", "ნინო", "ຄຳ"],
    ...["😀😀", "🚀 Bo ❤️ 👩‍👩‍👧 🇳🇴 1️⃣", "Bo🚀星 علي", "Ẹ́mí"],
  ])("keeps all of %s", async (name) => {
    expect((await drawable(name))?.characters.join("")).toBe(name.normalize("NFC"));
  });

  it.each([
    ["loses direction controls", "\u202Eevil\u2066", "evil"],
    ["loses line breaks", "a\r\n\tb", "a b"],
    ["loses piles of marks", "Z\u0351\u036Ba\u0334\u0335\u0321p\u0489\u0489", "Zap"],
    ["loses a mark that sits on nothing", "\u0e49Bo \u0301x", "Bo x"],
    ["has ornate letters made plain", "𝓥𝓸𝔂", "Voy"],
    ["loses a few characters that no font has", "꧁ Kenji 𓀀 K ꧂", "Kenji K"],
  ])("%s", async (_, name, text) => {
    expect((await drawable(name))?.characters.join("")).toBe(text);
  });

  it.each(["မောင်မောင်", "𓀀𓀁𓀂1", "\u3164\u200B\u2800", "\u200d\ufe0f", "...", ""])(
    "gives way to the ship's name when it is %j",
    async (name) => expect(await drawable(name)).toBeUndefined(),
  );

  it("needs no shaping in Latin, Greek or Cyrillic", async () => {
    expect(await drawable("Zoë Ωω Да")).toEqual({ characters: [..."Zoë Ωω Да"] });
  });

  it("runs from right to left in Hebrew, with an emoji in its place and the ellipsis on the left", async () => {
    const [alef, bet, square] = [await glyphs("א"), await glyphs("ב"), await glyphs("🟥")];
    expect(await glyphs("א🟥ב")).toEqual([...bet, ...square, ...alef]);
    expect(await glyphs("אבגד", 2)).toEqual([expect.any(String), ...bet, ...alef]);
  });

  it("joins Arabic letters, so that the same letter has three forms in a word", async () => {
    const forms = new Set(await glyphs("سسس"));
    expect(forms.size).toBe(3);
    expect(forms).not.toContain((await glyphs("س"))[0]);
  });

  it("puts Devanagari's short i before its consonant", async () => {
    expect(await glyphs("कि")).toEqual([expect.any(String), ...(await glyphs("क"))]);
  });

  it.each(["👩‍👩‍👧", "🇳🇴", "👍🏽", "1️⃣", "🏳️‍🌈"])("draws %s as one emoji", async (name) => {
    expect((await outline(name)).widthEm).toBe(1);
  });

  it("takes the Japanese form of a Han character beside kana", async () => {
    expect((await glyphs("直の"))[0]).not.toBe((await glyphs("直"))[0]);
  });

  it("can be shaped and cut short whatever it holds", async () => {
    await fc.assert(
      fc.asyncProperty(anyName, async (name) => {
        const drawn = await drawable(`星Abcdefghijklmnopqrstuvwxyz abcdefghi ${name}`);
        expect(drawn?.characters.join("")).not.toMatch(/\p{Cc}|\p{Bidi_Control}|\p{Cs}/u);
        expect(drawn?.outline?.(3).widthEm).toBeLessThan(drawn?.outline?.(drawn.characters.length).widthEm ?? 0);
      }),
      { seed: 6, numRuns: 12 },
    );
  });
});
