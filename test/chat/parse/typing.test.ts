import { readFileSync } from "node:fs";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { pathOf } from "../../../src/chat/command-definition.js";
import { loadCommands } from "../../../src/chat/load-commands.js";
import { PRACTICE_BUTTON, startTestBot, type TestBot } from "../../support/bot.js";

const typedCells = JSON.parse(readFileSync(new URL("typed-cells.json", import.meta.url), "utf8"));

let bot: TestBot;
const say = (line: string) => bot.user("alice").say(line);
const labelsOf = (reply) => reply.buttons.map(({ label }) => label);

beforeAll(async () => {
  bot = await startTestBot();
});
afterAll(() => bot.stop());

describe("a typed cell", () => {
  test.each([
    ...typedCells.accepted,
    "/ship create [12;-7]",
    "/ship create(12,-7)",
    "/ship create y=-7 x=12",
    "/ship create X = 12, Y = -7",
    "/ship create x: 12 -7",
    "/ship create --x 12 \u2014y -7",
    "/ship create 12 - 7",
    "/ship create 12 \u20147",
    "/ship create 12 -7.",
    "/ship create 012 -07",
    "/ship create 12.0 -7.0",
    "/ship create “12 -7”",
    "/ship create ١٢، -٧",
    "/ship create （１２，－７）",
    "/ship create \u200e12\u200b \u2066-7\u2069",
    "/ship create\n12\t-7\r\n",
    "/ship_create 12 -7",
    " / ship create 12 -7",
    "ship create 12 -7",
  ])("%j means (12, -7)", async (line) => {
    const reply = await say(line);
    expect(reply.text).toMatch(/^Create a ship at \(12, -7\)/);
    expect(labelsOf(reply)).toContain(PRACTICE_BUTTON);
  });

  const causes = {
    "/ship create 12": "y is missing: a cell is two numbers, x and y.",
    "/ship create 12.5 -7": "x must be a whole number, and 12.5 has a fraction.",
    "/ship create 12 -7 3": "That is too many values: 3 is left over.",
    "/ship create twelve -7": "x must be a whole number in digits, and twelve is not.",
    "/ship create 99999999999999999999 1": "99999999999999999999 is out of range: x goes from -1,000,000 to 1,000,000.",
    "/ship craete 12 -7": "There is no command /ship craete. Did you mean /ship create 12 -7?",
    "/ship create 12,5 -7": "That is too many values: -7 is left over.",
    "/ship create 1.000 5": "x must be a whole number in digits, and 1.000 is not.",
    "/ship create 12² -7": "x must be a whole number in digits, and 12² is not.",
    "/ship create 1e2 0x10": "x must be a whole number in digits, and 1e2 is not.",
    "/ship create 12-7": "x must be a whole number in digits, and 12-7 is not.",
    "/ship create y:12": "x is missing: a cell is two numbers, x and y.",
    "/ship create x:1 x:2": "x is given twice.",
    "/ship create x:12 z:-7": "This command has no option z.",
  };
  test.each([...new Set([...typedCells["refused, naming the cause"], ...Object.keys(causes)])])(
    "%j is refused with its cause",
    async (line) => {
      const reply = await say(line);
      expect(reply.text.split("\n")[0]).toBe(causes[line]);
      expect(labelsOf(reply)).not.toContain(PRACTICE_BUTTON);
    },
  );
});

describe("a bare or mistyped command", () => {
  test.each([
    ["/ship", "/ship move x y – Fly to a cell"],
    ["/wallet", "/wallet link – Link a wallet with a free signature"],
    ["/ship move", "x and y are missing: a cell is two numbers, x and y.\nFor example: /ship move 5 -2"],
    ["/move 5 -2", "Did you mean /ship move 5 -2?"],
    ["/shp", "Did you mean /ship?"],
    ["/sihp status", "Did you mean /ship status?"],
    ["/baord", "Did you mean /board?"],
    ["/frobnicate now", "There is no command /frobnicate. /help lists them all."],
    ["", "/ship create [x y]"],
    [`/ship move ${"1".repeat(500)}`, "A command has at most 500 characters."],
  ])("%j gets a useful reply", async (line, expected) => {
    expect(await say(line)).toMatchObject({ text: expect.stringContaining(expected), private: true });
  });

  test("a guess is offered as a button, and not run", async () => {
    const guess = await say("/ship craete 12 -7");
    expect((await bot.user("alice").press(guess, "/ship create 12 -7")).text).toMatch(/^Create a ship at \(12, -7\)/);
  });

  test("help about one command lists that command alone", async () => {
    const { text } = await say("/help gather");
    expect(text).toContain("/ship gather [amount]");
    expect(text).not.toContain("/board");
  });

  test("no line makes the bot fail", async () => {
    const head = fc.constantFrom("", "/", "/ship ", "/ship create ", "/ship move ", "/ship gather ship:", "/help ");
    const tail = fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: fc.constantFrom(..."xy:=-+.,() 019") }));
    const property = fc.asyncProperty(head, tail, async (start, rest) => {
      expect((await say(start + rest)).text).not.toMatch(/^$|went wrong/);
    });
    await fc.assert(property, { seed: 2, numRuns: 200 });
  });
});

test("no options make any command fail or hang, and neither does a button under its answer", async () => {
  const [pilot, bob] = [bot.moderator("pilot", "fuzz"), bot.user("bob", "fuzz")];
  await bob.press(await bob.say("/wallet link"), PRACTICE_BUTTON);
  await pilot.play("/autopilot on 200 x:10 y:5");
  const words = [
    ..."0 5 -2 1,500 5,5 1.000 999999999999999999999 ₳ ₳5 ada ５ ٧ 10m 2d on off all me asteria".split(" "),
    ...'bob @bob <@1> to SHIP0 ship9 #genesis __proto__ constructor : = , . - -- ( " “ { } ` % \u202e \0 \ud800 🚀'.split(
      " ",
    ),
  ];
  const word = fc.oneof(
    { weight: 5, arbitrary: fc.constantFrom(...words) },
    fc.string({ unit: "binary", maxLength: 8 }),
  );

  for (const command of await loadCommands()) {
    const name = fc.constantFrom("", "", "", "x:", ...command.options.map((option) => `${option.name}:`));
    const part = fc.tuple(fc.constantFrom(" ", " ", " ", "", "\n"), name, word).map((pieces) => pieces.join(""));
    const property = fc.asyncProperty(fc.array(part, { maxLength: 4 }), fc.nat(), async (parts, pick) => {
      const reply = await pilot.say(`/${pathOf(command)} ${parts.join("")}`);
      expect(reply.text).not.toMatch(/^$|went wrong/);
      const buttons = reply.buttons.filter(({ id, label }) => id && label !== PRACTICE_BUTTON);
      if (buttons.length === 0 || pick % 4 > 0) return;
      expect((await pilot.press(reply, buttons[(pick >> 2) % buttons.length].label)).text).not.toMatch(/^$|went wrong/);
    });
    await fc.assert(property, { seed: command.order, numRuns: command.options.length > 0 ? 10 : 2 });
  }
  expect(bot.log.filter((line) => JSON.parse(line).level >= 50)).toEqual([]);
});
