import fc from "fast-check";
import { expect, test } from "vitest";
import { markup } from "../../../src/chat/telegram/markup.js";
import { renderText } from "../../support/telegram/html.js";

const seen = (pieces) => renderText(markup(pieces), "HTML");

test.each(["@everyone <b>", "/ship quit", "https://scam.example t.me/scam", "</code><a href='x'>", "&amp; &"])(
  "the name %j shows as typed, and is no mention, link or command",
  (text) => {
    expect(seen([{ user: text }])).toEqual({ text, styles: [{ kind: "code", text }] });
  },
);

test("any text in any style is valid HTML that reads as written", () => {
  const text = fc.string({ unit: fc.constantFrom(...'<>&/;"b \n', "amp", "code") });
  const piece = fc.oneof(text, fc.record({ user: text }), fc.record({ bold: text }), fc.record({ code: text }));
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      expect(seen(pieces).text).toBe(
        pieces.map((each) => (typeof each === "string" ? each : Object.values(each))).join(""),
      );
    }),
  );
});

test.each([
  [{ command: "board" }, "/board"],
  [{ command: "ship mine" }, "<code>/ship mine</code>"],
  [{ code: ". .\n. *" }, "<pre>. .\n. *</pre>"],
  [{ atMs: Date.UTC(2026, 11, 20, 18, 30) }, "2026-12-20 18:30 UTC"],
  [{ link: "https://a.example/?a&b" }, "https://a.example/?a&amp;b"],
  [{ link: "http://localhost/a.b" }, "<code>http://localhost/a.b</code>"],
])("%j is written %j", (piece, written) => {
  expect(markup([piece])).toBe(written);
});
