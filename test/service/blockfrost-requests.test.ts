import { describe, expect, test } from "vitest";
import { startService } from "../support/service.js";
import { DAWN_MS, openWorld } from "../support/simulated-network.js";

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;

async function start(options = {}) {
  const world = await openWorld();
  const service = await startService(world, options);
  const ada = service.user("ada");
  world.keepForging();
  const requestsIn = async (ms: number) => {
    const before = service.proxy.requests.length;
    await world.time.pass(ms);
    return service.proxy.requests.slice(before);
  };
  return { world, service, ada, requestsIn };
}
const looksIn = (requests: string[]) => requests.filter((path) => path === "/blocks/latest").length;

test("the bot looks every 2 minutes while idle, and every 10 s only while something is pending", async () => {
  const { service, ada, requestsIn } = await start();
  expect(looksIn(await requestsIn(20 * MINUTE_MS + 1000))).toBe(10);
  service.proxy.fault = (path) => (path === "/tx/submit" ? 425 : undefined);
  const id = await ada.send("/ship create");
  expect(looksIn(await requestsIn(MINUTE_MS))).toBe(6);

  // The mempool has room again.
  service.proxy.fault = () => undefined;
  await requestsIn(40_000);
  expect(service.stateOf(id)).toBe("confirmed");
  // And twice for the reminder that the ship is ready.
  expect(looksIn(await requestsIn(20 * MINUTE_MS))).toBe(10 + 2);
});

test("a webhook for every block, or the same one many times, costs an idle bot no more", async () => {
  const { world, service, requestsIn } = await start();
  await requestsIn(1000);
  const told = JSON.stringify({ id: "tx", type: "transaction", payload: [{ tx: { block_height: 1, block: "ab" } }] });
  const requests = [];
  for (let block = 0; block < 5; block++) {
    service.hear(JSON.stringify({ id: `b${block}`, type: "block", payload: { height: world.ledger.tip.height } }));
    service.hear(told);
    requests.push(...(await requestsIn(20_000)));
  }
  expect(looksIn(requests)).toBe(1);
});

describe("when Blockfrost fails", () => {
  test.each([403, 418, 429, 500, 503, "gateway", "reset", "hang"])(
    "with %s, nobody is asked to sign, the board stays and says its age, and all goes on afterwards",
    async (fault) => {
      const { world, service, ada } = await start({ timeoutMs: fault === "hang" ? 1500 : undefined });
      await ada.send("/ship create 10 5");
      await world.time.pass(4 * MINUTE_MS);
      const { id } = (await ada.say("/ship move 5 -2")).subject;
      await world.time.pass(10_000);

      let hangs = 0;
      service.proxy.fault = () => (fault === "hang" && hangs++ > 0 ? "reset" : fault);
      await expect(ada.build(id)).rejects.toMatchObject({ name: "ChainUnreachable" });
      await world.time.pass(7 * MINUTE_MS);
      for (const line of ["/board", "/ship status"]) {
        expect((await ada.say(line)).text).toMatch(
          /(1 ship, and 26 pellets|SHIP0 is at).*last reached the Cardano network \d+ min/s,
        );
      }

      Object.assign(service.proxy, { fault: () => undefined, isBanned: false });
      await world.time.pass(12 * MINUTE_MS);
      await ada.send("/ship move 5 -2");
      await world.time.pass(MINUTE_MS);
      expect((await ada.say("/ship status")).text).toMatch(/^(?!.*last reached).*\(5, -2\)/s);
    },
  );

  test("with 429, it waits longer each time, however many players try", async () => {
    const { world, service, ada } = await start();
    const { id } = (await ada.say("/ship create")).subject;
    await world.time.pass(10_000);
    const askedAt = [];
    service.proxy.fault = () => askedAt.push((world.time.nowMs() - DAWN_MS) / 1000) && 429;
    for (let second = 0; second < 63; second++) {
      await ada.build(id).catch(() => undefined);
      await world.time.pass(1000);
    }
    expect(askedAt.slice(1).map((at, index) => at - askedAt[index])).toEqual([2, 4, 8, 16, 32]);
  });

  test("with 402, it says so, is not banned, and takes up again at midnight", async () => {
    const { world, service, ada, requestsIn } = await start();
    service.proxy.dailyRequests = service.proxy.requests.length;
    expect(await requestsIn(23.5 * HOUR_MS)).toHaveLength(8);
    const { id } = (await ada.say("/ship create")).subject;
    await expect(ada.build(id)).rejects.toMatchObject({ trouble: "quota-spent", waitMs: 30 * MINUTE_MS });

    service.proxy.dailyRequests = 1000;
    await world.time.pass(30 * MINUTE_MS);
    const sent = await ada.send("/ship create");
    await world.time.pass(MINUTE_MS);
    expect([service.stateOf(sent), service.proxy.isBanned]).toEqual(["confirmed", false]);
  });
});

describe("the day's quota", () => {
  test("goes to signing last, is counted across a restart, and is never overrun", async () => {
    const { world, service, ada, requestsIn } = await start({ dailyRequests: 1000 });
    await requestsIn(HOUR_MS);
    while (service.game.budget.left("confirming") >= 1) service.game.budget.take("confirming");
    await service.stop();
    await service.start();
    await requestsIn(MINUTE_MS);
    expect(service.game.budget.usage.today).toBeGreaterThan(950);
    expect(await requestsIn(HOUR_MS)).toEqual([]);

    const id = await ada.send("/ship create");
    await world.time.pass(MINUTE_MS);
    expect(world.objectsOf(service.round()).filter(({ kind }) => kind === "ship")).toHaveLength(1);
    while (service.game.budget.left("signing") >= 1) service.game.budget.take("signing");
    expect(await requestsIn(HOUR_MS)).toEqual([]);
    await world.time.pass(21 * HOUR_MS + 5 * MINUTE_MS);
    expect(service.stateOf(id)).toBe("settled");
  });

  test("cannot be drained by one account whose wallet claims coins that are not there", async () => {
    const { service, ada } = await start();
    const [real] = ada.funds().utxos;
    const { id } = (await ada.say("/ship create")).subject;
    const before = service.proxy.requests.length;
    const refusals = new Set();
    for (let attempt = 0; attempt < 40; attempt++) {
      const ref =
        attempt % 2 ? `${attempt}`.padStart(64, "a").concat("#0") : real.ref.replace(/#.*/, `#${50 + attempt}`);
      const tx = await ada.build(id, { ...ada.funds(), utxos: [{ ...real, ref }] });
      refusals.add((tx.refused ? tx : await ada.submit(id, tx)).refused);
    }
    expect(refusals).toEqual(new Set(["stale-build", "wrong-network", "too-many-failures"]));
    expect(service.proxy.requests.length - before).toBeLessThanOrEqual(30);
  });
});

describe("a transaction that the node calls spent", () => {
  test.each([
    ["in the mempool", () => {}],
    ["in a block", (world) => world.forge()],
  ])("is our own, which the wallet has put %s already", async (_where, then) => {
    const { world, service, ada } = await start();
    const { id } = (await ada.say("/ship create")).subject;
    const tx = await ada.build(id);
    service.proxy.fault = (path) => {
      if (path !== "/tx/submit") return undefined;
      world.ledger.submit(service.game.drafts.find(id).tx.cbor);
      then(world);
      return undefined;
    };
    expect(await ada.submit(id, tx)).toBeUndefined();
    await world.time.pass(MINUTE_MS);
    expect((await service.posts()).map(({ text }) => text.split(" at ")[0])).toEqual(["🚀 ada (SHIP0) joined"]);
  });
});

test("a wallet that still lists what it spent in the last block plays on", async () => {
  const { world, service, ada } = await start();
  const lagging = ada.funds();
  await ada.send("/ship create");
  await world.time.pass(30_000);
  const id = await ada.send("/ship create", lagging);
  await world.time.pass(30_000);
  expect([service.stateOf(id), service.board().ships.length]).toEqual(["confirmed", 2]);
});

test("an address's list that lags undoes nothing, and what it left out comes with the next block", async () => {
  const { world, service, ada } = await start();
  service.proxy.fault = () => "lag";
  const id = await ada.send("/ship create");
  await world.time.pass(35_000);
  expect(service.stateOf(id)).toBe("pending");
  await world.time.pass(20_000);
  expect((await service.posts()).map(({ text }) => text.split(" at ")[0])).toEqual(["🚀 ada (SHIP0) joined"]);
});
