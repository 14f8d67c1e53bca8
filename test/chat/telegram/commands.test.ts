import { expect, test } from "vitest";
import { isOurs, menu, readCommand } from "../../../src/chat/telegram/command-menu-and-parsing.js";

const ship = { name: "ship", description: "Fly your ship" };
const specs = [
  { group: ship, name: "move", description: "Move", options: [], audience: "private" },
  { name: "tip", description: "t".repeat(300), options: [], audience: "public" },
  { group: ship, name: "mine", description: "Mine", options: [], audience: "private" },
];

test("the menu lists each top-level name once, within Telegram's length", () => {
  expect(menu(specs)).toEqual([
    { command: "ship", description: "Fly your ship (move, mine)" },
    { command: "tip", description: `${"t".repeat(255)}…` },
  ]);
});

test.each([
  ["/ship move 5 -2", { name: "ship", rest: " move 5 -2", addressee: "anyone" }],
  [" /SHIP@Our_Bot Move\n5", { name: "ship", rest: " Move\n5", addressee: "us" }],
  ["/ship@our_bot_2", { name: "ship", rest: "", addressee: "another bot" }],
  ["try /ship", undefined],
  ["/ ship", undefined],
])("%j is read as %j", (text, command) => {
  expect(readCommand(text, "our_bot")).toEqual(command);
});

test.each([
  "/ship",
  "/tip",
  "/shp",
  "/shiip",
  "/sihp",
  "/shup",
  "/ship_move 1 2",
  "/SHIP_MINE",
  "/ship_mvoe",
  "/anything@our_bot",
])("in a group, %s is ours", (text) => {
  expect(isOurs(readCommand(text, "our_bot"), specs)).toBe(true);
});

test.each(["/ban", "/top", "/shrug", "/ship_names", "/tip_jar", "/ship_move@other_bot", "/start", "/ship@other_bot"])(
  "in a group, %s is left to other bots",
  (text) => {
    expect(isOurs(readCommand(text, "our_bot"), specs)).toBe(false);
  },
);
