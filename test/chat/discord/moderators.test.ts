import { afterEach, beforeEach, expect, test } from "vitest";
import { MAX_BOARD_BYTES } from "../../../src/game/csv/board-csv.js";
import { PRACTICE_BUTTON, startTestBot, type TestBot } from "../../support/bot.js";
import { type DiscordServer, type DiscordUser, startDiscordServer } from "../../support/discord/server.js";
import { ADMINISTRATOR, MANAGE_SERVER } from "../../support/discord/user.js";
import { eventually, pngSize } from "../../support/local-api.js";

const REFUSED = /^That command is for moderators/;
const LISTED = /^This community/;
const BOARD = Buffer.from("fuel,x,y\n20,0,5\n40,-6,2\n");

let discord: DiscordServer;
let bot: TestBot;
let mo: DiscordUser;
let channel: string;

beforeEach(async () => {
  discord = await startDiscordServer();
  bot = await startTestBot({ env: discord.env });
  mo = discord.addUser("Mo", { permissions: MANAGE_SERVER });
  channel = discord.addChannel();
});

afterEach(async () => {
  await bot.stop();
  await discord.close();
  expect(discord.violations).toEqual([]);
  expect(bot.log.join("")).not.toMatch(/\/sign\/|-for-tests|interaction-token|\[secret\]/);
});

const list = async (user, where = channel) => (await user.run(where, "round list")).text;

async function open(options = {}) {
  await mo.press(await mo.run(channel, "round create", { name: "Cup", ...options }), PRACTICE_BUTTON);
  await eventually(() => discord.messages(channel)[0]);
}

test("a player who tries a moderator's command is refused, and so is another community's moderator", async () => {
  await open({ entry: "tournament", file: { bytes: BOARD } });
  const guildId = discord.addGuild();
  const theirs = discord.addChannel({ guildId });
  const rival = discord.addUser("Rival", { guildId, permissions: ADMINISTRATOR });
  for (const user of [discord.addUser("Ada"), rival]) {
    expect((await user.run(channel, "round create", { name: "Mine" })).text).toMatch(REFUSED);
    for (const path of ["round announce", "round admit", "round close", "round unfollow"]) {
      expect((await user.run(channel, path)).text).toMatch(REFUSED);
    }
  }

  expect((await rival.run(theirs, "round follow", { round: "cup" })).text).toContain("now follows Cup");
  for (const path of ["round admit", "round close"]) {
    expect((await rival.run(theirs, path)).text).toContain("not this community's round");
  }
  expect(() => mo.send(mo.dm, "round list")).toThrow("Discord offers no");
});

test("a role that is granted the command is let in, until the grant is withdrawn, by button as well", async () => {
  const role = discord.addRole();
  const ada = discord.addUser("Ada", { roles: [role] });
  expect(await list(ada)).toMatch(REFUSED);

  discord.setOverrides("round", [
    ["role", role, true],
    ["role", discord.guildId, false],
  ]);
  const following = await ada.run(channel, "round follow", { round: "genesis" });
  const [{ label }] = following.buttons;
  expect((await ada.press(following, label)).text).toContain("The card is on its way");
  expect(await list(discord.addUser("Bob"))).toMatch(REFUSED);

  discord.setOverrides("round", []);
  expect((await ada.press(following, label)).text).toMatch(REFUSED);
});

test("a grant on the app, on another command or in another server makes nobody a moderator", async () => {
  const ada = discord.addUser("Ada");
  const grant = [["user", ada.id, true]];
  discord.setOverrides("app", grant);
  discord.setOverrides("ship", grant);
  discord.setOverrides("round", grant, discord.addGuild());
  expect(await list(ada)).toMatch(REFUSED);
});

test("a grant that is kept to one channel holds in its threads and nowhere else", async () => {
  const ada = discord.addUser("Ada");
  discord.setOverrides("round", [["user", ada.id, true]]);
  discord.setOverrides("app", [
    ["channel", String(BigInt(discord.guildId) - 1n), false],
    ["channel", channel, true],
  ]);
  expect(await list(ada, discord.addThread(channel))).toMatch(LISTED);
  expect(await list(ada, discord.addChannel())).toMatch(REFUSED);
});

test("when Discord does not say who is granted the command, only those who manage the server get in", async () => {
  const ada = discord.addUser("Ada");
  discord.setOverrides("round", [["user", ada.id, true]]);
  discord.failNext(/permissions$/, 403, { code: 50001, message: "Missing Access" });
  expect(await list(mo)).toMatch(LISTED);
  expect(await list(ada)).toMatch(REFUSED);
  expect(bot.log.join("")).toContain("Could not ask Discord who is a moderator");
  expect(await list(ada)).toMatch(LISTED);
});

test("a new round's preview is one message for its moderator alone, with its picture and buttons", async () => {
  await mo.run(channel, "round create", {
    name: "*".repeat(40),
    preset: "sprint",
    entry: "tournament",
    board: "rings",
  });
  const [preview, ...rest] = mo.reads(channel);
  expect(rest).toEqual([]);
  expect(preview.onlyFor).toBe(mo.id);
  expect(preview.text).toMatch(/^Open the round \*{40}\n.*24 pellets.*until you sign\.$/s);
  expect(pngSize(preview.image.png).width).toBeGreaterThan(100);
  expect(preview.buttons).toMatchObject([{ label: PRACTICE_BUTTON }, { url: expect.stringContaining("/sign/") }]);
});

test("an attached CSV becomes the round's board", async () => {
  await open({ file: { bytes: BOARD } });
  expect((await bot.round("cup")).pellets.toSorted((a, b) => a.fuel - b.fuel)).toMatchObject([
    { x: 0, y: 5, fuel: 20 },
    { x: -6, y: 2, fuel: 40 },
  ]);
});

test("a file that is too large is refused, whatever size it is said to have", async () => {
  const bytes = Buffer.alloc(MAX_BOARD_BYTES + 1, "1");
  for (const file of [{ bytes }, { bytes, size: 10 }]) {
    expect((await mo.run(channel, "round create", { name: "Cup", file })).text).toContain("larger than 4 MB");
  }
  expect(discord.requests.filter(({ line }) => line.includes("attachments"))).toHaveLength(1);
});

test("a file that is not on Discord's hosts is not fetched, and neither is a player's", async () => {
  const elsewhere = await startDiscordServer();
  const file = { bytes: BOARD, url: `${elsewhere.apiUrl}/board.csv` };
  const { text } = await mo.run(channel, "round create", { name: "Cup", file }).finally(elsewhere.close);
  expect(text).toContain("could not be downloaded");
  await discord.addUser("Ada").run(channel, "round create", { name: "Cup", file: { bytes: BOARD } });
  expect([...elsewhere.requests, ...discord.requests].filter(({ line }) => line.includes("board.csv"))).toEqual([]);
});

test("a moderator's lines on the card show as typed and ping nobody", async () => {
  const words = "@everyone <@&1> look\n# Big\n> quote\n- **item**\n1. [prize](https://a.b)\n```\ndiscord.gg/x";
  await mo.run(channel, "round announce", { text: words });
  const card = await eventually(() => discord.messages(channel)[0]);
  expect(card.text).toContain(`\n${words}\n`);
  expect(card.styles.filter(({ text }) => words.includes(text))).toEqual([]);
  expect(card).toMatchObject({ pings: [], previews: [] });
});
