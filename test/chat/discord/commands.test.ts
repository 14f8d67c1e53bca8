import { expect, test } from "vitest";
import { slashCommands, withOptionNames } from "../../../src/chat/discord/slash-command-definitions.js";
import { commandProblems } from "../../support/discord/limits.js";

const ship = { name: "ship", description: "Fly your ship" };
const axis = (name) => ({ name, description: name, required: true, kind: "integer", min: -9, max: 9 });
const note = { name: "note", description: "n".repeat(150), required: false, kind: "text" };
const specs = [
  { group: ship, name: "move", description: "Move", options: [axis("x"), axis("y")], audience: "private" },
  { name: "board", description: "Look", options: [note, axis("zoom")], audience: "public" },
  { group: ship, name: "mine", description: "Mine", options: [], audience: "private" },
];

test("a group becomes one command with a subcommand for each member", () => {
  const x = { name: "x", type: 4, required: true, min_value: -9, max_value: 9 };
  expect(slashCommands(specs)).toMatchObject([
    {
      name: "ship",
      description: "Fly your ship",
      options: [
        { name: "move", type: 1, options: [x, { name: "y" }] },
        { name: "mine", type: 1 },
      ],
    },
    { name: "board" },
  ]);
});

test("long descriptions and optional options listed first are brought within Discord's rules", () => {
  expect(commandProblems(slashCommands(specs))).toEqual([]);
});

test("a moderators' group needs Manage Server and is offered in servers alone", () => {
  const round = { ...specs[2], group: { name: "round", description: "Run", forModerators: true } };
  const [forModerators, forAll] = slashCommands([round, specs[2]]);
  expect(forModerators).toMatchObject({ default_member_permissions: "32", contexts: [0] });
  expect(forAll).not.toHaveProperty("default_member_permissions");
  expect(forAll.contexts).toEqual([0, 1]);
});

test("choices are listed unless there are more than Discord takes, and a file is an attachment", () => {
  const options = [
    { ...note, name: "few", choices: ["open"] },
    { ...note, name: "many", choices: [..."abcdefghijklmnopqrstuvwxyz"] },
    { ...note, name: "file", kind: "file" },
  ];
  expect(slashCommands([{ ...specs[1], options }])[0].options.map(({ type, choices }) => [type, choices])).toEqual([
    [3, [{ name: "open", value: "open" }]],
    [3, undefined],
    [11, undefined],
  ]);
});

test.each([
  ["ship move 5 -2", "ship move x:5 y:-2"],
  ["ship move x y", "ship move x y"],
  ["ship move 1 2 3", "ship move 1 2 3"],
  ["ship mine", "ship mine"],
])("/%s is suggested as /%s", (command, suggested) => {
  expect(withOptionNames(command, specs)).toBe(suggested);
});
