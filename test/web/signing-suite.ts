import type { Page } from "playwright-core";
import { afterAll, afterEach, beforeAll } from "vitest";
import { call, linkIn, startTestBot, type TestBot } from "../support/bot.js";
import { eventually, sees, tap } from "../support/browser.js";
import { type Cip30Wallet, TestWallet } from "../support/wallet.js";
import { installWallet } from "./wallet-extension.js";

export const ADA = 1_000_000n;

/** A bot for one suite. Its chain makes a block only when told to, so that a test can look at every state. */
export function signingSuite(newPage: () => Promise<Page>) {
  let bot: TestBot;
  let players = 0;
  const links: string[] = [];
  beforeAll(async () => {
    bot = await startTestBot({ env: { DEVNET_BLOCK_MS: "600000" } });
  });
  afterEach(async () => {
    // Before the block, so that no turn is left over for the next test.
    for (const link of links.splice(0)) await call(`${link}/turn/leave`, {});
    await bot.skip(1);
  });
  afterAll(() => bot.stop());

  return {
    get bot() {
      return bot;
    },

    /** A new player with a wallet, who has typed the command and opened its link. */
    async arrive(
      command: string,
      { lovelace = 100n * ADA, networkId = 0, name = `Pilot ${++players}`, isModerator = false, file = undefined } = {},
    ) {
      const wallet = new TestWallet(`${bot.playgroundUrl}/blockfrost`, networkId);
      if (lovelace > 0n) await bot.fund(wallet.address, lovelace);
      const user = isModerator ? bot.moderator(name, name) : bot.user(name);
      const link = linkIn(await user.say(command, file));
      links.push(link);
      const page = await newPage();
      const extension = await installWallet(page, wallet);
      const [posts, turnPosts]: string[][] = [[], []];
      page.on("request", (request) => {
        const route = request.url().slice(link.length + 1);
        if (request.method() === "POST") (route.startsWith("turn") ? turnPosts : posts).push(route);
      });
      await page.goto(link);
      await sees(page, "Sign with Comet");
      return { page, wallet, extension, posts, turnPosts, user, link };
    },

    /** A page with this wallet installed. `open` types a command as the user, and opens its link. */
    async browse(wallet: Cip30Wallet, user: ReturnType<TestBot["user"]>) {
      const page = await newPage();
      const extension = await installWallet(page, wallet);
      async function open(command: string, file?: Uint8Array) {
        const link = linkIn(await user.say(command, file));
        links.push(link);
        await page.goto(link);
        await sees(page, /(Sign|Continue) with Comet/);
        return link;
      }
      /** Resolves once all that the command needs is sent. No block is made. */
      async function sign(command: string, file?: Uint8Array) {
        const link = await open(command, file);
        await tap(page, "Sign with Comet");
        const shown = () => page.locator(".action").innerText();
        await eventually(page, shown, command).toContain("Waiting for a block");
        return link;
      }
      return { page, extension, open, sign };
    },

    async confirm(page: Page) {
      await sees(page, "Waiting for a block");
      await bot.skip(1);
      await sees(page, "Confirmed.");
    },
  };
}
