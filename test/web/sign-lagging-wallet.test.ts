// A wallet of `@cardano-sdk/key-management` that knows only its synced outputs. A block comes only when a test makes one.
import { expect, test } from "vitest";
import { ADVENTURE_ACTIONS } from "../../src/game/adventure-rules.js";
import { call, linkIn } from "../support/bot.js";
import { describeInBrowser, eventually, expectAccessible, expectToFit, sees, tap } from "../support/browser.js";
import { KINDS } from "../support/race.js";
import { csv, lockedOutputs, skipTo } from "../support/rounds.js";
import { fundedSdkWallet, type SdkWallet } from "../support/sdk-wallet.js";
import { ADA, signingSuite } from "./signing-suite.js";

/** Longer than a ship's signing window, which it must wait out. */
const LANDING_SECONDS = 1800;
/** Takes three transactions to deploy. */
const BOARD = csv("20,0,5", ...Array.from({ length: 45 }, (_, index) => `5,${index},30`));
const CATCHING_UP = "Comet needs a block to catch up";
/** The second test plays these, and the first every other kind. So a new file in src/kinds fails the first. */
const TOURNAMENT_KINDS = ["deploy", "register", "unregister", "admit", "close"];
const OTHER_KINDS = KINDS.map(({ schema }) => schema.stored.shape.type.value).filter(
  (type) => !TOURNAMENT_KINDS.includes(type),
);

describeInBrowser("the signing page with a wallet that lags behind the chain", (newPage) => {
  const suite = signingSuite(newPage);

  /** The actions of this user that are in a block. */
  function landedActions(name: string) {
    const { players, leaderboards } = suite.bot.game;
    const { account } = players.meet({ platform: "playground", userId: name, displayName: name, channelId: "x" });
    const { items } = leaderboards.history(account, 1, 200);
    return items.filter(({ state }) => state === "confirmed" || state === "settled").map(({ action }) => action);
  }

  /** The wallet syncs just before each block, so it is always one behind, and it names another change address each time. */
  async function oneBlockBehind(wallet: SdkWallet, user) {
    const { page, extension, open, sign } = await suite.browse(wallet, user);
    const sent: string[] = [];
    return {
      page,
      extension,
      open,
      async sign(command: string, file?: Uint8Array) {
        wallet.changeIndex = (wallet.changeIndex + 1) % 3;
        sent.push(await sign(command, file));
      },
      async block(seconds = 1) {
        await wallet.sync();
        await suite.bot.skip(seconds);
        for (const link of sent.splice(0)) expect((await call(`${link}/state`)).body.state).toBe("done");
      },
    };
  }

  test("it links, tips, plays an adventure and a race, and turns autopilot on and off", async () => {
    const { bot } = suite;
    const [wallet, friend] = [await fundedSdkWallet(bot, [60, 3, 3]), await fundedSdkWallet(bot, [])];
    const linking = await suite.browse(friend, bot.user("Friend"));
    await linking.open("/wallet link");
    await tap(linking.page, "Sign with Comet");
    await sees(linking.page, "Your wallet is linked.");

    const { sign, block } = await oneBlockBehind(wallet, bot.user("Lacey"));
    for (const command of ["/tip Friend 5", "/tip Friend 6", "/adventure start", "/ship create 10 5"])
      await sign(command);
    await block(LANDING_SECONDS);
    for (const command of ["/ship move 5 -2", "/ship gather", "/autopilot on 8", "/autopilot off", "/ship move 0 0"]) {
      await sign(command);
      await block(LANDING_SECONDS);
    }
    await sign("/ship mine");
    for (const step of ["right", "left", "right", "right", "right", "open", "start together", "leave"]) {
      await sign(`/adventure ${step}`);
      await block();
    }
    await sign("/ship create 12 0");
    await block(LANDING_SECONDS);
    await sign("/ship quit");
    await block();

    await Promise.all([wallet.sync(), friend.sync()]);
    expect(friend.lovelace).toBe(11n * ADA);
    // Half of the pot of 500 ADA, less the tips and the fees.
    expect(wallet.lovelace).toBeGreaterThan(280n * ADA);
    expect((await bot.round()).ships).toEqual([]);
    expect(wallet.asked).toHaveLength(20);
    const actions = landedActions("Lacey");
    expect(new Set(actions.map(({ type }) => type))).toEqual(new Set(OTHER_KINDS));
    expect(new Set(actions.flatMap(({ step }) => step ?? []))).toEqual(new Set(ADVENTURE_ACTIONS));
  });

  test("funded at another address than its change, it creates, resumes, admits and closes a tournament", async () => {
    const { bot } = suite;
    const wallet = await fundedSdkWallet(bot, [400], 1);
    const { page, extension, open, sign, block } = await oneBlockBehind(wallet, bot.moderator("Mo", "cup"));
    extension.pass("signTx");
    extension.failOnce("signTx", 2);
    await open("/round create name:cup pot:50 entry:tournament starts:5h lasts:2h", BOARD);
    await tap(page, "Sign with Comet");
    await sees(page.getByRole("alert"), "You declined to sign");
    await block();
    await open("/round resume");
    await tap(page, "Continue with Comet");
    await sees(page, "All 3 transactions sent");
    await block();

    for (const command of ["/tournament register", "/tournament unregister", "/tournament register", "/round admit"]) {
      await sign(command);
      await block();
    }
    expect(await bot.round("cup")).toMatchObject({ pellets: { length: 46 }, ships: { length: 1 } });
    await skipTo(bot, "cup", "endMs", 1);
    await sign("/ship quit");
    await sign("/round close");
    await block();
    expect(await lockedOutputs(bot, "cup")).toEqual({ pot: 0, pellets: 0, vault: 0 });
    expect(new Set(landedActions("Mo").map(({ type }) => type))).toEqual(new Set([...TOURNAMENT_KINDS, "quit"]));
  });

  /** Has started an adventure, and is asked to create a ship from its pending change. */
  async function behind(name: string) {
    const wallet = await fundedSdkWallet(suite.bot, [50]);
    wallet.needsKnownInput = true;
    const browser = await suite.browse(wallet, suite.bot.user(name));
    await browser.sign("/adventure start");
    await browser.open("/ship create 10 5");
    return { wallet, ...browser };
  }

  test("one that still cannot sign is waited for, gives up its turn, and is asked again only once it has caught up", async () => {
    const { wallet, page, extension } = await behind("Patient");
    await tap(page, "Sign with Comet");
    await sees(page, CATCHING_UP);
    const reads = extension.count("getUtxos");
    await eventually(page, () => extension.count("getUtxos")).toBeGreaterThan(reads + 1);
    await sees(page, /Waiting for up to 2:\d\d/);
    await page.getByRole("button", { name: "Cancel" }).waitFor();
    await expectAccessible(page, "sign-catching-up");
    const rival = linkIn(await suite.bot.user("Rival").say("/ship create 12 0"));
    expect((await call(`${rival}/turn`, {})).body.ahead).toBe(0);
    await call(`${rival}/turn/leave`, {});

    await suite.bot.skip(1);
    await wallet.sync();
    await suite.confirm(page);
    expect(extension.count("signTx")).toBe(3);
  });

  test("one that returns no signature is waited for in the same way", async () => {
    const { wallet, page } = await behind("Silent");
    const { signTx } = wallet;
    wallet.signTx = (cbor) => signTx.call(wallet, cbor).catch(() => "a0");
    await tap(page, "Sign with Comet");
    await sees(page, CATCHING_UP);
    await suite.bot.skip(1);
    await wallet.sync();
    await suite.confirm(page);
  });

  test("the wait can be cancelled, ends by itself after three minutes, and can be begun again", async () => {
    const { wallet, page, extension } = await behind("Stuck");
    await tap(page, "Sign with Comet");
    await sees(page, CATCHING_UP);
    await tap(page, "Cancel");
    await sees(page.getByRole("alert"), "Try again once your wallet shows your last transaction");
    await expectToFit(page, "sign-stopped-waiting");

    await tap(page, "Try again with Comet");
    await sees(page, CATCHING_UP);
    await page.evaluate(() => window.skipTime(180_000));
    await sees(page.getByRole("alert"), "Your wallet has not caught up");
    await expectToFit(page, "sign-not-caught-up");
    expect(extension.count("signTx")).toBe(3);

    await suite.bot.skip(1);
    await wallet.sync();
    await tap(page, "Try again with Comet");
    await suite.confirm(page);
  });

  test("a deployment goes on by itself, a block for each transaction, with a wallet that needs to know its inputs", async () => {
    const wallet = await fundedSdkWallet(suite.bot, [400], 1);
    wallet.needsKnownInput = true;
    const { page, open } = await suite.browse(wallet, suite.bot.moderator("Slow", "slow"));
    await open("/round create name:slow pot:50 starts:5h", BOARD);
    await tap(page, "Sign with Comet");
    for (const next of [2, 3]) {
      await sees(page, `Transaction ${next} of about 3`);
      await sees(page, CATCHING_UP);
      await expectToFit(page, "series-catching-up");
      // Together the waits pass the limit, which is for each transaction.
      await page.evaluate(() => window.skipTime(100_000));
      await suite.bot.skip(1);
      await wallet.sync();
    }
    await suite.confirm(page);
  });
});
