import QRCode from "qrcode";
import { expect, onTestFinished, test } from "vitest";
import { startBlockfrostProxy } from "../support/blockfrost-proxy.js";
import { call, linkIn, startTestBot } from "../support/bot.js";
import { describeInBrowser, expectAccessible, expectToFit, sees, tap } from "../support/browser.js";
import { signingSteps, TestWallet } from "../support/wallet.js";
import { ADA, signingSuite } from "./signing-suite.js";
import { installWallet } from "./wallet-extension.js";

describeInBrowser("the signing page", (newPage) => {
  const suite = signingSuite(newPage);

  test("a CIP-30 wallet creates a ship and moves it, and pays exactly what the page showed", async () => {
    const { page, wallet, extension, posts, user } = await suite.arrive("/ship create 10 5", { name: "Ada" });
    await sees(page, "Create a ship at (10, 5)");
    await sees(page, "Signing links your wallet to Ada on the playground");
    await sees(page.getByRole("row", { name: "Entry fee" }), "3 ADA");
    await sees(page.getByRole("row", { name: "You pay" }), /^about/);
    await expectAccessible(page, "sign-open");
    expect([...posts, ...extension.calls]).toEqual([]);

    const approve = extension.hold("signTx");
    await tap(page, "Sign with Comet");
    await sees(page, /Time left to sign: \d+:\d\d/);
    await sees(page, "Exact cost");
    await sees(page, "Cancel");
    const total = await page.getByRole("row", { name: "You pay" }).getByRole("cell").innerText();
    await expectAccessible(page, "sign-approve");
    approve();
    await sees(page, "Waiting for a block");
    await expectToFit(page, "sign-pending");
    await page.reload();
    await suite.confirm(page);
    await expectAccessible(page, "sign-done");
    expect(await wallet.balance()).toBe(100n * ADA - BigInt(Math.round(Number.parseFloat(total) * 1e6)));

    await suite.bot.skip(3600);
    await page.goto(linkIn(await user.say("/ship move 5 -2")));
    await sees(page, "This link was made for Ada");
    expect(await page.getByRole("link", { name: "Open the live map" }).getAttribute("href")).toBe("/rounds/genesis");
    await tap(page, "Sign with Comet");
    await suite.confirm(page);
    expect((await suite.bot.round()).ships).toMatchObject([{ x: 5, y: -2, fuel: 18 }]);
  });

  test("a signed message links the wallet", async () => {
    const { page, wallet, user } = await suite.arrive("/wallet link");
    await sees(page.getByRole("row", { name: "You pay" }), "nothing");
    await expectToFit(page, "sign-message");
    await tap(page, "Sign with Comet");
    await sees(page, "Your wallet is linked.");
    await expectToFit(page, "sign-linked");
    expect((await user.say("/wallet show")).text).toContain(wallet.address.slice(-6));
  });

  test("the practice wallet is a CIP-30 wallet that signs messages and transactions", async () => {
    const page = await newPage();
    const user = suite.bot.user("Learner");
    await page.goto(linkIn(await user.say("/wallet link")));
    await tap(page, "Sign with Practice wallet");
    await sees(page, "Your wallet is linked.");

    await page.goto(`${linkIn(await user.say("/ship create 12 0"))}/`);
    await tap(page, "Sign with Practice wallet");
    await suite.confirm(page);
    const asDapp = async () => (await window.cardano.asteriaPractice.enable()).getChangeAddress();
    expect(await page.evaluate(asDapp)).toMatch(/^60[0-9a-f]{56}$/);
  });

  test("a first flight, which has no round, is signed with neither a board nor a link to a map", async () => {
    const { page } = await suite.arrive("/adventure start");
    expect(await page.locator(".board > *").count()).toBe(0);
    await expectToFit(page, "sign-adventure");
    await tap(page, "Sign with Comet");
    await suite.confirm(page);
  });

  test("a tip shows who receives what, and they receive exactly that", async () => {
    const tipped = new TestWallet(`${suite.bot.playgroundUrl}/blockfrost`);
    await signingSteps(linkIn(await suite.bot.user("<b>Bob").say("/wallet link")), tipped).prove();
    const { page } = await suite.arrive("/tip <b>Bob 5,5 Well flown!");

    expect(await page.locator(".payees li").allInnerTexts()).toEqual([`5.5 ADA to <b>Bob\n\n${tipped.address}`]);
    await sees(page, "public for ever");
    await expectToFit(page, "sign-tip");
    await tap(page, "Sign with Comet");
    await suite.confirm(page);
    expect(await tipped.balance()).toBe(5_500_000n);
  });

  test("autopilot says what the bot can do and what a thief could, and a CIP-30 wallet turns it on and off", async () => {
    const { page, wallet, user } = await suite.arrive("/autopilot on 8");
    await sees(page, "could waste your fuel and this budget, but never take anything");
    await sees(page.getByRole("row", { name: "Into the fee budget" }), "8 ADA");
    await expectToFit(page, "sign-autopilot");
    await tap(page, "Sign with Comet");
    await suite.confirm(page);
    const before = await wallet.balance();

    await page.goto(linkIn(await user.say("/autopilot off")));
    await tap(page, "Sign with Comet");
    await suite.confirm(page);
    const total = await page.getByRole("row", { name: "You receive" }).getByRole("cell").innerText();
    expect((await wallet.balance()) - before).toBe(BigInt(Math.round(Number.parseFloat(total) * 1e6)));
  });

  test("an API client's draft lists every payee, token and time, speaks of no chat, and says when it is cancelled", async () => {
    const { logins, clientDrafts } = suite.bot.game;
    const [wallet, payee] = [new TestWallet(""), new TestWallet("")];
    const { challenge } = logins.challenge(wallet.address);
    const proof = await wallet.signData(await wallet.getChangeAddress(), Buffer.from(challenge).toString("hex"));
    const player = await logins.user((await logins.verify(wallet.address, challenge, proof)).token);
    const policy = "ab".repeat(28);
    const tokens = ["47454d", "57".repeat(32)].map((name) => ({ unit: policy + name, quantity: 12_000n }));
    const outputs = payee.addresses.map((address, at) => ({
      address,
      lovelace: 2n * ADA,
      assets: tokens.slice(0, at),
    }));
    const tomorrow = new Date(suite.bot.game.clock.nowMs + 86_400_000).toISOString().slice(0, 10);
    const [start, end] = ["08:15:30", "09:00:05"].map((time) => ({ ms: Date.parse(`${tomorrow}T${time}Z`) }));
    const request = { type: "transfer", outputs, validityInterval: { start, end } };
    const { draft, link } = await clientDrafts.create(player, undefined, request);

    const page = await newPage();
    await page.goto(link);
    await sees(page, "Send 6 ADA and tokens in 3 payments");
    await sees(page, `The network takes it only from ${tomorrow} 08:15:30 UTC until ${tomorrow} 09:00:05 UTC.`);
    await sees(page, `An application made this link, for the wallet ${wallet.address}.`);
    expect(await page.locator(".payees li > code").allInnerTexts()).toEqual(payee.addresses);
    expect(await page.locator(".payees li:nth-child(2) .token").innerText()).toBe(`and 12,000 × GEM\nPolicy ${policy}`);
    await sees(page, "Sign with Practice wallet");
    expect(await page.locator("body").textContent()).not.toMatch(/chat|command|Discord|Telegram/i);
    await expectAccessible(page, "sign-application");

    clientDrafts.cancel(player, draft.id);
    await sees(page, "The application has cancelled this request.");
    await expectToFit(page, "sign-cancelled");
    expect(await page.getByRole("button").count()).toBe(0);
    expect((await call(`${link}/turn`, {})).body.error.message).not.toMatch(/chat|command/);
  });

  test("a draft that is amended while the wallet asks is shown afresh, and waits for another tap", async () => {
    const { logins, clientDrafts } = suite.bot.game;
    const [wallet, payee] = [0, 1].map(() => new TestWallet(`${suite.bot.playgroundUrl}/blockfrost`));
    await suite.bot.fund(wallet.address, 100n * ADA);
    const { challenge } = logins.challenge(wallet.address);
    const proof = await wallet.signData(await wallet.getChangeAddress(), Buffer.from(challenge).toString("hex"));
    const player = await logins.user((await logins.verify(wallet.address, challenge, proof)).token);
    const paying = (ada) => ({ type: "transfer", outputs: [{ address: payee.address, lovelace: ada * ADA }] });
    const { draft, link } = await clientDrafts.create(player, undefined, paying(2n));
    const page = await newPage();
    const extension = await installWallet(page, wallet);
    await page.goto(link);

    // Before the build, and then before the signature.
    for (const [method, ada, signatures] of [
      ["getUtxos", 30n, 0],
      ["signTx", 40n, 1],
    ]) {
      const approve = extension.hold(method);
      await tap(page, /with Comet/);
      await expect.poll(() => extension.count(method)).toBe(1);
      await clientDrafts.amend(player, draft.id, undefined, paying(ada));
      approve();
      await sees(page.getByRole("alert"), "This request has changed");
      await sees(page, `Send ${ada} ADA`);
      expect(extension.count("signTx")).toBe(signatures);
    }
    await tap(page, /with Comet/);
    await suite.confirm(page);
    expect(await payee.balance()).toBe(40n * ADA);
  });

  test("a wallet that comes late is listed once, whatever its aliases, and a hostile one stays text", async () => {
    const page = await newPage();
    await page.goto(linkIn(await suite.bot.user("@everyone <b>").say("/ship create 10 5")));
    await sees(page, "Signing links your wallet to @everyone <b> on the playground");
    await installWallet(page, new TestWallet(""), { isLate: true });
    await page.evaluate((icon) => {
      const { comet } = window.cardano;
      Object.assign(window.cardano, {
        same: comet,
        oldName: { ...comet, name: "Old Comet" },
        shouting: { ...comet, name: "COMET", icon: "" },
        hostile: { name: `<b>\u202e${"W".repeat(200)}`, icon, enable() {} },
        enable() {},
        nothing: null,
      });
      Object.defineProperty(window.cardano, "broken", { enumerable: true, get: () => null.wallet });
    }, `${suite.bot.playgroundUrl}/static/asteria.svg`);

    await expect
      .poll(() => page.getByRole("button", { name: "Sign with" }).allInnerTexts())
      .toEqual(["Sign with Practice wallet", `Sign with <b>${"W".repeat(29)}…`, "Sign with Comet"]);
    expect(await page.locator("b").count()).toBe(0);
    await expectToFit(page, "sign-hostile");
  });

  test("with other wallets listed the help is a tap away, and copies without the clipboard API", async () => {
    const { page, link } = await suite.arrive("/ship create 10 5");
    await page.context().grantPermissions(["clipboard-read"]);
    await page.evaluate(() => {
      window.realClipboard = navigator.clipboard;
      Object.defineProperty(navigator, "clipboard", { value: undefined });
    });
    await page.getByText("Use a wallet that is not listed").click();
    await sees(page, "Keep this link private");
    await sees(page, "works only on the computer that runs the bot");
    await tap(page, "Copy link");
    await sees(page, "Copied.");
    expect(await page.evaluate(() => window.realClipboard.readText())).toBe(link);
    await expectToFit(page, "sign-help");
  });

  test("on a real network with no wallet it offers a CIP-158 link, a QR code and the link to copy", async () => {
    // With no /genesis, the project id alone names the network.
    const api = await startBlockfrostProxy(`${suite.bot.playgroundUrl}/blockfrost`);
    onTestFinished(api.stop);
    api.fault = (path) => (path === "/genesis" ? 404 : undefined);
    const env = {
      BLOCKFROST_PROJECT_ID: "mainnetTest",
      BLOCKFROST_URL: api.url,
      PUBLIC_URL: "https://asteria.example",
    };
    const { game, url, stop } = await startTestBot({ env });
    try {
      const { account } = game.players.meet({ platform: "discord", userId: "1", displayName: "Ada", channelId: "2" });
      const link = game.links.issue({ kind: "proof", id: game.wallets.requestProof(account).id });
      const token = link.split("/").pop();
      const page = await newPage({ permissions: ["clipboard-read", "clipboard-write"] });
      await page.goto(`${url}/sign/${token}`);
      await sees(page, "No wallet in this browser");
      await sees(page, "Cardano mainnet · real ADA");
      expect(await page.evaluate(() => window.cardano)).toBeUndefined();

      expect(await page.getByRole("link", { name: "Open in my wallet app" }).getAttribute("href")).toBe(
        `web+cardano://browse/v1?uri=https%3A%2F%2Fasteria.example%2Fsign%2F${token}`,
      );
      const qr = await page.getByAltText("QR code").evaluate((image) => image.decode().then(() => image.src));
      expect(await (await fetch(qr)).text()).toBe(await QRCode.toString(link, { type: "svg" }));
      await tap(page, "Copy link");
      await sees(page, "Copied.");
      expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(link);
      await expectAccessible(page, "sign-no-wallet");
    } finally {
      await stop();
    }
  });

  test("a link that the rules block opens by itself once they allow it", async () => {
    const { page, wallet, user, link } = await suite.arrive("/ship create 0 11");
    await signingSteps(link, wallet).sign();
    await suite.bot.skip(1);
    await suite.bot.skip(3600);
    const [first, second] = [linkIn(await user.say("/ship move 0 10")), linkIn(await user.say("/ship move 0 9"))];
    await signingSteps(first, wallet).sign();
    await suite.bot.skip(1);

    await page.goto(second);
    await sees(page, "is not ready yet");
    expect(await page.getByRole("button").count()).toBe(0);
    await expectToFit(page, "sign-blocked");
    await suite.bot.skip(3600);
    await sees(page, "Sign with Comet");
  });

  test("without JavaScript it says so", async () => {
    const page = await newPage({ javaScriptEnabled: false });
    await page.goto(linkIn(await suite.bot.user("Careful").say("/wallet link")));
    expect(await page.locator("body").innerText()).toContain("This page needs JavaScript");
  });

  test("an unknown link and one that expires while it is open both say how to get a new one", async () => {
    const { page } = await suite.arrive("/ship create 10 5");
    suite.bot.passTime(16 * 60_000);
    await sees(page, "This link has expired. Type the command again");
    expect(await page.getByRole("button").count()).toBe(0);
    await expectToFit(page, "sign-expired");

    await page.goto(`${suite.bot.url}/sign/unknown`);
    await sees(page, "or part of it is missing. Ask for a new one");
    await expectToFit(page, "sign-unknown");
  });
});
