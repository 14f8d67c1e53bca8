// Dolos has no /mempool, and gives no reason when it rejects a transaction.
import { expect, test } from "vitest";
import { dolosRoutes } from "../../../src/devnet/dolos-routes.js";
import { startService } from "../../support/service.js";
import { openWorld } from "../../support/simulated-network.js";

test("a transaction that waits long for its block is sent again, and others still build on it", async () => {
  const world = await openWorld(dolosRoutes);
  const bot = await startService(world);
  const [ada, bob] = [bot.user("ada"), bot.user("bob")];
  const first = await ada.send("/ship create 10 5");
  await world.time.pass(90_000);
  expect(bot.proxy.requests.filter((path) => path === "/tx/submit").length).toBeGreaterThan(1);

  const second = await bob.send("/ship create 10 6");
  world.forge();
  await bot.game.chainSync.sync();
  expect([first, second].map(bot.stateOf)).toEqual(["confirmed", "confirmed"]);
  expect(bot.errors).toEqual([]);
});

test("a transaction that a rival overtook is drafted again, and then lands", async () => {
  const world = await openWorld(dolosRoutes);
  const [bot, other] = [await startService(world), await startService(world, { name: "other" })];
  const [ada, cy] = [bot.user("ada"), other.user("cy")];
  const { id } = (await ada.say("/ship create 10 5")).subject;
  const tx = await ada.build(id);
  await cy.send("/ship create 10 7");
  world.forge();

  expect(await ada.submit(id, tx)).toMatchObject({ refused: "stale-build" });
  await bot.game.chainSync.sync();
  await ada.sign(id);
  world.forge();
  await bot.game.chainSync.sync();
  expect([bot.stateOf(id), bot.board().ships.length]).toEqual(["confirmed", 2]);
});
