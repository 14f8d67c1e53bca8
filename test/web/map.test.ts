import type { BrowserContextOptions } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { COLOURS } from "../../src/render/picture-dimensions.js";
import { startTestBot, type TestBot } from "../support/bot.js";
import {
  DESKTOP,
  describeInBrowser,
  eventually,
  expectAccessible,
  expectToFit,
  sees,
  tap,
} from "../support/browser.js";
import { sign, skipTo } from "../support/rounds.js";
import {
  amendState,
  crowdedBoard,
  details,
  map,
  pixels,
  pointOf,
  rows,
  rowTexts,
  swipe,
  touch,
  visibleCells,
} from "./map-actions.js";
import { skipSecond } from "./page-clock.js";

const PRIZE = `${"ab".repeat(28)},${Buffer.from("<b>GEM").toString("hex")},1200`;
const BOARD = Buffer.from(
  ["fuel,x,y,prize_policy,prize_name,prize_amount", "120,5,-2,,,", `40,-8,6,${PRIZE}`, "15,-8,6,,,", "60,9,9,,,"].join(
    "\n",
  ),
);

function expectNear(value: number, wanted: number, within: number) {
  expect(Math.abs(value - wanted), `${value} against ${wanted}`).toBeLessThanOrEqual(within);
}

describeInBrowser("the live map", (newPage) => {
  let bot: TestBot;
  /** `race` stays as it is here: SHIP0 flies to the pellet at (5, -2), and SHIP1 and SHIP2 share (-6, -9). */
  beforeAll(async () => {
    bot = await startTestBot({ env: { DEVNET_BLOCK_MS: "600000" } });
    await sign(bot, bot.moderator("Mo", "race"), "/round create name:<i>Race preset:classic pot:100 lasts:30d", BOARD);
    await skipTo(bot, "i-race", "startMs", 1);
    const [maya, ...others] = ["Maya", "Noor", "Omar"].map((name) => bot.user(name, "race"));
    await sign(bot, maya, "/ship create 10 5");
    for (const other of others) await sign(bot, other, "/ship create -6 -9");
    await bot.skip(3600);
    await sign(bot, maya, "/ship move 5 -2");
  });
  afterAll(() => bot.stop());

  async function open(path = "i-race", options: BrowserContextOptions = { hasTouch: true }) {
    const page = await newPage(options);
    await page.goto(`${bot.url}/rounds/${path}`);
    await sees(page, "Live");
    return page;
  }

  test("it shows the round, and a tap tells of a ship, of pellets with a prize, and of Asteria", async () => {
    const page = await open();
    expect(await page.getByRole("heading", { level: 1 }).innerText()).toBe("<i>Race");
    expect(await page.getByRole("banner").innerText()).toMatch(/play money\s+POT\s+109 ADA\s+ENDS IN\s+29 days 22 h/);
    expect(await rowTexts(page)).toEqual([
      "1 SHIP0 7 steps 18 fuel In flight",
      "2 SHIP1 15 steps 30 fuel",
      "3 SHIP2 15 steps 30 fuel",
    ]);
    for (const colour of ["gold", "fuel", "prize", "ship", "action"])
      await pixels(page, COLOURS[colour]).toBeGreaterThan(9);
    await expectAccessible(page, "map-running");

    await touch(page, 5, -2);
    await sees(details(page), /In flight from \(10, 5\). Ready in \d+\smin/);
    expect(await details(page).innerText()).toMatch(
      /18 of 30 fuel.*ALSO ON THIS CELL\s+120 fuel.*60 at \(9, 9\) · 15 steps/s,
    );
    await expectAccessible(page, "map-ship");

    await touch(page, -8, 6);
    await sees(details(page), "Prize: 1,200 <b>GEM");
    expect(
      (
        await details(page)
          .getByText(/^\d+ fuel$/)
          .allInnerTexts()
      ).sort(),
    ).toEqual(["15 fuel", "40 fuel"]);
    await expectToFit(page, "map-prize");
    await touch(page, 0, 0);
    await sees(details(page), "The pot holds 109 ADA. The next ship to mine takes up to 54.5 ADA.");
    await touch(page, 8, -9);
    await eventually(page, () => details(page).count()).toBe(0);

    await touch(page, -6, -9);
    await tap(details(page), "SHIP2");
    await sees(details(page), "Place 3 of 3");
    expect(page.url()).toMatch(/#SHIP2$/);
    await tap(page, "Close the details");
    const replay = await page.getByRole("link", { name: "Replay" }).getAttribute("href");
    expect((await fetch(bot.url + replay)).headers.get("content-type")).toBe("image/gif");
    expect(await page.locator("b, i").count()).toBe(0);
    expect(await page.content()).not.toMatch(/Maya|Noor|Omar|addr_/);
  });

  test("a finger drags it and two fingers zoom it around their middle, without choosing anything", async () => {
    const page = await open();
    const start = await visibleCells(page);
    const ship = await pointOf(page, 5, -2);
    await swipe(page, { from: [ship.x, ship.y], to: [ship.x - 90, ship.y - 45] });
    const dragged = await visibleCells(page);
    expectNear(dragged.x, start.x + start.across / 4, 1);
    expectNear(dragged.y, start.y - start.across / 8, 1);

    const { x, y } = await pointOf(page, 5, -2);
    await swipe(page, { from: [x - 30, y], to: [x - 90, y] }, { from: [x + 30, y], to: [x + 90, y] });
    expectNear((await visibleCells(page)).across, start.across / 3, 1);
    expect(await details(page).count()).toBe(0);
    expect(await page.evaluate(() => visualViewport.scale)).toBe(1);
    await page.touchscreen.tap(x, y);
    await sees(details(page), "SHIP0");

    await tap(page, "Show the whole round");
    expect(await visibleCells(page)).toEqual(start);
  });

  test("a mouse drags it, and the wheel and the buttons zoom it", async () => {
    const page = await open("i-race", { viewport: DESKTOP });
    const start = await visibleCells(page);
    const [from, to] = [await pointOf(page, 9, 9), await pointOf(page, 3, 5)];
    await page.mouse.move(from.x, from.y);
    await page.mouse.down();
    await page.mouse.move(to.x, to.y, { steps: 3 });
    await page.mouse.up();
    expectNear((await visibleCells(page)).x, start.x + 6, 1);

    await page.mouse.wheel(0, 300);
    await eventually(page, async () => (await visibleCells(page)).across).toBeGreaterThan(start.across);
    expectNear((await visibleCells(page)).across, 2 * start.across, 2);
    await page.mouse.click(to.x, to.y);
    await sees(details(page), "(9, 9) · 18 steps from Asteria");
    await tap(page, "Zoom in");
    expectNear((await visibleCells(page)).across, start.across, 1);
    await tap(page, "Zoom out");
    expectNear((await visibleCells(page)).across, 2 * start.across, 2);
  });

  test("the keyboard alone finds a ship from the leaderboard, moves the map and opens what is in the middle", async () => {
    const page = await open();
    const focused = () => page.evaluate(() => document.activeElement.textContent);
    const press = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    // Past the map, its three buttons, the replay and the first row.
    await press(...Array(7).fill("Tab"), "Enter");
    expect(await focused()).toBe("SHIP1");
    const found = await visibleCells(page);
    expect(found).toMatchObject({ x: -6, y: -9 });
    await press("Escape");
    expect(await focused()).toMatch(/^2 SHIP1/);

    await map(page).focus();
    await press("ArrowUp", "ArrowUp", "ArrowRight", "-");
    const moved = await visibleCells(page);
    expectNear(moved.x, -6 + found.across / 4, 1);
    expectNear(moved.y, -9 + found.across / 2, 1);
    expectNear(moved.across, 2 * found.across, 2);
    await press("Enter");
    expect(await focused()).toBe("Asteria");
  });

  test.each([
    ["no-preference", false],
    ["reduce", true],
  ])("with the motion setting %s, that a zoom is over within a frame is %s", async (reducedMotion, isOver) => {
    const page = await open("i-race", { reducedMotion });
    await visibleCells(page);
    const atOnce = await page.getByRole("button", { name: "Zoom out" }).evaluate(async (button) => {
      const [running, stillMs] = [performance.now, performance.now()];
      performance.now = () => stillMs;
      const before = document.getElementById("map-visible-cells").textContent;
      button.click();
      await new Promise(requestAnimationFrame);
      performance.now = running;
      return document.getElementById("map-visible-cells").textContent !== before;
    });
    expect(atOnce).toBe(isOver);
  });

  test("it says when it is offline, when the bot's view is old and when scripts are unverified", async () => {
    const page = await open();
    await page.context().setOffline(true);
    await sees(page.getByRole("status"), "No connection to the bot, so the map is not updating");
    expect(await rows(page).count()).toBe(3);
    await expectToFit(page, "map-offline");
    await page.context().setOffline(false);
    await sees(page, "Live");

    await amendState(page, { staleMs: 7 * 60_000, verified: false, money: "real" });
    await sees(page.getByRole("status"), "last read this round from the chain 7 min ago");
    await sees(page, "Its admin can take the pot at any time");
    await sees(page, "Mainnet · real ADA");
    expect(await page.getByText("Live", { exact: true }).count()).toBe(0);
    await expectAccessible(page, "map-warnings");
  });

  test("while nothing changes it asks only for the state, and while hidden for nothing", async () => {
    const page = await open();
    await page.evaluate(() => {
      const ask = fetch;
      window.asked = [];
      window.fetch = (path, init) => window.asked.push(path.split("/").pop()) && ask(path, init);
    });
    const asked = () => page.evaluate(() => window.asked);
    await eventually(page, async () => (await asked()).length).toBeGreaterThan(2);
    expect(new Set(await asked())).toEqual(new Set(["state"]));

    await page.evaluate(() => {
      Object.defineProperty(document, "hidden", { value: true, configurable: true });
      window.asked = [];
    });
    for (let second = 0; second < 10; second++) await skipSecond(page);
    expect(await asked()).toEqual([]);
    await page.evaluate(() => delete document.hidden);
    await eventually(page, asked).toContain("state");
  });

  test("among 1,000 ships and 10,000 pellets, ships that are absurdly far off spoil nothing and can be found", async () => {
    const { pellets, ships, cells } = crowdedBoard();
    const page = await newPage({ viewport: DESKTOP });
    await page.route("**/pellets", (route) => route.fulfill({ json: { pellets } }));
    await page.route("**/ships", (route) => route.fulfill({ json: { wins: [], ships } }));
    await page.goto(`${bot.url}/rounds/i-race`);
    await eventually(page, () => rows(page).count()).toBe(50);
    expect((await visibleCells(page)).across).toBeLessThan(500);
    await expectToFit(page, "map-crowd");
    await tap(page, "Show more (950 left)");
    expect(await rows(page).count()).toBe(100);
    await tap(page, /^51 SHIP50 /);
    expect(await visibleCells(page)).toMatchObject(cells[50]);
    await expectToFit(page, "map-crowd-close");

    await page.getByRole("searchbox").fill("998");
    await tap(page, /SHIP998/);
    expect(await visibleCells(page)).toMatchObject({ x: 4_000_000, y: -25 });
    await expectToFit(page, "map-far");
    await page.goto(`${bot.url}/rounds/i-race#ship999`);
    await sees(details(page), "(-8000000000000000, 8000000000000000)");
    await expectToFit(page, "map-farthest");
  });

  test("one open page follows a round from before it exists, through a win, until it is closed", async () => {
    const page = await newPage({ reducedMotion: "no-preference" });
    const [moderator, pilot] = [bot.moderator("Mo", "life"), bot.user("Pia", "life")];
    expect((await page.goto(`${bot.url}/rounds/life/#SHIP0`)).status()).toBe(404);
    await sees(page, "No such round");
    await expectAccessible(page, "map-unknown");
    // Shows that this check can fail.
    await page.evaluate(() => document.querySelector("header").append(document.createElement("button")));
    await expect(expectAccessible(page, "spoilt")).rejects.toMatchObject({
      actual: expect.arrayContaining([expect.stringMatching(/^button-name/)]),
    });
    await page.reload();

    await sign(bot, moderator, "/round create name:Life preset:classic pot:50 starts:1h lasts:3h");
    await sees(page, "Starts in");
    await sees(details(page), "This ship is not on the board.");
    await expectToFit(page, "map-upcoming");
    await sign(bot, pilot, "/ship create 10 0");
    await sees(details(page), "Waiting for the start.");
    await skipTo(bot, "life", "startMs", 1);
    await sees(details(page), "Ready to move.");

    await sign(bot, pilot, "/ship move 0 0");
    await sees(details(page), "In flight from (10, 0)");
    await expectToFit(page, "map-landing");
    await bot.skip(3600);
    await sign(bot, pilot, "/ship mine");
    await sees(details(page), "Mined Asteria and won 26.5 ADA.");
    await tap(page, "Close the details");
    expect(await rowTexts(page)).toEqual(["1 SHIP0 Mined 26.5 ADA"]);

    await skipTo(bot, "life", "endMs", 1);
    await sees(page, "Ended");
    await expectToFit(page, "map-ended");
    await sign(bot, moderator, "/round close");
    await sees(page, "Closed");
    await pixels(page, COLOURS.fuel).toBe(0);
    await expectToFit(page, "map-closed");
  });
});
