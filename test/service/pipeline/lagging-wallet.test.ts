// Builds for a wallet that knows only the outputs of its last sync, while a block comes only when the test makes one.
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { call, linkIn, startTestBot, type TestBot } from "../../support/bot.js";
import { payManyOutputs } from "../../support/many-outputs.js";
import { csv, lockedOutputs, skipTo } from "../../support/rounds.js";
import { fundedSdkWallet, type SdkWallet } from "../../support/sdk-wallet.js";
import { signingSteps, TestWallet } from "../../support/wallet.js";

/** Longer than a ship's signing window, which it must wait out. */
const LANDING_SECONDS = 1800;
const NO_SIGNATURES = "a0";

let bot: TestBot;
beforeAll(async () => {
  bot = await startTestBot({ env: { DEVNET_BLOCK_MS: "600000" } });
  await signingSteps(linkIn(await bot.user("Bob").say("/wallet link")), new TestWallet("")).prove();
});
afterEach(() => bot.skip(1));
afterAll(() => bot.stop());

function signerFor(user, wallet: SdkWallet) {
  const ask = async (command: string, file?: Uint8Array) => signingSteps(linkIn(await user.say(command, file)), wallet);
  /** Signs every transaction of the command, and gives the link's steps. */
  async function sign(command: string, file?: Uint8Array) {
    const steps = await ask(command, file);
    do expect((await steps.sign()).body.error, command).toBeUndefined();
    while ((await steps.state()).state === "open");
    return steps;
  }
  return { ask, sign };
}

async function expectToLand(...all) {
  await bot.skip(1);
  for (const steps of all) expect((await steps.state()).state).toBe("done");
}

test("a second tip is paid from an output that the wallet knows, and not from the first one's larger change", async () => {
  const wallet = await fundedSdkWallet(bot, [500, 100, 100, 100]);
  const { sign } = signerFor(bot.user("Tipper"), wallet);
  await expectToLand(await sign("/tip Bob 5"), await sign("/tip Bob 5"));
  const spentLovelace = wallet.asked.map(({ inputs }) => inputs.map((input) => wallet.resolve(input)?.value.coins));
  expect(spentLovelace).toEqual([[500_000_000n], [100_000_000n]]);
  expect(wallet.asked[1].requiredExtraSignatures).toBeUndefined();
});

test("a wallet of one output creates a ship while its adventure's start is pending", async () => {
  const { sign } = signerFor(bot.user("Novice"), await fundedSdkWallet(bot, [50]));
  await expectToLand(await sign("/adventure start"), await sign("/ship create 10 5"));
});

test("a ship moves just after a confirmed gather that the wallet has not seen, with collateral that it has", async () => {
  const wallet = await fundedSdkWallet(bot, [50, 10]);
  const { sign } = signerFor(bot.user("Gatherer"), wallet);
  for (const command of ["/ship create 10 5", "/ship move 5 -2"]) {
    await sign(command);
    await bot.skip(LANDING_SECONDS);
    await wallet.sync();
  }
  await expectToLand(await sign("/ship gather"));
  await expectToLand(await sign("/ship move 4 -2"));
  const { inputs, collaterals } = wallet.asked.at(-1);
  expect(inputs.filter((input) => wallet.resolve(input))).toEqual([]);
  expect(collaterals.map((input) => wallet.resolve(input)?.value.coins)).toEqual([10_000_000n]);
});

test("a pilot token is found when it has just left its cockpit, by a transaction that spent nothing of the wallet's", async () => {
  const wallet = await fundedSdkWallet(bot, [50]);
  const { sign } = signerFor(bot.user("Passenger"), wallet);
  await sign("/autopilot on 8");
  await bot.skip(LANDING_SECONDS);
  await wallet.sync();
  await expectToLand(await sign("/autopilot off"));
  expect(wallet.asked.at(-1).inputs).toHaveLength(1);
  await expectToLand(await sign("/ship quit"));
});

test("pending change is found at an address that the wallet no longer names", async () => {
  const wallet = await fundedSdkWallet(bot, [50]);
  const { sign } = signerFor(bot.user("Rotator"), wallet);
  wallet.changeIndex = 1;
  const first = await sign("/tip Bob 5");
  wallet.changeIndex = 2;
  await expectToLand(first, await sign("/tip Bob 6"));
});

test("pending change is spent after all if the outputs that the wallet knows are too many to fit", async () => {
  const wallet = await fundedSdkWallet(bot, [1000]);
  await payManyOutputs(bot, wallet.address, 600, 1_000_000n);
  await wallet.sync();
  const { sign } = signerFor(bot.user("Collector"), wallet);
  await expectToLand(await sign("/tip Bob 5"), await sign("/tip Bob 550"));
  expect(wallet.asked[1].inputs).toHaveLength(1);
});

test("a round is founded on an output that the wallet knows", async () => {
  const wallet = await fundedSdkWallet(bot, [900, 300]);
  const { sign } = signerFor(bot.moderator("Founder"), wallet);
  await expectToLand(await sign("/tip Bob 5"), await sign("/round create name:known pot:20", csv("20,0,5")));
  expect(wallet.asked[1].inputs.map((input) => wallet.resolve(input)?.value.coins)).toEqual([300_000_000n]);
});

test("a round that is funded from another address than the change address is created, and closed by that wallet alone", async () => {
  const wallet = await fundedSdkWallet(bot, [300], 1);
  const moderator = bot.moderator("Mo", "apart");
  const { sign } = signerFor(moderator, wallet);
  await expectToLand(await sign("/round create name:apart pot:20 lasts:2h", csv("20,0,5")));
  await skipTo(bot, "apart", "endMs", 1);
  await wallet.sync();

  const stranger = await signerFor(moderator, await fundedSdkWallet(bot, [20])).ask("/round close");
  expect((await stranger.sign()).body.error.code).toBe("not-the-creator");
  await expectToLand(await sign("/round close"));
  expect(await lockedOutputs(bot, "apart")).toEqual({ pot: 0, pellets: 0, vault: 0 });
});

test.each([
  ["the change address", 0],
  ["another address", 1],
])("a creator funded at %s, whose wallet leaves a signature out, is not called a stranger", async (_where, index) => {
  const wallet = await fundedSdkWallet(bot, [300], index);
  const offer = await bot.moderator("Mo", "gaps").say(`/round create name:gap${index} pot:20`, csv("20,0,5"));
  const steps = signingSteps(linkIn(offer), wallet);
  await steps.sign();
  const { hash, usesUnreported } = (await steps.build()).body;
  const { body } = await call(`${linkIn(offer)}/submit`, { hash, witnessSet: NO_SIGNATURES });
  expect([usesUnreported, body.error.code]).toEqual([true, "missing-signature"]);
});
