import { cst } from "@meshsdk/core";
import { expect, test } from "vitest";
import { complete } from "../../../src/chain/build/balance-tx.js";
import { NETWORKS } from "../../../src/chain/ledger/networks-and-slots.js";
import { coin as lovelace, sum, token } from "../../../src/chain/ledger/value.js";
import { PARAMETERS } from "../../../src/devnet/protocol-parameters.js";
import { startService } from "../../support/service.js";
import { openWorld } from "../../support/simulated-network.js";

const MINUTE_MS = 60_000;
const NO_SHIP = /^You have no ship/;
const addressOf = (paymentKey: string, stakeKey: string) =>
  cst.Address.fromBytes(`00${paymentKey}${stakeKey}`).toBech32();

/** With `others`, there are so many ships before hers that going through them in turn takes a while. */
async function start(others = 0) {
  const world = await openWorld();
  const service = await startService(world);
  const [ada, bob, crowd] = ["ada", "bob", "crowd"].map(service.user);
  const link = (user, address = user.address) =>
    service.game.wallets.claim(user.player().account, { key: user.key.hash, address });
  link(bob);
  world.keepForging();
  for (const user of [...Array(others).fill(crowd), ada]) {
    await user.send("/ship create 10 5");
    await world.time.pass(30_000);
  }
  await world.time.pass(4 * MINUTE_MS);
  await service.posts();

  function give(from, address: string) {
    const value = sum(lovelace(2_000_000n), token(service.round().layout.pilotUnit(`SHIP${others}`), 1));
    const plan = { outputs: [{ address, value }], upperSlot: world.ledger.tip.slot + 600 };
    const utxos = world.ledger.records.unspentWith(from.key.hash);
    world.devnet.wallets.send(from, complete(NETWORKS.devnet, PARAMETERS, plan, { ...from.funds(), utxos }));
    world.forge();
  }
  const status = async (user) => (await user.say("/ship status")).text;
  return {
    world,
    service,
    ada,
    bob,
    link,
    give,
    status,
    texts: async () => (await service.posts()).map(({ text }) => text),
  };
}

test("a ship follows its pilot token to a new owner, who flies it, with no webhook and nobody asking", async () => {
  const { world, service, ada, bob, give, status, texts } = await start();
  give(ada, bob.address);
  await world.time.pass(8 * MINUTE_MS);
  expect(await texts()).toEqual(["🤝 bob now holds the pilot token of SHIP0, and flies it."]);
  expect(await status(ada)).toMatch(NO_SHIP);
  await bob.send("/ship move 5 -2");
  await world.time.pass(MINUTE_MS);
  expect(await texts()).toEqual([expect.stringMatching(/^🛸 bob \(SHIP0\) moved/)]);
  expect(service.errors).toEqual([]);
});

test("a webhook that shows the token elsewhere is checked at once, and a game's own transactions cost no check", async () => {
  const { world, service, ada, bob, give, status } = await start(3);
  const checks = () => service.proxy.requests.filter((path) => path.startsWith("/assets/")).length;
  const tell = (address: string) => {
    const amount = [{ unit: service.round().layout.pilotUnit("SHIP3"), quantity: "1" }];
    service.hear(
      JSON.stringify({ id: address, payload: [{ tx: { block_height: 1 }, outputs: [{ address, amount }] }] }),
    );
    return world.time.pass(0);
  };
  await tell(ada.address.toUpperCase());
  expect(await status(ada)).toContain("SHIP3");
  const before = checks();
  await tell(ada.address);
  expect(checks()).toBe(before);

  give(ada, bob.address);
  await tell(bob.address);
  expect(await status(bob)).toContain("SHIP3");
});

test("/wallet show finds a token that came to another address of the wallet", async () => {
  const { ada, bob, link, give, status } = await start(3);
  const stake = "5a".repeat(28);
  link(bob, addressOf(bob.key.hash, stake));
  give(ada, addressOf("77".repeat(28), stake));
  expect(await status(bob)).toMatch(NO_SHIP);
  await bob.say("/wallet show");
  expect([await status(bob), await status(ada)]).toEqual([
    expect.stringContaining("SHIP3"),
    expect.stringMatching(NO_SHIP),
  ]);
});

test("a token that moves within its wallet changes nothing, and one that goes to a stranger takes the name off", async () => {
  const { world, ada, give, status, texts } = await start();
  give(ada, addressOf(ada.key.hash, "5a".repeat(28)));
  await world.time.pass(8 * MINUTE_MS);
  expect([await status(ada), await texts()]).toEqual([expect.stringContaining("SHIP0"), []]);

  give(ada, addressOf("77".repeat(28), "88".repeat(28)));
  await world.time.pass(8 * MINUTE_MS);
  expect(await texts()).toEqual([expect.stringContaining("The pilot token of SHIP0 went to another wallet")]);
  expect(await status(ada)).toMatch(NO_SHIP);
});
