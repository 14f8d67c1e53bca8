import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { expect, test } from "vitest";
import { describeInBrowser, expectAccessible, expectToFit, sees, tap } from "../support/browser.js";
import { signingSteps } from "../support/wallet.js";
import { ADA, signingSuite } from "./signing-suite.js";

const CREATE = "/ship create 10 5";

describeInBrowser("the signing page when something fails", (newPage) => {
  const suite = signingSuite(newPage);

  test("a wallet on the wrong network is told so before anything is built", async () => {
    const { page, posts } = await suite.arrive(CREATE, { networkId: 1, lovelace: 0n });
    await tap(page, "Sign with Comet");
    await sees(page.getByRole("alert"), "This wallet is on the wrong network");
    await expectToFit(page, "sign-wrong-network");
    expect(posts).toEqual([]);
  });

  test("a declined signature costs nothing and can be tried again", async () => {
    const { page, extension, posts } = await suite.arrive(CREATE);
    extension.failOnce("signTx", 2);
    await tap(page, "Sign with Comet");
    await sees(page.getByRole("alert"), "You declined to sign");
    await sees(page, "Estimated cost");
    await expectAccessible(page, "sign-declined");
    expect(posts).toEqual(["build"]);
    await tap(page, "Try again with Comet");
    await suite.confirm(page);
  });

  test.each([
    [CREATE, "enable", -3, "The wallet did not connect"],
    [CREATE, "signTx", 1, "This wallet cannot sign it"],
    [CREATE, "getUtxos", -2, "The wallet said: <b>locked"],
    ["/wallet link", "signData", 2, "This wallet cannot sign messages"],
    ["/wallet link", "signData", 3, "You declined to sign"],
  ])("for %s, when %s fails with code %i, the page says: %s", async (command, method, code, words) => {
    const { page, extension } = await suite.arrive(command);
    extension.failOnce(method, code, "<b>locked");
    await tap(page, "Sign with Comet");
    await sees(page.getByRole("alert"), words);
  });

  test("a wallet that rewrites the transaction before it signs is told so, and is not asked again", async () => {
    const { page, wallet, extension } = await suite.arrive(CREATE);
    const { signTx } = wallet;
    wallet.signTx = (cbor) => {
      const body = CSL.Transaction.from_hex(cbor).body();
      body.set_validity_start_interval_bignum(CSL.BigNum.one());
      return signTx.call(wallet, CSL.Transaction.new(body, CSL.TransactionWitnessSet.new()).to_hex());
    };
    await tap(page, "Sign with Comet");
    await sees(page.getByRole("alert"), "This signature cannot be used");
    await sees(page.getByRole("alert"), "The wallet signed other bytes than it was given");
    await expectToFit(page, "sign-other-bytes");
    expect(extension.count("signTx")).toBe(1);
  });

  test("an empty wallet, and one with too little ADA, hear how much they need", async () => {
    const { page, wallet } = await suite.arrive(CREATE, { lovelace: 0n });
    await tap(page, "Sign with Comet");
    await sees(page.getByRole("alert"), /it holds 0 ADA and needs about [\d.]+ ADA/);
    await suite.bot.fund(wallet.address, 2n * ADA);
    await tap(page, "Try again with Comet");
    await sees(page.getByRole("alert"), /it holds 2 ADA and needs about [\d.]+ ADA/);
    await expectToFit(page, "sign-too-little");
  });

  test("a changed account is enabled again without another tap", async () => {
    const { page, extension } = await suite.arrive(CREATE);
    extension.failOnce("getUtxos", -4);
    await tap(page, "Sign with Comet");
    await sees(page, "Waiting for a block");
    expect(extension.count("enable")).toBe(2);
  });

  test("a double tap asks the wallet once and sends once", async () => {
    const { page, extension, posts } = await suite.arrive(CREATE);
    await page.getByRole("button", { name: "Sign with Comet" }).evaluate((button) => {
      button.click();
      button.click();
    });
    await sees(page, "Waiting for a block");
    expect(extension.count("enable")).toBe(1);
    expect(posts).toEqual(["build", "submit"]);
  });

  test("a signature that comes after Cancel is never sent", async () => {
    const { page, extension, posts } = await suite.arrive(CREATE);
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

  test("a stale transaction is built again twice by itself, and then only on a tap", async () => {
    const { page, extension, wallet, link, posts } = await suite.arrive(CREATE);
    const approvals = [1, 2, 3].map(() => extension.hold("signTx"));
    await tap(page, "Sign with Comet");
    for (const [index, approve] of approvals.entries()) {
      await expect.poll(() => extension.count("signTx")).toBe(index + 1);
      // The same link in another tab, whose later build replaces this one.
      await suite.bot.skip(2);
      await signingSteps(link, wallet).build();
      approve();
    }
    await sees(page, "Sign again with Comet");
    await sees(page.getByRole("alert"), "Yours was not sent and cost nothing");
    expect(posts).toEqual(["build", "submit", "build", "submit", "build", "submit"]);
    await expectToFit(page, "sign-stale");
    await tap(page, "Sign again with Comet");
    await suite.confirm(page);
  });

  test("a chain that cannot be reached is not blamed on the wallet", async () => {
    const { page, turnPosts } = await suite.arrive(CREATE);
    const message = "The bot cannot reach the Cardano network just now. Try again in a minute.";
    const json = { error: { code: "chain-unreachable", message } };
    await page.route("**/build", (route) => route.fulfill({ status: 503, json }), { times: 1 });
    await tap(page, "Sign with Comet");
    await sees(page.getByRole("alert"), `${message} Your wallet and its ADA are not affected.`);
    await expectToFit(page, "sign-chain-unreachable");
    await expect.poll(() => turnPosts).toEqual(["turn", "turn/leave"]);
    await tap(page, "Try again with Comet");
    await suite.confirm(page);
  });

  test.each(["turn", "build", "submit"])("a proxy's 429 for %s is waited out, with one signature", async (step) => {
    const { page, extension } = await suite.arrive(CREATE);
    const askedAtMs: number[] = [];
    await page.route(`**/${step}`, async (route) =>
      askedAtMs.push(await page.evaluate(() => performance.now())) === 1
        ? route.fulfill({ status: 429, headers: { "retry-after": "4" }, body: "Slow down" })
        : route.continue(),
    );
    await tap(page, "Sign with Comet");
    await sees(page, /The bot is busy. Going on in \d s/);
    await expectToFit(page, "sign-slowed-down");
    await suite.confirm(page);
    expect(askedAtMs).toHaveLength(2);
    expect(askedAtMs[1] - askedAtMs[0]).toBeGreaterThan(3900);
    expect(extension.count("signTx")).toBe(1);
  });

  test("a submit whose answer is lost is looked into, and never called a failure", async () => {
    const { page, extension } = await suite.arrive(CREATE);
    await page.route("**/submit", async (route) => {
      await page.route("**/state", (route) => route.abort());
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
    await suite.confirm(page);
    expect(extension.count("signTx")).toBe(1);
  });

  test("a submit that never arrived is sent again with the same signature", async () => {
    const { page, extension, posts } = await suite.arrive(CREATE);
    await page.route("**/submit", (route) => route.fulfill({ status: 502, body: "Bad gateway" }), { times: 1 });
    await tap(page, "Sign with Comet");
    await sees(page, "Waiting for a block");
    expect(posts).toEqual(["build", "submit", "submit"]);
    expect(extension.count("signTx")).toBe(1);
  });

  test("a transaction that the chain drops is reported, with what to do next", async () => {
    const { page } = await suite.arrive(CREATE);
    await tap(page, "Sign with Comet");
    const height = async () => (await suite.bot.blockfrost("/blocks/latest")).body.height;
    await sees(page, "Waiting for a block");
    const before = await height();
    await suite.confirm(page);
    await suite.bot.rollback((await height()) - before, true);
    await page.reload();
    await sees(page, "Waiting for a block");
    await suite.bot.skip(3600);
    await sees(page, /This did not go through.*Type the command again/);
    await expectToFit(page, "sign-failed");
  });
});
