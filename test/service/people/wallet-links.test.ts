import { afterAll, beforeAll, expect, test } from "vitest";
import { call, linkIn, PRACTICE_BUTTON, startTestBot, type TestBot } from "../../support/bot.js";
import { coseSign, signingSteps, TestWallet } from "../../support/wallet.js";

let bot: TestBot;
const newWallet = () => new TestWallet(`${bot.playgroundUrl}/blockfrost`);
const link = async (user, wallet) => (await signingSteps(linkIn(await user.say("/wallet link")), wallet).prove()).body;
const shown = async (user) => (await user.say("/wallet show")).text;

beforeAll(async () => {
  bot = await startTestBot();
});
afterAll(() => bot.stop());

test("a free signature links a wallet that holds nothing, once, and unlink forgets it", async () => {
  const [user, wallet] = [bot.user("ann"), newWallet()];
  expect(await shown(user)).toMatch(/^No wallet is linked/);
  const steps = signingSteps(linkIn(await user.say("/wallet link")), wallet);
  expect((await steps.state()).whose).toBe(
    "Signing links your wallet to ann on the playground. If that is not you, do not sign.",
  );
  expect((await steps.prove()).body).toMatchObject({ state: "done", status: "Your wallet is linked." });
  expect(await shown(user)).toContain(wallet.address);

  expect((await user.say("/wallet unlink")).text).toMatch(/^Your wallet is unlinked/);
  expect((await steps.prove()).body.error.code).toBe("already-signed");
  expect(await shown(user)).toMatch(/^No wallet is linked/);
  expect((await user.say("/wallet unlink")).text).toContain("nothing to unlink");
});

test("the stake key, another link's challenge and a mainnet address link nothing", async () => {
  const [user, wallet] = [bot.user("ben"), newWallet()];
  const [url, otherUrl] = [linkIn(await user.say("/wallet link")), linkIn(await bot.user("eve").say("/wallet link"))];
  const address = await wallet.getChangeAddress();
  const payloadOf = async (link) => (await call(`${link}/challenge`)).body.payload;

  for (const signature of [
    coseSign(wallet.stakeKey, address, await payloadOf(url)),
    await wallet.signData(address, await payloadOf(otherUrl)),
  ]) {
    expect((await call(`${url}/prove`, { address, ...signature })).body.error.code).toBe("not-payment-key");
  }
  expect((await signingSteps(url, new TestWallet("", 1)).prove()).body.error.code).toBe("wrong-network");
  expect(await shown(user)).toMatch(/^No wallet is linked/);
});

test("a first signature links the wallet, and a second account flies its ship only after the first says yes", async () => {
  const [first, second, wallet] = [bot.user("cat"), bot.user("cat-phone"), newWallet()];
  await bot.fund(wallet.address, 20_000_000n);
  await bot.postAfter(async () => signingSteps(linkIn(await first.say("/ship create 10 5")), wallet).sign());
  expect(await shown(first)).toContain(wallet.address);

  expect((await link(second, wallet)).status).toContain("already linked to another chat account");
  expect((await second.say("/ship status")).text).toMatch(/^You have no ship/);
  await expect.poll(first.inbox).toHaveLength(1);
  const [question] = await first.inbox();
  expect((await second.press(question, /^Yes/)).text).toContain("someone else's");

  expect((await first.press(question, /^Yes/)).text).toBe("cat-phone on the playground now shares your wallet.");
  expect((await second.say("/ship status")).text).toMatch(/^SHIP0 is at \(10, 5\)/);
  expect(await shown(second)).toContain("also linked to cat on the playground");
  await expect.poll(second.inbox).toMatchObject([{ text: expect.stringContaining("Your wallet is linked") }]);
});

test("a no keeps the second account out, and /wallet show asks too, for those whom no message reaches", async () => {
  const [owner, scammer, wallet] = [bot.user("dan"), bot.user("mallory"), newWallet()];
  await link(owner, wallet);
  await link(scammer, wallet);
  const question = await owner.say("/wallet show");
  expect((await owner.press(question, "No")).text).toBe("mallory on the playground was not let in.");
  expect((await owner.press(question, /^Yes/)).text).toBe("That request has been answered or has expired.");
  expect(await shown(scammer)).not.toContain(wallet.address);
});

test("the practice wallet links by the in-chat button, and is funded", async () => {
  const user = bot.user("fay");
  expect((await user.press(await user.say("/wallet link"), PRACTICE_BUTTON)).text).toBe("Your wallet is linked.");
  expect(await shown(user)).toMatch(
    /^Your linked wallet is your practice wallet: addr_test1\w+\nYour practice wallet holds 10,000 ADA/,
  );
});
