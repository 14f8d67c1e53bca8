import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { TYPICAL_LOVELACE } from "../../src/chain/actions/adventure.js";
import { lovelaceOf, sum } from "../../src/chain/ledger/value.js";
import { startService } from "../support/service.js";
import { openWorld } from "../support/simulated-network.js";

async function start(options = {}) {
  const world = await openWorld();
  const bot = await startService(world, options);
  const [ada, bob] = [bot.user("ada"), bot.user("bob")];
  async function block() {
    world.forge();
    await world.time.pass(20_000);
  }
  return {
    world,
    bot,
    ada,
    bob,
    block,
    balance: (user) => lovelaceOf(sum(...world.utxosAt(user.address).map(({ value }) => value))),
    costOf: (id) => bot.game.drafts.find(id).tx.cost,
    /** Signs, waits for a block, and gives the channel's post. */
    async play(user, line) {
      const id = await user.send(`/adventure ${line}`);
      await block();
      const [post, ...more] = await bot.posts();
      expect(more).toEqual([]);
      return { ...post, id, labels: post.buttons.map(({ label }) => label) };
    },
  };
}

test("a solo flight stops at both ends, tells its story, and costs its fees and nothing else", async () => {
  const { ada, play, balance, costOf } = await start();
  const before = balance(ada);
  expect((await ada.say("/adventure left")).text).toMatch(/^That first flight is not under way/);
  const posts = [await play(ada, "start")];
  expect(posts[0].text.split("\n").slice(0, 2)).toEqual([
    "ada started a first flight.",
    "🛰️🚀 ── ○ ── ○ ── 🎁   (0 of 3)",
  ]);
  expect(await ada.say("/adventure start")).toMatchObject({
    subject: undefined,
    text: expect.stringContaining("(0 of 3)"),
  });
  expect((await ada.say("/adventure left")).text).toMatch(/^The track ends here on the left/);
  expect((await ada.say("/adventure chest")).text).toMatch(/^The chest lies at place 3/);

  for (const line of ["right", "Left", "right", "right", "right"]) posts.push(await play(ada, line));
  expect(posts.map(({ text }) => /\((\d) of 3\)/.exec(text)[1]).join("")).toBe("010123");
  expect(new Set(posts.map(({ text }) => text.split("\n")[2])).size).toBe(5);
  expect(posts.at(-1).labels).toEqual(["Open the chest", "← Left", "My own flight"]);
  expect((await ada.say("/adventure right")).text).toMatch(/^The track ends here on the right/);

  posts.push(await play(ada, "chest"));
  expect(posts.at(-1).text).toMatch(/^🎁 ada opened the chest, and the deposit is back.*\nReady\? genesis is waiting/);
  expect(posts.at(-1).labels).toEqual(["Join", "Rules"]);
  const costs = posts.map(({ id }) => costOf(id));
  expect(before - balance(ada)).toBe(costs.reduce((total, { feeLovelace }) => total + feeLovelace, 0n));
  const { startFee, stepFee, deposit } = TYPICAL_LOVELACE;
  // The estimate has room for a stake part, which this wallet lacks: 35 bytes at 4,310 lovelace.
  const staked = costs[0].depositLovelace + 35n * 4310n;
  for (const [paid, estimate] of [
    [staked, deposit],
    ...costs.map(({ feeLovelace }, at) => [feeLovelace, at === 0 ? startFee : stepFee]),
  ]) {
    expect.soft(Math.abs(Number(paid) / Number(estimate) - 1), `${paid} against ${estimate}`).toBeLessThan(0.06);
  }
  expect((await ada.say("/history")).text).toContain("Open the chest of your first flight");
  expect((await play(ada, "start")).text).toContain("(0 of 3)");
});

test("anybody moves a shared flight, only its starter leaves early, and the chest pays the starter", async () => {
  const { ada, bob, play, balance, costOf } = await start();
  const started = await play(ada, "start together");
  const [adaBefore, bobBefore] = [balance(ada), balance(bob)];
  expect((await bob.say("/adventure leave")).text).toMatch(/^Only whoever started this flight/);
  expect((await bob.press(started.buttons[0].id)).text).toMatch(/^Hop right on the channel's first flight/);
  const posts = [];
  for (const line of ["right", "right", "right", "chest"]) posts.push(await play(bob, line));
  expect(balance(ada) - adaBefore).toBe(costOf(started.id).depositLovelace);
  expect(bobBefore - balance(bob)).toBe(posts.reduce((total, { id }) => total + costOf(id).feeLovelace, 0n));
  expect((await bob.say("/adventure start together", { communityId: undefined, channelId: "dm" })).text).toMatch(
    /^Flying together takes a server or a group/,
  );
});

test("a solo flight is nobody else's, and its starter can leave half-way with the deposit", async () => {
  const { ada, bob, play, costOf } = await start();
  const started = await play(ada, "start");
  expect((await bob.press(started.buttons[0].id)).text).toMatch(/^That button is someone else's/);
  expect((await bob.say("/adventure right")).text).toMatch(/^That first flight is not under way/);
  await play(ada, "right");
  expect(costOf((await play(ada, "leave")).id).depositLovelace).toBe(-costOf(started.id).depositLovelace);
});

test("two links to start lock one deposit, and steps need not wait for a block", async () => {
  const { bot, ada, bob, block } = await start();
  const [first, second] = [await ada.say("/adventure start together"), await bob.say("/adventure start together")];
  const built = await bob.build(second.subject.id);
  await ada.sign(first.subject.id);
  expect(await bob.submit(second.subject.id, built)).toEqual({ refused: "adventure", why: "started" });
  await bob.send("/adventure right");
  await ada.send("/adventure right");
  await block();
  expect((await bot.posts()).map(({ text }) => /\((\d) of 3\)/.exec(text)[1])).toEqual(["0", "1", "2"]);
});

test("a step that is rolled back is corrected, lands again across a restart, and settles", async () => {
  const { world, bot, ada, play, block } = await start({ settleDepth: 3 });
  await play(ada, "start");
  const { id } = await play(ada, "right");
  world.ledger.rollback(1, true);
  world.forge();
  await bot.stop();
  await bot.start();
  expect((await bot.posts())[0].text).toMatch(
    /^↩️ The network undid the block with "Hop right on your first flight" by ada/,
  );
  for (let blocks = 0; blocks < 12; blocks++) await block();
  expect((await bot.posts()).map(({ text }) => text.split("\n")[0])).toEqual(["ada hopped right."]);
  expect([bot.stateOf(id), bot.errors]).toEqual(["settled", []]);
});

test("a step that never reaches the node expires with a retry, and the flight stays where it was", async () => {
  const { world, bot, ada, play, block } = await start();
  await play(ada, "start");
  bot.proxy.fault = (path) => (path === "/tx/submit" ? "refuse" : undefined);
  await ada.send("/adventure right");
  await world.time.pass(11 * 60_000);
  await block();
  const [lost] = await bot.posts();
  expect(lost.text).toContain('"Hop right on your first flight" did not go through');
  expect((await ada.press(lost.buttons[0].id)).text).toContain("From place 0 to place 1");
});

test("a shared flight that another client moved, and then ended, is caught up with", async () => {
  const { world, bot, ada, bob, play, block } = await start();
  await play(ada, "start together");
  // A copy of the bot stands for the other client.
  await bot.stop();
  copyFileSync(join(world.folder, "bot.db"), join(world.folder, "other.db"));
  await bot.start();
  const other = await startService(world, { name: "other", round: null });
  for (const line of ["right", "right"]) await other.user("cyd").send(`/adventure ${line}`);
  await block();
  expect((await play(bob, "right")).text).toContain("(3 of 3)");
  await expect(other.user("cyd").send("/adventure right")).rejects.toThrow("adventure");
  await other.user("cyd").send("/adventure chest");
  await block();
  await expect(bob.send("/adventure left")).rejects.toThrow("adventure");
  expect((await bob.say("/adventure")).text).toMatch(/^The first flight teaches/);
});

test("a wallet that could not finish is not let start, and one with the least that is asked for finishes", async () => {
  const { world, ada, block } = await start();
  const rich = new Set(ada.funds().utxos.map(({ ref }) => ref));
  const funds = () => ({ ...ada.funds(), utxos: ada.funds().utxos.filter(({ ref }) => !rich.has(ref)) });
  world.devnet.wallets.fund(ada.address, 2_700_000n);
  await expect(ada.send("/adventure start", funds())).rejects.toThrow("too-little-ada");
  world.devnet.wallets.fund(ada.address, 1_000_000n);
  for (const step of ["start", "right", "right", "right", "chest"]) {
    await ada.send(`/adventure ${step}`, funds());
    await block();
  }
  expect((await ada.say("/adventure")).text).toMatch(/^The first flight teaches/);
});

test("the starter of a shared flight can take the deposit back in private, as the channel may be gone", async () => {
  const { bot, ada, play, block, costOf } = await start();
  const started = await play(ada, "start together");
  const { id } = (await ada.say("/adventure leave", { communityId: undefined, channelId: "dm" })).subject;
  await ada.sign(id);
  await block();
  expect([bot.stateOf(id), costOf(id).depositLovelace]).toEqual(["confirmed", -costOf(started.id).depositLovelace]);
});
