import type { Page } from "playwright-core";
import { afterAll, afterEach, beforeAll } from "vitest";
import { linkIn, startTestBot, type TestBot } from "../support/bot.js";
import { sees } from "../support/browser.js";
import { TestWallet } from "../support/wallet.js";
import { installWallet } from "./extension.js";

export const ADA = 1_000_000n;

/** A bot for one suite. Its chain makes a block only when told to, so that a test can look at every state. */
export function signingBench(newPage: () => Promise<Page>) {
  let bot: TestBot;
  let players = 0;
  beforeAll(async () => {
    bot = await startTestBot({ env: { DEVNET_BLOCK_MS: "600000" } });
  });
  afterEach(() => bot.skip(1));
  afterAll(() => bot.stop());

  return {
    get bot() {
      return bot;
    },

    /** A new player with a wallet, who has typed the command and opened its link. */
    async arrive(command: string, { lovelace = 100n * ADA, networkId = 0, name = `Pilot ${++players}` } = {}) {
      const wallet = new TestWallet(`${bot.playgroundUrl}/blockfrost`, networkId);
      if (lovelace > 0n) await bot.fund(wallet.address, lovelace);
      const page = await newPage();
      const extension = await installWallet(page, wallet);
      const posts: string[] = [];
      page.on("request", (request) => request.method() === "POST" && posts.push(request.url().split("/").pop()));
      const user = bot.user(name);
      const link = linkIn(await user.say(command));
      await page.goto(link);
      await sees(page, "Sign with Comet");
      return { page, wallet, extension, posts, user, link };
    },

    async confirm(page: Page) {
      await sees(page, "Waiting for a block");
      await bot.skip(1);
      await sees(page, "Confirmed.");
    },
  };
}
