import fc from "fast-check";
import { expect, test } from "vitest";
import { markup } from "../../../src/chat/discord/markup.js";
import { renderMarkdown } from "../../support/discord/markdown.js";

const HOSTILE = [
  "@everyone <b>",
  "<@123> **x** https://a.b",
  "[prize](https://a.b)",
  "# big\n> quote\n- item\n1. first\n-# small",
  "||a|| ~~b~~ _c_ `d` ```e```",
  ":rocket: <t:0:R> <#1> <@&2>",
  "back\\slash\\",
];

test.each(HOSTILE)("%j shows as typed, as a user's text and as ours", (text) => {
  expect(renderMarkdown(markup([{ user: text }]))).toEqual({ text, styles: [] });
  expect(renderMarkdown(markup([text]))).toEqual({ text, styles: [] });
});

test.each(HOSTILE)("%j cannot break out of bold", (text) => {
  expect(renderMarkdown(markup([{ bold: text }, "!"]))).toEqual({ text: `${text}!`, styles: [{ kind: "bold", text }] });
});

test("a name cannot be an invitation to another server", () => {
  expect(renderMarkdown(markup([{ user: "discord.gg/scam" }])).styles).toEqual([]);
});

test("any run of literal and user text shows as typed", () => {
  const unit = fc.constantFrom(..."\\*_~`|<>[]()#@:-. \n1a", "https://", "everyone");
  const text = fc.string({ unit });
  fc.assert(
    fc.property(fc.array(fc.oneof(text, fc.record({ user: text }))), (pieces) => {
      const typed = pieces.map((piece) => piece.user ?? piece).join("");
      expect(renderMarkdown(markup(pieces))).toEqual({ text: typed, styles: [] });
    }),
  );
});

test.each([
  ["Ship 3 holds 2.5 ADA at (5, -2). Fuel: 12", "Ship 3 holds 2.5 ADA at (5, -2). Fuel: 12"],
  [{ code: "a_b" }, "`a_b`"],
  [{ code: "a`b" }, "a\\`b"],
  [{ code: ". .\n. *" }, "```\n. .\n. *```"],
  [{ command: "ship mine" }, "`/ship mine`"],
  [{ atMs: 1_800_000_000_999 }, "<t:1800000000:f>"],
  [{ link: "http://localhost/a_b" }, "<http://localhost/a_b>"],
  [{ link: "web+cardano://a" }, "`web+cardano://a`"],
])("%j is written %j", (piece, written) => {
  expect(markup([piece])).toBe(written);
});
