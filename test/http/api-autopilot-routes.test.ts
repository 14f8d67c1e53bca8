import { afterAll, beforeAll, expect, test } from "vitest";
import { AsteriaClient } from "../../src/client/index.js";
import { startApi, type TestApi, verdict } from "../support/api.js";
import { linkIn } from "../support/bot.js";
import { signingSteps } from "../support/wallet.js";

/** Longer than any flight here, and than the time for signing that a ship waits out. */
const READY_SECONDS = 10_000;

let api: TestApi;
beforeAll(async () => {
  api = await startApi({ env: { DEVNET_BLOCK_MS: "600000" } });
});
afterAll(async () => {
  await api.stop();
  expect(api.errors()).toEqual([]);
});

async function pilot(action: object = { autopilot: {} }) {
  const user = await api.login(60, 5);
  const [{ ship }] = (await user.play({ type: "create", x: 10, y: 5, ...action })).events;
  const client = new AsteriaClient({ url: api.url, apiKey: api.apiKey, token: user.token });
  return { ...user, client, ship, path: `/rounds/genesis/ships/${ship}/route` };
}

/** Waits for the ships to be ready, lets autopilot send what is due, and makes a block. */
async function flyNextLeg() {
  await api.skip(READY_SECONDS);
  await api.game.autopilot.advance();
  await api.skip(0);
}

const shipNamed = async (ship: string) => (await api.round()).ships.find(({ name }) => name === ship);

test("an order with no goal flies to Asteria and mines, with no further signature", async () => {
  const user = await pilot();
  const { client, ship, path } = user;
  await api.skip(READY_SECONDS);
  expect(await user.ok(`GET ${path}`)).toEqual({ ship, route: null, pendingHash: null });

  const ordered = await client.orderRoute("genesis", ship);
  expect(ordered.route.goal).toEqual({ x: 0, y: 0 });
  expect(ordered.route.actions.slice(-2)).toMatchObject([{ type: "move", x: 0, y: 0 }, { type: "mine" }]);
  expect(await user.ok(`GET ${path}`)).toEqual(ordered);
  expect((await api.landed(ordered.pendingHash)).events).toMatchObject([{ type: "move", ship }]);
  expect((await client.route("genesis", ship)).route.actions).toEqual(ordered.route.actions.slice(1));

  await flyNextLeg();
  expect(await shipNamed(ship)).toBeUndefined();
  expect((await user.ok(`GET ${path}`)).route).toBeNull();
  expect((await client.transactions({ limit: 1 })).results).toMatchObject([
    { action: { type: "mine", ship }, byAutopilot: true },
  ]);
});

test("a new order replaces the route, a refused one leaves it, and a stop ends it", async () => {
  // A new ship is not ready yet, so its route waits.
  const user = await pilot();
  const { client, ship, path } = user;
  await user.ok(`POST ${path}`, { x: 8, y: 5 });
  const replaced = await client.orderRoute("genesis", ship, { x: 9, y: 5 });
  expect(replaced).toEqual({
    ship,
    route: { goal: { x: 9, y: 5 }, actions: [{ type: "move", ship, x: 9, y: 5 }] },
    pendingHash: null,
  });
  for (const [goal, expected] of [
    [{ x: 5000, y: 5000 }, "409 no-route"],
    [{ x: 10, y: 5 }, "409 already-there"],
    [{ x: 1 }, "400 bad-request"],
    [{ goal: { x: 1, y: 1 } }, "400 bad-request"],
  ]) {
    expect(verdict(await user.ask(`POST ${path}`, goal))).toBe(expected);
  }
  expect(await client.route("genesis", ship)).toEqual(replaced);

  const stopped = { ship, route: null, pendingHash: null };
  expect([await client.stopRoute("genesis", ship), await user.ok(`DELETE ${path}`)]).toEqual([stopped, stopped]);
  await flyNextLeg();
  expect(await shipNamed(ship)).toMatchObject({ x: 10, y: 5, autopilot: { owner: user.wallet.address } });
});

test("a leg that was sent before a stop still lands, and no other follows", async () => {
  const { client, ship } = await pilot();
  await api.skip(READY_SECONDS);
  const { pendingHash } = await client.orderRoute("genesis", ship);
  expect(await client.stopRoute("genesis", ship)).toEqual({ ship, route: null, pendingHash });
  const [{ x, y }] = (await api.landed(pendingHash)).events;
  await flyNextLeg();
  expect(await shipNamed(ship)).toMatchObject({ x, y });
});

test("a stranger cannot read, order or stop a route, even by naming the owner's address", async () => {
  const [owner, stranger] = [await pilot(), await api.login(10, 5)];
  const ordered = await owner.ok(`POST ${owner.path}`, { x: 8, y: 5 });
  for (const [method, body] of [["GET"], ["POST", {}], ["DELETE"]]) {
    expect(verdict(await stranger.ask(`${method} ${owner.path}`, body))).toBe("403 not-your-cockpit");
    expect(verdict(await api.asApp(`${method} ${owner.path}`, body))).toBe("401 token-needed");
  }
  const usedAddresses = [owner.wallet.address];
  const draft = await stranger.ok("POST /drafts", {
    round: "genesis",
    action: { type: "autopilot-off" },
    usedAddresses,
  });
  expect(draft.action.ship).toBe(owner.ship);
  expect(await owner.ok(`GET ${owner.path}`)).toEqual(ordered);
  await owner.ok(`DELETE ${owner.path}`);
});

test("an order needs a round, a ship and a cockpit", async () => {
  const user = await pilot({});
  expect((await user.ask(`POST ${user.path}`, {})).body.error).toMatchObject({
    code: "autopilot",
    details: { why: "not-on" },
  });
  for (const [method, body] of [["GET"], ["POST", {}], ["DELETE"]]) {
    expect(verdict(await user.ask(`${method} /rounds/nope/ships/SHIP0/route`, body))).toBe("404 no-round");
    expect(verdict(await user.ask(`${method} /rounds/genesis/ships/SHIP99/route`, body))).toBe("409 no-such-ship");
  }
});

test("a pilot who ordered a route in a chat is told there when a client stops it", async () => {
  const [user, ann] = [await pilot(), api.user("Ann", "bridge")];
  await signingSteps(linkIn(await ann.say("/wallet link")), user.wallet).prove();
  await ann.say("/ship move 8 5");
  expect((await user.ok(`GET ${user.path}`)).route.actions).toMatchObject([{ type: "move", x: 8, y: 5 }]);
  const post = await api.postAfter(() => user.ok(`DELETE ${user.path}`), "bridge");
  expect(post.text).toContain("A program that is logged in with your wallet called off the flight");
});
