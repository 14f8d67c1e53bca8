import type { Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { MAX_BOARD_BYTES } from "../../src/game/csv/board-csv.js";
import { PRACTICE_BUTTON, startTestBot, type TestBot } from "../support/bot.js";
import { describeInBrowser, expectAccessible, expectToFit, sees, tap } from "../support/browser.js";
import { add, box, messages, type } from "./playground-actions.js";

const moderatorSwitch = (page: Page) => page.getByRole("switch", { name: "Moderator" });

async function attach(page: Page, name: string, buffer: Buffer) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), tap(page, "Attach a CSV file")]);
  await chooser.setFiles({ name, mimeType: "text/csv", buffer });
}

async function suggestions(page: Page) {
  await expect
    .poll(async () => {
      await box(page).fill("/");
      return page.getByRole("option").count();
    })
    .toBeGreaterThan(0);
  return (await page.getByRole("option").allInnerTexts()).join("\n");
}

async function becomeModerator(page: Page) {
  await tap(page, "Alice · Menu");
  await moderatorSwitch(page).check();
  await expectToFit(page, "play-moderator-menu");
  await tap(page, "Alice · Menu");
}

describeInBrowser("a moderator in the playground", (newPage) => {
  let bot: TestBot;
  beforeAll(async () => {
    bot = await startTestBot();
  });
  afterAll(() => bot.stop());

  async function openIn(channel: string) {
    const page = await newPage();
    await page.goto(bot.playgroundUrl);
    await tap(page, "Alice · Menu");
    await add(page, "channel", channel);
    await sees(page, "Action 1 of 5");
    return page;
  }

  test("the switch gives one player the moderators' commands, and outlasts a reload", async () => {
    const page = await openIn("switching");
    expect(await suggestions(page)).not.toContain("/round");
    expect(await page.getByRole("button", { name: "Attach" }).count()).toBe(0);
    await type(page, "/round list");
    await sees(messages(page), /moderator/i);

    await becomeModerator(page);
    await page.reload();
    expect(await suggestions(page)).toContain("/round create");
    await type(page, "/round list");
    await sees(messages(page), "This community has no round of its own");

    await tap(page, "Alice · Menu");
    await tap(page, "Bob");
    expect(await suggestions(page)).not.toContain("/round");
  });

  test("a round is created from an attached CSV file, and the tutorial for genesis is hidden", async () => {
    const page = await openIn("friday");
    await becomeModerator(page);
    await attach(page, "<b>board.csv", Buffer.from("\ufefffuel;x;y\r\n40;3;4\r\n25;-6;1\r\n", "utf16le"));
    await sees(page, "<b>board.csv");
    expect(await box(page).inputValue()).toBe("/round create name:");
    await expectAccessible(page, "play-attached");

    await type(page, "/round create name:Friday pot:50");
    await sees(messages(page), "The board has 2 pellets with 65 fuel");
    await sees(messages(page), "<b>board.csv");
    expect(await page.getByRole("button", { name: "Remove" }).count()).toBe(0);
    await tap(page, PRACTICE_BUTTON);
    await sees(messages(page).locator(".public"), "Friday");
    const { potLovelace, pellets } = await bot.round("friday");
    expect(potLovelace).toBe("50000000");
    expect(pellets.map(({ x, y, fuel }) => `${fuel} at ${x}, ${y}`).sort()).toEqual(["25 at -6, 1", "40 at 3, 4"]);
    await page.getByText("Action 1 of 5").waitFor({ state: "hidden" });
    await expectToFit(page, "play-own-round");
    await type(page, "/round unfollow");
    await sees(page, "Action 1 of 5");
  });

  test("the largest file reaches the bot, and a larger, empty or removed one is not sent", async () => {
    const page = await openIn("files");
    await becomeModerator(page);
    await attach(page, "largest.csv", Buffer.from("fuel,x,y\nlots,1,1\n".padEnd(MAX_BOARD_BYTES)));
    await sees(page, "largest.csv");
    await type(page, "/round create name:Large");
    await sees(messages(page), /Line 2.*lots/i);
    await expectToFit(page, "play-bad-file");

    await attach(page, "larger.csv", Buffer.alloc(MAX_BOARD_BYTES + 1));
    await sees(page, "That file is too large. A board has at most 4 MiB.");
    await expectToFit(page, "play-too-large");
    await attach(page, "empty.csv", Buffer.alloc(0));
    await sees(page, "That file is empty.");
    await attach(page, "wrong.csv", Buffer.from("nonsense"));
    await tap(page, "Remove");
    await type(page, "/round create name:Generated");
    await sees(messages(page), "The same board again");
  });
});
