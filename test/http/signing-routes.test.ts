import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { call, linkIn, startTestBot, type TestBot } from "../support/bot.js";
import { signingSteps, TestWallet } from "../support/wallet.js";

let bot: TestBot;

beforeAll(async () => {
  bot = await startTestBot();
});
afterAll(() => bot.stop());

async function player(name: string, lovelace = 20_000_000n) {
  const [user, wallet] = [bot.user(name), new TestWallet(`${bot.playgroundUrl}/blockfrost`)];
  if (lovelace > 0n) await bot.fund(wallet.address, lovelace);
  const ask = async (line = "/ship create 10 5") => {
    const link = linkIn(await user.say(line));
    return { link, ...signingSteps(link, wallet) };
  };
  return { user, wallet, ask };
}
const landed = (steps) => expect.poll(async () => (await steps.state()).state).toBe("done");

test("a wallet that takes its change at a new address each time plays on, and pays what the page showed", async () => {
  const { wallet, ask } = await player("hd");
  const create = await ask();
  expect((await create.state()).cost.total).toEqual({ label: "You pay", amount: "about 4.57 ADA" });
  wallet.changeIndex = 1;
  const built = (await create.build()).body;
  await create.submit(built);
  await landed(create);
  expect(built.view.cost.total.amount).toBe(`${Number(20_000_000n - (await wallet.balance())) / 1e6} ADA`);

  await bot.skip(600);
  wallet.changeIndex = 2;
  const move = await ask("/ship move 5 -2");
  await move.sign();
  await landed(move);
  expect((await bot.blockfrost(`/txs/${(await move.state()).txHash}`)).status).toBe(200);
});

test("opening a link changes nothing, and the database holds no link", async () => {
  const { link, state, sign } = await (await player("opener")).ask();
  const files = () =>
    ["asteria.db", "asteria.db-wal"].map((name) => readFileSync(join(bot.dataDir, name)).toString("latin1")).join("");
  const intent = () => bot.game.drafts.find(bot.game.links.subjectOf(link.split("/").at(-1)).id);
  const before = intent();
  for (const path of ["", "/state", "/qr.svg", "/state"]) expect((await fetch(link + path)).status).toBe(200);
  expect(intent()).toEqual(before);
  expect(files().includes(link.split("/").at(-1))).toBe(false);
  await sign();
  await landed({ state });
});

test("submitting twice is harmless, and a signed link builds nothing more", async () => {
  const steps = await (await player("twice")).ask();
  const built = (await steps.build()).body;
  const { potLovelace } = await bot.round();
  const answers = await Promise.all([steps.submit(built), steps.submit(built)]);
  expect(answers.map(({ status }) => status)).toEqual([200, 200]);
  await landed(steps);
  expect((await steps.build()).body.error.code).toBe("already-signed");
  expect(BigInt((await bot.round()).potLovelace) - BigInt(potLovelace)).toBe(3_000_000n);
});

test("one player at a time builds on the pot, the other sees their place, and leaving passes the turn on", async () => {
  const [first, second] = [await (await player("first")).ask(), await (await player("second")).ask()];
  await first.build();
  expect((await call(`${second.link}/turn`, {})).body).toEqual({ ahead: 1, waitMs: 10_000 });
  expect((await second.build()).body.error).toMatchObject({
    code: "not-your-turn",
    message: expect.stringContaining("There is 1 ahead of you"),
  });
  expect((await first.state()).turn).toMatchObject({ waiting: 1 });
  await call(`${first.link}/turn/leave`, {});
  expect((await second.sign()).status).toBe(200);
  await landed(second);
});

test("a signature that comes after the transaction's time can be given again", async () => {
  const steps = await (await player("late")).ask();
  const built = (await steps.build()).body;
  await bot.skip(200);
  expect((await steps.submit(built)).body.error).toMatchObject({
    code: "stale-build",
    message: expect.stringContaining("ran out"),
  });
  await steps.sign();
  await landed(steps);
});

test("a stranger's signature is refused, and links no wallet", async () => {
  const { user, ask } = await player("victim");
  const steps = await ask();
  const built = (await steps.build()).body;
  const stranger = signingSteps(steps.link, (await player("stranger")).wallet);
  expect((await stranger.submit(built)).body.error.code).toBe("missing-signature");
  expect((await user.say("/wallet show")).text).toMatch(/^No wallet is linked/);
  await steps.leave();
});

test("an empty wallet, a poor one, a mainnet one and one of another test network each hear why not", async () => {
  const steps = await (await player("empty", 0n)).ask();
  expect((await steps.build()).body.error.code).toBe("too-little-ada");
  const poor = await player("poor", 4_000_000n);
  const joining = await poor.ask();
  const { message } = (await joining.build()).body.error;
  // 4.57 to pay, about 1.1 to stay with the pilot token, and the collateral for quitting.
  expect(message).toMatch(
    /^This wallet has too little ADA: it holds 4 ADA and needs about 6\.\d+ ADA, .* and 0\.5\d? ADA that you will need to take your deposit back\./,
  );
  await bot.fund(poor.wallet.address, BigInt(Math.round((Number(/about ([\d.]+)/.exec(message)[1]) - 4) * 1e6)));
  expect((await joining.build()).status).toBe(200);
  await joining.leave();

  const mainnet = await new TestWallet("", 1).getChangeAddress();
  expect((await call(`${steps.link}/build`, { changeAddress: mainnet, utxos: [] })).body.error.code).toBe(
    "wrong-network",
  );
  const { wallet } = await player("elsewhere");
  const utxos = (await wallet.getUtxos()).map((cbor) => cbor.replace(/5820[0-9a-f]{64}/, `5820${"ab".repeat(32)}`));
  const foreign = await call(`${steps.link}/build`, { changeAddress: await wallet.getChangeAddress(), utxos });
  expect(foreign.body.error.code).toBe("wrong-network");
});

test.each([
  ["no body", {}, 400, "bad-request"],
  ["an address that is none", { changeAddress: "hello", utxos: [] }, 409, "bad-wallet"],
  ["outputs that are not hex", { changeAddress: "", utxos: ["xyz"] }, 400, "bad-request"],
  ["deeply nested CBOR", { changeAddress: `60${"11".repeat(28)}`, utxos: ["81".repeat(19_000)] }, 409, "bad-wallet"],
  ["a body of 3 MB", { changeAddress: "0".repeat(3_000_000), utxos: [] }, 413, "too-large"],
])("a build with %s is refused with a code", async (_name, body, status, code) => {
  const { link } = await (await player("fuzz", 0n)).ask();
  expect(await call(`${link}/build`, body)).toMatchObject({ status, body: { error: { code } } });
});

test("a link expires after 15 minutes, and an invented one was never there", async () => {
  const steps = await (await player("sleepy")).ask();
  bot.passTime(14 * 60_000);
  expect((await steps.state()).state).toBe("open");
  bot.passTime(60_000);
  expect((await steps.state()).state).toBe("expired");
  expect((await steps.build()).body.error.code).toBe("link-expired");
  expect(await call(`${bot.url}/sign/${"a".repeat(32)}/state`)).toMatchObject({
    status: 404,
    body: { error: { code: "link-expired" } },
  });
});
