import { describe, expect, it } from "vitest";
import board from "../../../commands/board.js";
import { readBoardViewOptions } from "../../../src/chat/parse/board-view-options.js";
import { readOptions } from "../../../src/chat/parse/read-options.js";
import { splitOptions } from "../../../src/chat/parse/split-options.js";
import { isRefusal } from "../../../src/game/refusal.js";

function read(given: string | Record<string, string>) {
  const raw =
    typeof given === "string"
      ? splitOptions(board.syntax ?? "words", board.options, given)
      : new Map(Object.entries(given));
  const args = isRefusal(raw) ? raw : readOptions(board.options, raw);
  return isRefusal(args) ? args : readBoardViewOptions(args);
}

const cell = { x: 5, y: -2 };

describe("what follows /board", () => {
  it.each([
    [["", "all", "whole board", "picture"], {}],
    [["me", "ME", "my ship", "around me", "centre:me", "center: me", "ship", "me!"], { centre: "me" }],
    [["5 -2", "(5, -2)", "5,−2", "x:5 y:-2", "y=-2 x=5", "at 5 – 2", "５ －２", "centre:5 -2"], { centre: cell }],
    [["SHIP3", "ship 3", "ship:SHIP3", "ship:3"], { centre: { ship: "SHIP3" } }],
    [["asteria", "0 0"], { centre: { x: 0, y: 0 } }],
    [["zoom:3", "zoom 3", "zoom3", "Zoom: 3", "zoom=3", "--zoom 3", "zoom:3x", "zoom in"], { zoom: 3 }],
    [["text", "as text", "--text", "—text", "format:text", "in words"], { asText: true }],
    [
      ["5 -2 zoom:3 text", "text zoom:3 5 -2", "zoom:3 text (5, -2)", "zoom 3 5 -2 format:text", "zoom:3, 5 -2, text"],
      { centre: cell, zoom: 3, asText: true },
    ],
    [["me round:text-me text", "me round=text-me text"], { centre: "me", round: "text-me", asText: true }],
  ])("reads %j", (lines, requested) => {
    for (const line of lines) expect(read(line), line).toEqual({ asText: false, ...requested });
  });

  it("takes Discord's separate options", () => {
    expect(read({ centre: "(5, -2)", zoom: "4", format: "text" })).toEqual({ centre: cell, zoom: 4, asText: true });
  });

  it.each([
    ["5", { refused: "missing", names: ["y"] }],
    ["5 -2 3", { refused: "too-many" }],
    ["me 5 -2", { refused: "given-twice", name: "centre" }],
    ["zoom:2 me zoom:3", { refused: "given-twice", name: "zoom" }],
    ["zoom:0", { refused: "out-of-range", name: "zoom" }],
    ["me zoom 11 text", { refused: "out-of-range", name: "zoom" }],
    ["2000000 0", { refused: "out-of-range", name: "x" }],
    ["meet", { refused: "not-a-number", typed: "meet" }],
  ])("refuses %j", (line, refusal) => {
    expect(read(line)).toMatchObject(refusal);
  });
});
