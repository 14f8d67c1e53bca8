import { expect, test } from "vitest";
import { expectViewEqualsLedger } from "../../simulation/audit.js";
import { startService } from "../../support/service.js";
import { openWorld } from "../../support/simulated-network.js";

const firstWords = async (service) => (await service.posts()).map(({ text }) => text.split(" at ")[0]);

async function joined(options = {}) {
  const world = await openWorld();
  const service = await startService(world, options);
  const id = await service.user("ada").send("/ship create 10 5");
  world.forge();
  await world.time.pass(10_000);
  expect(await firstWords(service)).toEqual(["🚀 ada (SHIP0) joined"]);
  return { world, service, id };
}

test("a transaction that a fork holds too, at the same height, gets that block's hash and no second post", async () => {
  const { world, service } = await joined();
  const { hash, height } = world.ledger.tip;
  world.ledger.rollback(1, false);
  world.forge();
  expect(world.ledger.tip).toMatchObject({ height, hash: expect.not.stringMatching(hash) });
  await service.game.chainSync.sync();
  expectViewEqualsLedger(world, service);
  expect(await service.posts()).toEqual([]);
});

test("a rollback while the bot was down is found at its start, also when the chain has grown far past it", async () => {
  const { world, service, id } = await joined();
  await service.stop();
  world.ledger.rollback(1, true);
  world.keepForging();
  await world.time.pass(3_600_000);
  await service.start();
  expect([service.board().ships, service.stateOf(id)]).toEqual([[], "expired"]);
  expect((await service.posts()).map(({ text }) => text)).toEqual([
    expect.stringContaining("The network undid the block"),
    expect.stringContaining("It did not reach a block in time"),
  ]);
});

test("after a day down, and for a bot that starts late, a history of more than a page is read whole", async () => {
  const world = await openWorld();
  const [busy, down] = [await startService(world), await startService(world, { name: "down" })];
  await down.stop();
  const ada = busy.user("ada");
  for (let ship = 0; ship < 3; ship++) {
    await ada.send("/ship create");
    world.forge();
    await world.time.pass(10_000);
  }
  await busy.stop();
  // Anyone can pay to the ships' address, and each such payment has to be read.
  const { shipAddress } = busy.round().layout;
  for (let payment = 0; payment < 105; payment++) world.devnet.wallets.fund(shipAddress, 1_000_000n);
  await world.time.pass(24 * 3_600_000);

  await down.start();
  expectViewEqualsLedger(world, down);
  expect(await firstWords(down)).toEqual(["🚀 SHIP0 joined", "🚀 SHIP1 joined", "🚀 SHIP2 joined"]);

  const late = await startService(world, { name: "late" });
  expect(late.game.rounds.opened()).toEqual([]);
  await world.time.pass(30_000);
  expect(late.game.rounds.opened()).toHaveLength(1);
  expect(late.board()).toEqual(down.board());
});

test("two bots that follow one round show the same board, whichever of them a player uses", async () => {
  const world = await openWorld();
  const [one, two] = [await startService(world), await startService(world, { name: "two" })];
  const [ada, bob] = [one.user("ada"), two.user("bob")];
  world.keepForging();
  for (const [user, line] of [
    [ada, "/ship create 10 5"],
    [bob, "/ship create -8 4"],
    [ada, "/ship move 5 -2"],
    [bob, "/ship move -8 3"],
    [ada, "/ship gather"],
    [bob, "/ship quit"],
  ]) {
    await user.send(line);
    await world.time.pass(240_000);
    expect(two.board()).toEqual(one.board());
    expect((await bob.say("/board")).text).toBe((await ada.say("/board")).text);
  }
  expect(one.board().ships).toMatchObject([{ name: "SHIP0", cell: { x: 5, y: -2 }, fuel: 30 }]);
});
