import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { PRACTICE_BUTTON, startTestBot, type TestBot } from "../support/bot.js";
import {
  DESKTOP,
  describeInBrowser,
  eventually,
  expectAccessible,
  expectToFit,
  sees,
  tap,
} from "../support/browser.js";
import { add, box, latestReply, messages, sign, type } from "./playground-actions.js";

describeInBrowser("the playground", (newPage) => {
  let bot: TestBot;
  let channels = 0;
  beforeAll(async () => {
    bot = await startTestBot();
  });
  afterAll(() => bot.stop());

  async function openInNewChannel(url = bot.playgroundUrl) {
    const page = await newPage({ viewport: DESKTOP });
    const channel = `room ${++channels}`;
    await page.goto(url);
    await add(page, "channel", channel);
    await sees(page, "Race to Asteria");
    return { page, channel };
  }

  test("a newcomer wins a game by following the page, clicking and typing", async () => {
    // A bot of its own, or Alice's reminders would follow her into the other tests.
    const [page, fresh] = await Promise.all([newPage(), startTestBot()]);
    onTestFinished(fresh.stop);
    await page.goto(fresh.playgroundUrl);
    await sees(page.getByRole("heading"), "#general");
    await sees(page, "Race to Asteria");
    await expectAccessible(page, "play-welcome");

    await tap(page, "Start with /ship create 10 5");
    await sees(page, `Now press “${PRACTICE_BUTTON}”`);
    await expectToFit(page, "play-offer");
    await sign(page, /^Create a ship/, /joined at \(10, 5\)/);
    await tap(page, "/ship move 5 -2");
    await sign(page, /^Move SHIP0/, /moved from \(10, 5\) to \(5, -2\)/);
    await sees(page, "Action 3 of 5");
    await messages(page)
      .getByAltText(/Alice flew from \(10, 5\) to \(5, -2\)/)
      .evaluate((image) => image.decode());
    await expectAccessible(page, "play-moved");

    await type(page, "/ship gather");
    await sees(latestReply(page), /^Skip ahead/);
    await expectToFit(page, "play-not-ready");
    await tap(latestReply(page), /^Skip ahead/);
    await sees(messages(page), /SHIP0 in genesis can move. It is at \(5, -2\)/);
    await sees(page, `Now press “${PRACTICE_BUTTON}”`);
    await expectToFit(page, "play-reminded");
    await sign(page, /^Gather 12 fuel/, /gathered 12 fuel/);
    await sees(page, "Action 4 of 5");
    await type(page, "/ship move 0 0");
    await sign(page, /^Move SHIP0 to Asteria/, /moved from \(5, -2\) to Asteria/);
    await tap(page, "/ship mine");
    await sign(page, /^Mine Asteria/, /mined Asteria and won 251.5 ADA/);
    await sees(page, "You won! Race again on autopilot");
    await expectToFit(page, "play-won");

    await tap(page, "Alice · Menu");
    await sees(page, "Skip time");
    await expectAccessible(page, "play-menu");
    await tap(page, "Bob");
    await sees(page, "Action 1 of 5");
  });

  test("two players share the posts, keep their own private replies across a reload, and stay text", async () => {
    const { page } = await openInNewChannel(bot.playgroundUrl.replace("127.0.0.1", "localhost"));
    await type(page, "/wallet show");
    await sees(messages(page), "Only Alice can see this");

    await add(page, "player", "@everyone <b>");
    await type(page, "<b>hello");
    await sees(messages(page), "Only @everyone <b> can see this");
    await type(page, "/ship create -10 5");
    await sign(page, /^Create a ship/, /@everyone <b> \(SHIP\d+\) joined/);
    expect(await messages(page).innerText()).not.toContain("Alice");
    expect(await page.locator("b").count()).toBe(0);
    await expectToFit(page, "play-two-players");

    await page.reload();
    await sees(messages(page), "<b>hello");
    await tap(page, "Alice");
    await sees(messages(page), "Only Alice can see this");
    await sees(messages(page), /@everyone <b> \(SHIP\d+\) joined/);
    expect(await messages(page).innerText()).not.toContain("hello");
    await messages(page)
      .getByAltText(/^Map of genesis/)
      .evaluate((image) => image.decode());
  });

  test("on autopilot the tutorial offers no move, and on a phone no cell or date is broken", async () => {
    const { page } = await openInNewChannel();
    await add(page, "player", "Flown");
    await type(page, "/autopilot on x:10 y:5");
    await sign(page, /^Create a ship/, /Autopilot is on for/);
    await sees(page.locator(".next"), "/autopilot status");
    expect(await page.getByText("/ship move 5 -2").count()).toBe(0);

    const pieces = messages(page).getByText("(10, 5)", { exact: true }).or(messages(page).locator(".text time"));
    expect(await pieces.count()).toBeGreaterThan(2);
    for (let width = 320; width <= 400; width += 20) {
      await page.setViewportSize({ width, height: 700 });
      const lines = await pieces.evaluateAll((all) => all.map((one) => one.getClientRects().length));
      expect(new Set(lines)).toEqual(new Set([1]));
    }
  });

  test("a direct message shows to its player alone", async () => {
    const { page } = await openInNewChannel();
    await add(page, "player", "Owner");
    const { game } = bot;
    const wallet = { key: "ab".repeat(28), address: "addr_test1shared" };
    for (const name of ["Owner", "Second"]) {
      const speaker = { platform: "playground", userId: name, displayName: name, channelId: "elsewhere" };
      game.wallets.claim(game.players.meet(speaker).account, wallet);
    }
    await sees(messages(page), "Direct message to Owner");
    await sees(messages(page), "Yes, Second is me");
    await tap(page, "Bob");
    await sees(page, "Race to Asteria");
  });

  test("the header links to the live map of the channel's round, on the public listener", async () => {
    const { page } = await openInNewChannel();
    const [map] = await Promise.all([
      page.context().waitForEvent("page"),
      page.getByRole("link", { name: "Map" }).click(),
    ]);
    await map.getByRole("heading", { name: "genesis" }).waitFor();
    expect(map.url()).toBe(`${bot.url}/rounds/genesis`);
  });

  test("a replay plays in the timeline, and a long row of buttons wraps", async () => {
    await bot.user("Flyer", "elsewhere").play("/ship create 0 12");
    const { page } = await openInNewChannel();
    await add(page, "player", "Flyer");
    await type(page, "/replay");
    const replay = messages(page).locator('img[src$=".gif"]');
    const [shown, natural] = await replay.evaluate(async (image) => {
      await image.decode();
      return [image.width / image.height, image.naturalWidth / image.naturalHeight];
    });
    expect(shown).toBeCloseTo(natural, 1);
    await expectToFit(page, "play-replay");
    await type(page, "/ship status");
    await sees(messages(page), "Only Flyer can see this");
    expect(await latestReply(page).locator(".buttons > *").count()).toBeGreaterThan(2);
    await expectToFit(page, "play-buttons");
  });

  test("skipping time moves the chain's clock", async () => {
    const { page } = await openInNewChannel();
    const chainSeconds = async () => (await bot.blockfrost("/blocks/latest")).body.time;
    const before = await chainSeconds();
    await tap(page, "Skip 1 h");
    await sees(messages(page), "Skipped 1 h ahead.");
    expect(await chainSeconds()).toBeGreaterThanOrEqual(before + 3600);
  });

  test("the box suggests commands, completes them, and recalls past lines", async () => {
    const { page } = await openInNewChannel();
    await type(page, "/rules");
    await type(page, "/help");
    await tap(messages(page), "/ship move x y");
    expect(await box(page).inputValue()).toBe("/ship move ");

    await box(page).fill("/ship");
    await sees(page.getByRole("option"), "/ship gather [amount]");
    await expectAccessible(page, "play-suggestions");
    for (const [start, keys, result] of [
      ["/ship", ["ArrowDown", "Enter"], "/ship create "],
      ["/gat", ["Tab"], "/ship gather "],
      ["", ["ArrowUp"], "/help"],
      ["", ["ArrowUp", "ArrowUp", "ArrowUp"], "/rules"],
      ["/ship move 1", ["ArrowUp", "ArrowDown"], "/ship move 1"],
    ]) {
      await box(page).fill(start);
      for (const key of keys) await box(page).press(key);
      expect(await box(page).inputValue()).toBe(result);
    }
  });

  test("a new post leaves a reader who has scrolled up in place", async () => {
    const { page, channel } = await openInNewChannel();
    const other = bot.user("Other", channel);
    for (let post = 0; post < 3; post++) await other.say("/board");
    await eventually(page, () => messages(page).getByRole("listitem").count()).toBe(3);
    await messages(page).evaluate((list) => list.scrollTo(0, 100));
    await other.say("/board");
    await sees(page, "New messages");
    expect(await messages(page).evaluate((list) => list.scrollTop)).toBe(100);
    await tap(page, /New messages/);
    const pxBelow = await messages(page).evaluate((list) => list.scrollHeight - list.scrollTop - list.clientHeight);
    expect(pxBelow).toBeLessThan(2);
  });

  test("it says when the bot is down, keeps its lines meanwhile, and drops them after a reset", async () => {
    const { page } = await openInNewChannel();
    await type(page, "/wallet show");
    await sees(messages(page), "Only Alice can see this");
    await page.context().setOffline(true);
    await sees(page.getByRole("alert"), "The bot is not answering");
    await page.context().setOffline(false);
    await eventually(page, () => page.getByRole("alert").isVisible()).toBe(false);
    await sees(messages(page), "Only Alice can see this");

    const env = { LOCAL_PORT: new URL(bot.playgroundUrl).port };
    await bot.stop();
    await type(page, "/board");
    await sees(messages(page), "No answer came from the bot");
    await sees(page.getByRole("alert"), "The bot is not answering");
    await expectToFit(page, "play-down");
    bot = await startTestBot({ env });
    await sees(messages(page), "The bot's data was reset");
    await sees(page, "Race to Asteria");
    expect(await messages(page).innerText()).not.toContain("/wallet show");
    await expectToFit(page, "play-reset");
  });
});
