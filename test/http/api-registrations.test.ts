// A tournament's registrations: paying out to another address, taking one back by its output, and paging.
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { AsteriaClient } from "../../src/client/index.js";
import { pilotOn, proxyTo } from "../client/support.js";
import { startApi, type TestApi, verdict } from "../support/api.js";
import { call } from "../support/bot.js";

let api: TestApi;
let moderator: AsteriaClient;
beforeAll(async () => {
  api = await startApi();
  moderator = new AsteriaClient({ url: api.url, apiKey: api.apiKey });
  await moderator.login((await api.login(500, 10)).wallet);
});
afterAll(async () => {
  await api.stop();
  expect(api.errors()).toEqual([]);
});

async function newTournament(name: string) {
  const options = { name, entry: "tournament", potLovelace: "10000000", startsInMs: 3_600_000 } as const;
  const { round } = await moderator.act(undefined, { type: "round-create", ...options, board: { pellets: 5 } });
  return round;
}
const listOf = async (round: string, query = "") => (await api.ask(`GET /rounds/${round}/registrations${query}`)).body;
const refsIn = ({ results }) => results.map(({ outputRef }) => outputRef);

describe("a registration with a payout address", () => {
  let round: string;
  beforeAll(async () => {
    round = await newTournament("Gift Cup");
  });

  test("gives the ship to that address, and the change to the payer", async () => {
    const [payer, friend] = [await api.login(30), await api.login()];
    const action = { type: "register", x: 12, y: 0, payoutAddress: await friend.wallet.getChangeAddress() };
    const paid = await payer.play(action, { round });
    expect(paid.action.payoutAddress).toBe(friend.wallet.address);
    expect((await listOf(round)).results).toMatchObject([{ address: friend.wallet.address, valid: true }]);
    const { feeLovelace, depositLovelace, entryFeeLovelace } = paid.cost;
    expect(await payer.wallet.balance()).toBe(BigInt(30e6 - feeLovelace - depositLovelace - entryFeeLovelace));

    expect(verdict(await payer.tryBuild(action, { round }))).toBe("409 already-registered");
    expect(verdict(await payer.tryBuild({ type: "register" }, { round }))).toBe("200 ok");
    expect(verdict(await payer.tryBuild({ type: "unregister" }, { round }))).toBe("409 not-registered");

    await moderator.act(round, { type: "admit" });
    const [{ name, pilotUnit }] = (await api.round(round)).ships;
    expect(await friend.wallet.balance(pilotUnit)).toBe(1n);
    expect((await friend.ok("GET /me")).rounds).toMatchObject([{ id: round, ships: [{ name }] }]);
    expect((await payer.ok("GET /me")).rounds).toEqual([]);
  });

  test("warns whoever signs its draft", async () => {
    const [user, payoutAddress] = [await api.login(), api.newWallet().address];
    const { link } = await user.ok("POST /drafts", { round, action: { type: "register", payoutAddress } });
    expect(JSON.stringify((await call(`${link}/state`)).body)).toMatch(
      new RegExp(`Check who gets the ship.*${payoutAddress}`),
    );
  });

  test("is refused for an address that could not fly the ship", async () => {
    const user = await api.login(30);
    const keyHash = user.wallet.keys[1].to_public().hash().to_hex();
    const register = async (payoutAddress) =>
      verdict(await user.tryBuild({ type: "register", payoutAddress }, { round }));
    expect(await register((await api.round()).shipAddress)).toBe("400 bad-wallet");
    expect(await register(api.newWallet(1).address)).toBe("400 wrong-network");
    expect(await register(CSL.Address.from_hex(`e0${keyHash}`).to_bech32())).toBe("400 bad-wallet");
  });

  test("is signed by a key file only for the address that was asked for", async () => {
    const [payoutAddress, other] = [api.newWallet().address, api.newWallet().address];
    const { client, wallet } = await pilotOn(api, api.apiKey);
    const proxy = await proxyTo(api, ({ path, body, pass }) =>
      path === "/tx/build" ? pass({ ...body, action: { ...body.action, payoutAddress: other } }) : undefined,
    );
    const misled = new AsteriaClient({ url: proxy.url, apiKey: api.apiKey });
    await misled.login(wallet);
    for (const action of [{ type: "register" }, { type: "register", payoutAddress }] as const) {
      await expect(misled.act(round, action)).rejects.toMatchObject({ code: "unsafe-transaction" });
    }
    await client.act(round, { type: "register", payoutAddress });
    expect((await listOf(round)).results).toMatchObject([{ address: payoutAddress }]);
  });
});

describe("taking a registration back", () => {
  let round: string;
  beforeAll(async () => {
    round = await newTournament("Second Thoughts");
  });

  test("by its outputRef takes that one alone, and needs the payout address's key", async () => {
    const [user, stranger] = [await api.login(40, 5), await api.login(10, 5)];
    await user.play({ type: "register" }, { round });
    await user.play({ type: "register", payoutAddress: stranger.wallet.address }, { round });
    const [own, gift] = refsIn(await listOf(round));

    const notOwn = await user.build({ type: "unregister", outputRef: gift }, { round });
    expect(verdict(await user.trySubmit(notOwn))).toBe("400 missing-signature");
    const taken = await stranger.play({ type: "unregister", outputRef: gift.toUpperCase() }, { round });
    expect(taken.action.registrations).toEqual([gift]);
    expect(await stranger.wallet.balance()).toBeGreaterThan(18_000_000n);
    expect(refsIn(await listOf(round))).toEqual([own]);

    const unregister = async (outputRef) => verdict(await user.tryBuild({ type: "unregister", outputRef }, { round }));
    expect([await unregister(gift), await unregister("abc#0")]).toEqual(["409 not-registered", "400 bad-request"]);
    await user.play({ type: "unregister" }, { round });
  });

  test("finds one that pays to a used address", async () => {
    const [payer, user] = [await api.login(30), await api.login(10, 5)];
    const usedAddresses = user.wallet.addresses;
    await payer.play({ type: "register", payoutAddress: usedAddresses[2] }, { round });
    expect(verdict(await user.tryBuild({ type: "unregister" }, { round }))).toBe("409 not-registered");
    await user.play({ type: "unregister" }, { round, usedAddresses });
    expect((await listOf(round)).total).toBe(0);
  });

  test("is signed by a key file only for the one that was named", async () => {
    const { client, wallet } = await pilotOn(api, api.apiKey);
    await client.act(round, { type: "register" });
    const [outputRef] = refsIn(await listOf(round));
    const proxy = await proxyTo(api, ({ path, body, pass }) =>
      path === "/tx/build" ? pass({ ...body, action: { type: "unregister" } }) : undefined,
    );
    const misled = new AsteriaClient({ url: proxy.url, apiKey: api.apiKey });
    await misled.login(wallet);
    await expect(misled.act(round, { type: "unregister", outputRef: `${"ab".repeat(32)}#0` })).rejects.toMatchObject({
      code: "unsafe-transaction",
    });
    await client.act(round, { type: "unregister", outputRef });
    expect((await listOf(round)).total).toBe(0);
  });
});

test("a cursor gives each registration once, even when earlier ones are taken back between pages", async () => {
  const round = await newTournament("Long Line");
  const users = [];
  for (let count = 0; count < 5; count++) {
    users.push(await api.login(20, 5));
    await users[count].play({ type: "register" }, { round });
  }
  const all = await listOf(round);
  expect([all.total, all.nextCursor]).toEqual([5, null]);
  expect((await listOf(round, "?limit=5")).nextCursor).toBeNull();

  const first = await listOf(round, "?limit=2");
  for (const user of users.slice(0, 2)) await user.play({ type: "unregister" }, { round });
  const second = await moderator.registrations(round, { limit: 2, cursor: first.nextCursor });
  const third = await listOf(round, `?limit=2&cursor=${second.nextCursor}`);
  expect([first, second, third].flatMap(refsIn)).toEqual(refsIn(all));
  expect([third.total, third.nextCursor]).toEqual([3, null]);
  expect(refsIn(await listOf(round, "?limit=2&page=2"))).toEqual(refsIn(third));
  expect((await listOf(round, `?valid=false&cursor=${first.nextCursor}`)).results).toEqual([]);

  for (const [id, query, expected] of [
    ["genesis", `cursor=${first.nextCursor}`, "400 bad-cursor"],
    [round, "cursor=2", "400 bad-request"],
    [round, `cursor=${first.nextCursor}&page=2`, "400 bad-request"],
  ]) {
    expect(verdict(await api.ask(`GET /rounds/${id}/registrations?${query}`))).toBe(expected);
  }
});
