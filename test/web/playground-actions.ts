// What a person does on the playground's page.
import type { Page } from "playwright-core";
import { PRACTICE_BUTTON } from "../support/bot.js";
import { eventually, sees, tap } from "../support/browser.js";

export const messages = (page: Page) => page.getByRole("region", { name: "Messages" });
/** Leaving out direct messages, since a reminder may come at any moment. */
export const latestReply = (page: Page) => messages(page).locator(".entry:not(.direct)").last();
export const box = (page: Page) => page.getByRole("combobox", { name: "Command" });

export async function type(page: Page, line: string) {
  await box(page).fill(line);
  await box(page).press("Enter");
}

export async function add(page: Page, what: "player" | "channel", name: string) {
  await page.getByLabel(`New ${what}'s name`).fill(name);
  await tap(page, `Add ${what}`);
}

/** Signs the offer with this title, skipping ahead first if the ship is not ready, and waits for the post. */
export async function sign(page: Page, title: RegExp, post: RegExp) {
  const latest = latestReply(page);
  const skip = latest.getByRole("button", { name: /^Skip ahead/ });
  await eventually(page, () => latest.getByText(title).or(skip).count()).toBeGreaterThan(0);
  if (await skip.isVisible()) await skip.click();
  await sees(latest, title);
  await tap(latest, PRACTICE_BUTTON);
  await sees(messages(page), post);
}
