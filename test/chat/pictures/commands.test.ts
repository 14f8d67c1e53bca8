import { GifReader } from "omggif";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { PRACTICE_BUTTON, startTestBot, type TestBot } from "../../support/bot.js";
import { type DiscordServer, startDiscordServer } from "../../support/discord/server.js";
import { startTelegramServer, type TelegramServer } from "../../support/telegram/server.js";

let discord: DiscordServer;
let telegram: TelegramServer;
let bot: TestBot;
let beforeAnyShip: string;

const labels = ({ buttons }) => buttons.map(({ label }) => label);

beforeAll(async () => {
  [discord, telegram] = [await startDiscordServer(), await startTelegramServer()];
  bot = await startTestBot({ env: { ...discord.env, ...telegram.env } });
  beforeAnyShip = (await bot.user("小明").say("/replay")).text;
  const pilot = bot.user("小明");
  await pilot.press(await pilot.say("/ship create 10 5"), PRACTICE_BUTTON);
  await vi.waitUntil(async () => (await bot.messages()).some(({ text }) => text.includes("joined at")), 30_000);
});

afterAll(async () => {
  await bot.stop();
  await Promise.all([discord.close(), telegram.close()]);
  expect([...discord.violations, ...telegram.violations]).toEqual([]);
  expect(bot.log.filter((line) => JSON.parse(line).level >= 50)).toEqual([]);
});

describe("/board", () => {
  test("goes from the whole board to my ship, in and out, into text and back, by buttons alone", async () => {
    const pilot = bot.user("小明");
    const whole = await pilot.say("/board");
    expect(whole.buttons).toContainEqual({ label: "Live map", url: `${bot.url}/rounds/genesis` });
    const mine = await pilot.press(whole, "Around my ship");
    expect(mine.text).toContain("Around SHIP0 at (10, 5), 10 cells each way: zoom 2 of 4.");
    const closest = await pilot.press(await pilot.press(mine, "Zoom in"), "Zoom in");
    expect(closest.text).toContain("3 cells each way: zoom 4 of 4.");
    expect(labels(closest)).not.toContain("Zoom in");

    const description = await pilot.press(await pilot.press(closest, "Zoom out"), "As text");
    expect(description.imageUrl).toBeUndefined();
    expect(description.text).toContain("zoom 3 of 4.\n小明 in SHIP0 has 30 of 30 fuel, enough for 30 steps.");
    expect(description.text).toContain("Asteria is 15 steps away, 10 left and 5 down, at (0, 0).");
    const again = await pilot.press(await pilot.press(description, "Whole board"), "As a picture");
    expect([again.text, again.imageAlt]).toEqual([whole.text, whole.imageAlt]);
  });

  test("keeps to the ship in the post when somebody else zooms, and tells them how to get their own", async () => {
    const post = await bot.user("小明").say("/board me");
    const other = bot.user("bo");
    expect(post.imageAlt).toContain("小明 is at (10, 5) with 30 fuel.");
    expect((await other.press(post, "Zoom out")).text).toContain("Around SHIP0 at (10, 5)");
    expect((await other.press(post, "Around my ship")).text).toMatch(/^You have no ship in this round/);
  });

  test.each([
    ["banana", /^I cannot find banana on the board\.\nCentre it on me, /],
    ["SHIP7", /^That ship is not on the map\./],
    ["me round:nowhere text", /nowhere/],
  ])("%s says what is wrong", async (rest, words) => {
    const reply = await bot.user("bo").say(`/board ${rest}`);
    expect([reply.text, reply.imageUrl]).toEqual([expect.stringMatching(words), undefined]);
  });

  test("takes its options on Discord and on Telegram", async () => {
    const options = { centre: "5 -2", zoom: 3, format: "text" };
    const onDiscord = await discord.addUser("Dee").run(discord.addChannel(), "board", options);
    const onTelegram = await telegram.addUser("Tom").say(telegram.addGroup(), "/board text 5 −2 zoom:3");
    for (const { text, image } of [onDiscord, onTelegram]) {
      expect(text).toContain("Around (5, -2), 5 cells each way");
      expect(text).toContain("120 fuel, on this cell.");
      expect(image).toBeUndefined();
    }
  });
});

describe("/replay", () => {
  test("has nothing to show before the first ship", () => {
    expect(beforeAnyShip).toBe("No ship has joined genesis, so there is nothing to replay.");
  });

  test("is the same GIF in the playground, on Discord and on Telegram", async () => {
    const reply = await bot.user("bo").say("/replay");
    expect(reply.text).toBe("Replay of genesis: 1 ship, 0 moves and no win.");
    const response = await fetch(reply.imageUrl ?? "");
    const gif = Buffer.from(await response.arrayBuffer());
    expect([response.headers.get("content-type"), new GifReader(gif).numFrames()]).toEqual(["image/gif", 3]);
    expect((await bot.messages()).at(-1)?.imageUrl).toBe(reply.imageUrl);

    const onDiscord = await discord.addUser("Dee").run(discord.addChannel(), "replay");
    expect([onDiscord.image.png.equals(gif), onDiscord.image.alt]).toEqual([true, reply.imageAlt]);
    expect(JSON.stringify(discord.requests.at(-1).body.attachments)).toContain('"filename":"replay.gif"');
    expect((await telegram.addUser("Tom").say(telegram.addGroup(), "/replay")).image.gif.equals(gif)).toBe(true);
  });
});
