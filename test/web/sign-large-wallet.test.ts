import { expect, test } from "vitest";
import { linkIn } from "../support/bot.js";
import { describeInBrowser, expectToFit, sees, tap } from "../support/browser.js";
import { payManyOutputs } from "../support/many-outputs.js";
import { fundedSdkWallet } from "../support/sdk-wallet.js";
import { signingSteps, TestWallet } from "../support/wallet.js";
import { signingSuite } from "./signing-suite.js";

describeInBrowser("the signing page with a wallet of over 2,000 outputs", (newPage) => {
  const suite = signingSuite(newPage);

  test("it plays, also with its pilot token in its poorest output, and is told its whole balance", async () => {
    const { bot } = suite;
    await signingSteps(linkIn(await bot.user("Bob").say("/wallet link")), new TestWallet("")).prove();
    const wallet = await fundedSdkWallet(bot, []);
    await payManyOutputs(bot, wallet.address, 2100, 3_000_000n);
    await wallet.sync();
    const { page, open, sign } = await suite.browse(wallet, bot.user("Whale"));

    for (const [ada, words, state] of [
      [7000, "it holds 6,300 ADA and needs about 7,00", "sign-large-poor"],
      [6200, "holds 2,100 separate coins. The bot reads the most useful 2,000", "sign-too-many-outputs"],
      [3000, "Send yourself", "sign-too-large"],
    ]) {
      await open(`/tip Bob ${ada}`);
      await tap(page, "Sign with Comet");
      await sees(page.getByRole("alert"), words);
      await expectToFit(page, state);
    }

    await sign("/ship create 10 5");
    await bot.skip(1800);
    await wallet.sync();
    // From now on the bot no longer looks for the token in its own transactions.
    bot.passTime(3 * 60_000);
    await sign("/ship move 5 -2");
    await suite.confirm(page);
    expect((await bot.round()).ships).toMatchObject([{ x: 5, y: -2 }]);
  });
});
