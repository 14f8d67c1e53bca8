import { expect, test } from "vitest";
import { PRACTICE_BUTTON } from "../support/bot.js";
import { describeInBrowser, expectToFit, sees, tap } from "../support/browser.js";
import { ADA, signingBench } from "./signing.js";

const CREATE = "/ship create 10 5";

describeInBrowser("the signing page in trouble", (newPage) => {
  const bench = signingBench(newPage);

  test("a wallet on the wrong network is told so before anything is built", async () => {
    const { page, posts } = await bench.arrive(CREATE, { networkId: 1, lovelace: 0n });
    await tap(page, "Sign with Comet");
    await sees(page.getByRole("alert"), "This wallet is on the wrong network");
    await expectToFit(page, "sign-wrong-network");
    expect(posts).toEqual([]);
  });

  test("a declined signature costs nothing and can be tried again", async () => {
    const { page, extension, posts } = await bench.arrive(CREATE);
    extension.failOnce("signTx", 2);
    await tap(page, "Sign with Comet");
    await sees(page.getByRole("alert"), "You declined to sign");
    await sees(page, "Estimated cost");
    await expectToFit(page, "sign-declined");
    expect(posts).toEqual(["build"]);
    await tap(page, "Try again with Comet");
    await bench.confirm(page);
  });

  test.each([
    [CREATE, "enable", -3, "The wallet did not connect"],
    [CREATE, "signTx", 1, "This wallet cannot sign it"],
    [CREATE, "getUtxos", -2, "The wallet said: <b>locked"],
    ["/wallet link", "signData", 2, "This wallet cannot sign messages"],
    ["/wallet link", "signData", 3, "You declined to sign"],
  ])("for %s, when %s fails with code %i, the page says: %s", async (command, method, code, words) => {
    const { page, extension } = await bench.arrive(command);
    extension.failOnce(method, code, "<b>locked");
    await tap(page, "Sign with Comet");
    await sees(page.getByRole("alert"), words);
  });

  test("an empty wallet, and one with too little ADA, hear how much they need", async () => {
    const { page, wallet } = await bench.arrive(CREATE, { lovelace: 0n });
    await tap(page, "Sign with Comet");
    await sees(page.getByRole("alert"), /it holds 0 ADA and needs about [\d.]+ ADA/);
    await bench.bot.fund(wallet.address, 2n * ADA);
    await tap(page, "Try again with Comet");
    await sees(page.getByRole("alert"), /it holds 2 ADA and needs about [\d.]+ ADA/);
    await expectToFit(page, "sign-too-little");
  });

  test("a changed account is enabled again without another tap", async () => {
    const { page, extension } = await bench.arrive(CREATE);
    extension.failOnce("getUtxos", -4);
    await tap(page, "Sign with Comet");
    await sees(page, "Waiting for a block");
    expect(extension.count("enable")).toBe(2);
  });

  test("a double tap asks the wallet once and sends once", async () => {
    const { page, extension, posts } = await bench.arrive(CREATE);
    await page.getByRole("button", { name: "Sign with Comet" }).evaluate((button) => {
      button.click();
      button.click();
    });
    await sees(page, "Waiting for a block");
    expect(extension.count("enable")).toBe(1);
    expect(posts).toEqual(["build", "submit"]);
  });

  test("a signature that comes after Cancel is never sent", async () => {
    const { page, extension, posts } = await bench.arrive(CREATE);
    const approve = extension.hold("signTx");
    await tap(page, "Sign with Comet");
    await sees(page, "Approve it in Comet");
    await tap(page, "Cancel");
    await sees(page.getByRole("alert"), "Nothing was sent");
    approve();
    await tap(page, "Try again with Comet");
    await sees(page, "Waiting for a block");
    expect(posts).toEqual(["build", "build", "submit"]);
  });

  test("when a rival gets to the pot first, one more signature does it", async () => {
    const { page, extension } = await bench.arrive(CREATE);
    const approve = extension.hold("signTx");
    await tap(page, "Sign with Comet");
    await sees(page, "Approve it in Comet");
    const rival = bench.bot.user("Rival");
    await rival.press(await rival.say("/ship create -10 5"), PRACTICE_BUTTON);
    approve();
    await sees(page.getByRole("alert"), "Another transaction got there first");
    await expectToFit(page, "sign-stale");
    await bench.bot.skip(1);
    await tap(page, "Sign again with Comet");
    await bench.confirm(page);
  });

  test("a submit whose answer is lost is looked into, and never called a failure", async () => {
    const { page, extension } = await bench.arrive(CREATE);
    await page.route("**/submit", async (route) => {
      await page.route("**/state", (look) => look.abort());
      await route.fetch();
      await route.abort();
    });
    await tap(page, "Sign with Comet");
    await sees(page, "Checking whether it arrived");
    await sees(page, "No connection to the bot");
    expect(await page.getByRole("alert").innerText()).toBe("");
    expect(await page.getByRole("button").count()).toBe(0);
    await expectToFit(page, "sign-checking");
    await page.unroute("**/state");
    await bench.confirm(page);
    expect(extension.count("signTx")).toBe(1);
  });

  test("a submit that never arrived is sent again with the same signature", async () => {
    const { page, extension, posts } = await bench.arrive(CREATE);
    await page.route("**/submit", (route) => route.fulfill({ status: 502, body: "Bad gateway" }), { times: 1 });
    await tap(page, "Sign with Comet");
    await sees(page, "Waiting for a block");
    expect(posts).toEqual(["build", "submit", "submit"]);
    expect(extension.count("signTx")).toBe(1);
  });

  test("a transaction that the chain drops is reported, with what to do next", async () => {
    const { page } = await bench.arrive(CREATE);
    await tap(page, "Sign with Comet");
    const height = async () => (await bench.bot.blockfrost("/blocks/latest")).body.height;
    await sees(page, "Waiting for a block");
    const before = await height();
    await bench.confirm(page);
    await bench.bot.rollback((await height()) - before, true);
    await page.reload();
    await sees(page, "Waiting for a block");
    await bench.bot.skip(3600);
    await sees(page, /This did not go through.*Type the command again/);
    await expectToFit(page, "sign-failed");
  });
});
