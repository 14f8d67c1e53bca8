// Blockfrost's /mempool can list a transaction that the node which answers the next submit has not got.
import { expect, test } from "vitest";
import { startService } from "../../support/service.js";
import { openWorld } from "../../support/simulated-network.js";

/** Ada's ship went to another node. `reachesOnTry` is the try at which sending it again reaches this one. */
async function withParentElsewhere(reachesOnTry: number) {
  const world = await openWorld();
  const bot = await startService(world);
  const pauses: number[] = [];
  world.time.pause = async (ms) => void pauses.push(ms);
  let submits = 0;
  let parentHash = "";
  bot.proxy.fault = (path) => {
    if (path === "/tx/submit") {
      // The parent and the child take turns.
      const [isParent, nth] = [submits % 2 === 0, submits++ / 2];
      return isParent && nth < reachesOnTry ? { reply: "taken" } : undefined;
    }
    return path === `/mempool/${parentHash}` ? { reply: {} } : undefined;
  };
  const parent = await bot.user("ada").send("/ship create 10 5");
  parentHash = bot.game.drafts.find(parent).txHash;
  const bob = bot.user("bob");
  const child = (await bob.say("/ship create 10 6")).subject.id;
  const refusal = await bob.submit(child, await bob.build(child));
  bot.proxy.fault = () => undefined;
  return { world, bot, bob, parent, child, refusal, pauses };
}

test.for([
  [1, []],
  [2, [1000]],
  [4, [1000, 2000, 4000]],
])("the parent is sent again, and the signature is saved when that works on try %i", async ([tries, expected]) => {
  const { world, bot, parent, child, refusal, pauses } = await withParentElsewhere(tries);
  expect([refusal, pauses]).toEqual([undefined, expected]);
  world.forge();
  await bot.game.chainSync.sync();
  expect([parent, child].map(bot.stateOf)).toEqual(["confirmed", "confirmed"]);
});

test("after 7 seconds the refusal names the missing parent, and blames no rival", async () => {
  const { bot, child, refusal, pauses } = await withParentElsewhere(Number.POSITIVE_INFINITY);
  expect([refusal, pauses]).toEqual([{ refused: "stale-build", cause: "parent-missing" }, [1000, 2000, 4000]]);
  expect(bot.stateOf(child)).toBe("draft");
});

test("a parent that a rival has overtaken is not waited for", async () => {
  const world = await openWorld();
  const [bot, other] = [await startService(world), await startService(world, { name: "other" })];
  const pauses: number[] = [];
  world.time.pause = async (ms) => void pauses.push(ms);
  bot.proxy.fault = (path) => (path === "/tx/submit" ? { reply: "taken" } : undefined);
  await bot.user("ada").send("/ship create 10 5");
  bot.proxy.fault = () => undefined;
  await other.user("cy").send("/ship create 10 7");
  const bob = bot.user("bob");
  const child = (await bob.say("/ship create 10 6")).subject.id;
  const refusal = await bob.submit(child, await bob.build(child));
  expect([refusal, pauses]).toEqual([{ refused: "stale-build", cause: "overtaken" }, []]);
});

test("while one transaction waits for its parent, another player's is sent", async () => {
  const world = await openWorld();
  const bot = await startService(world);
  const [bob, cy] = [bot.user("bob"), bot.user("cy")];
  let submits = 0;
  bot.proxy.fault = (path) => (path === "/tx/submit" && [0, 2].includes(submits++) ? { reply: "taken" } : undefined);
  await bot.user("ada").send("/ship create 10 5");
  const during = [];
  world.time.pause = async () => void during.push(bot.stateOf(await cy.send("/adventure start")));
  await bob.send("/ship create 10 6");
  expect(during).toEqual(["pending"]);
});

test("with no /mempool, an overdue parent is sent again and is still built on", async () => {
  const world = await openWorld();
  const bot = await startService(world);
  let submits = 0;
  bot.proxy.fault = (path) => {
    if (path === "/tx/submit") submits++;
    // Blockfrost's answer to a path that it does not know. Its 404 would mean that the mempool lacks the transaction.
    return path.startsWith("/mempool") ? 400 : undefined;
  };
  const parent = await bot.user("ada").send("/ship create 10 5");
  await world.time.pass(80_000);
  expect(submits).toBe(2);
  const child = await bot.user("bob").send("/ship create 10 6");
  world.forge();
  await bot.game.chainSync.sync();
  expect([parent, child].map(bot.stateOf)).toEqual(["confirmed", "confirmed"]);
});
