import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { linkIn } from "../support/bot.js";
import { describeInBrowser, expectAccessible, expectToFit, sees, tap } from "../support/browser.js";
import { adaAfter, csv, lockedOutputs, skipTo } from "../support/rounds.js";
import { ADA, signingSuite } from "./signing-suite.js";

/** Takes four transactions to deploy. */
const BOARD = csv(...Array.from({ length: 90 }, (_, index) => `5,${index % 45},3`));

const bar = (page: Page) => page.getByRole("progressbar").evaluate(({ value, max }) => [value, max]);

describeInBrowser("the signing page with a moderator's series of transactions", (newPage) => {
  const suite = signingSuite(newPage);
  const deploy = (name: string) =>
    suite.arrive(`/round create name:${name} pot:100`, { lovelace: 500n * ADA, isModerator: true, file: BOARD });

  test("a deployment goes on by itself, survives a decline and a reload, and is paid once", async () => {
    const { page, wallet, extension, posts } = await deploy("friday");
    await sees(page, "About 4 transactions to sign");
    const estimate = adaAfter(
      `pay ${await page.getByRole("row", { name: "You pay" }).getByRole("cell").innerText()}`,
      "pay",
    );
    await expectToFit(page, "series-open");

    extension.pass("signTx");
    extension.failOnce("signTx", 2);
    await tap(page, "Sign with Comet");
    await sees(page.getByRole("alert"), "This transaction was not sent. Those before it still count");
    await sees(page, "1 of about 4 transactions sent");
    await sees(page, "Estimated cost of the rest");
    await expectToFit(page, "series-declined");

    extension.pass("signTx");
    extension.hold("signTx");
    await tap(page, "Try again with Comet");
    await sees(page, "Transaction 3 of about 4");
    await sees(page, "Exact cost of this transaction");
    await expect.poll(() => extension.count("signTx")).toBe(4);
    expect(await bar(page)).toEqual([2, 4]);
    await expectAccessible(page, "series-signing");

    await page.reload();
    await sees(page, "2 of about 4 transactions sent");
    await expectToFit(page, "series-reloaded");
    await tap(page, "Continue with Comet");
    await sees(page, "All 4 transactions sent");
    await suite.confirm(page);
    await expectToFit(page, "series-done");

    expect(posts.filter((route) => route === "submit")).toHaveLength(4);
    expect(extension.count("enable")).toBe(3);
    expect(await suite.bot.round("friday")).toMatchObject({ potLovelace: "100000000", pellets: { length: 90 } });
    expect(Number(500n * ADA - (await wallet.balance())) / 1e6 / estimate).toBeCloseTo(1, 1);
  });

  test("a pause drops what the wallet is asking, or waits for what is on its way", async () => {
    const { page, extension, posts } = await deploy("paused");
    const approve = extension.hold("signTx");
    await tap(page, "Sign with Comet");
    await sees(page, "Approve it in Comet");
    await tap(page, "Pause");
    await sees(page.getByRole("alert"), "If your wallet is still asking, decline there");
    approve();

    const submit = new Promise((resolve) => page.route("**/submit", resolve, { times: 1 }));
    await tap(page, "Continue with Comet");
    const onItsWay = await submit;
    await tap(page, "Pause");
    await sees(page, "Pausing…");
    await onItsWay.continue();
    await sees(page.getByRole("alert"), "Paused");
    await sees(page, "1 of about 4 transactions sent");
    await expectToFit(page, "series-paused");
    expect(posts).toEqual(["build", "build", "submit"]);

    await tap(page, "Continue with Comet");
    await suite.confirm(page);
  });

  test("a transaction whose answer is lost counts as signed once the count has risen", async () => {
    const { page, extension, posts } = await deploy("lost");
    await page.route("**/submit", (route) => route.fetch().then(() => route.abort()), { times: 1 });
    await tap(page, "Sign with Comet");
    await suite.confirm(page);
    expect(posts.filter((route) => route === "submit")).toHaveLength(4);
    expect(extension.count("signTx")).toBe(4);
  });

  test("a later transaction that never arrived is sent again with the same signature", async () => {
    const { page, extension } = await deploy("resent");
    let submits = 0;
    await page.route("**/submit", (route) => (++submits === 2 ? route.abort() : route.continue()));
    await tap(page, "Sign with Comet");
    await suite.confirm(page);
    expect([submits, extension.count("signTx")]).toEqual([5, 4]);
  });

  test("the practice wallet opens a round and closes it, with one tap each", async () => {
    const page = await newPage();
    const moderator = suite.bot.moderator("Mo", "brief");
    await page.goto(linkIn(await moderator.say("/round create name:brief pot:100 lasts:1h", BOARD)));
    await tap(page, "Sign with Practice wallet");
    await suite.confirm(page);
    await skipTo(suite.bot, "brief", "endMs", 1);
    await page.goto(linkIn(await moderator.say("/round close")));
    await tap(page, "Sign with Practice wallet");
    await suite.confirm(page);
    expect(await lockedOutputs(suite.bot, "brief")).toEqual({ pot: 0, pellets: 0, vault: 0 });
  });
});
