import { build } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { PACKAGE_ROOT } from "../../src/files/package-files.js";
import { startTestBot } from "../support/bot.js";
import { describeInBrowser } from "../support/browser.js";
import { TestWallet } from "../support/wallet.js";
import { apiKeyOf, funded } from "./support.js";

describeInBrowser("the client in a page", (newPage) => {
  test("a bundle of the package logs in with a CIP-30 wallet, creates a ship and plans its route", async () => {
    const bot = await startTestBot();
    onTestFinished(bot.stop);
    const wallet = new TestWallet(`${bot.playgroundUrl}/blockfrost`);
    await funded(bot, wallet.address);
    const contents = `import { AsteriaClient, planRoute } from "asteria-bot";
      globalThis.fly = async (apiKey) => {
        const client = new AsteriaClient({ url: location.origin, apiKey });
        await client.login({ getChangeAddress, getUtxos, signData, signTx });
        const { events } = await client.act("genesis", { type: "create", x: 10, y: 5 });
        const round = await client.round("genesis");
        return [events[0].ship, planRoute(round, round.ships[0], await client.status()).actions.at(-1)];
      };`;
    const { outputFiles } = await build({ stdin: { contents, resolveDir: PACKAGE_ROOT }, bundle: true, write: false });

    const page = await newPage();
    // Another developer's page, which the bot's own security policy does not cover.
    await page.route(`${bot.url}/app`, (route) =>
      route.fulfill({ contentType: "text/html", body: "<title>App</title>" }),
    );
    await page.goto(`${bot.url}/app`);
    for (const method of ["getChangeAddress", "getUtxos", "signData", "signTx"]) {
      await page.exposeFunction(method, wallet[method].bind(wallet));
    }
    await page.addScriptTag({ content: outputFiles[0].text });
    expect(await page.evaluate((key) => fly(key), apiKeyOf(bot))).toEqual(["SHIP0", { type: "mine", ship: "SHIP0" }]);
  });
});
