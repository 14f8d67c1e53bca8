import { expect, test } from "vitest";
import { isGranted } from "../../../src/chat/discord/command-permission-overrides.js";

const member = { guildId: "500", userId: "1", roleIds: ["10", "11"], channelId: "20" };
const TARGETS = {
  me: [2, "1"],
  stranger: [2, "2"],
  crew: [1, "10"],
  muted: [1, "11"],
  officers: [1, "12"],
  everyone: [1, "500"],
  here: [3, "20"],
  elsewhere: [3, "21"],
  channels: [3, "499"],
};

const overrides = (text) =>
  (text.match(/[+-]\w+/g) ?? []).map((word) => {
    const [type, id] = TARGETS[word.slice(1)];
    return { type, id, permission: word.startsWith("+") };
  });

test.each([
  ["", "", false],
  ["+me", "", true],
  ["+crew", "", true],
  ["+everyone", "", true],
  ["+stranger +officers +here", "", false],
  ["-me +crew +everyone", "", false],
  ["+me -crew -everyone", "", true],
  ["-muted +crew", "", true],
  ["-muted +everyone", "", false],
  ["+crew -everyone", "", true],
  ["", "+me +crew +everyone", false],
  ["+crew", "-me -everyone", true],
  ["+crew -here", "", false],
  ["+crew -elsewhere", "", true],
  ["+crew -channels", "+here", false],
  ["+crew -channels +here", "", true],
  ["+crew", "-here", false],
  ["+crew", "-channels +here", true],
  ["+crew +channels", "-here", true],
])("with [%s] on the command and [%s] on the app, whether a member is let in is %s", (onCommand, onApp, expected) => {
  expect(isGranted(member, overrides(onCommand), overrides(onApp))).toBe(expected);
});
