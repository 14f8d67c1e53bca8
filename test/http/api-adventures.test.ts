import { afterAll, beforeAll, expect, test } from "vitest";
import { AsteriaClient } from "../../src/client/index.js";
import { pilotOn, proxyTo } from "../client/support.js";
import { startApi, type TestApi, verdict } from "../support/api.js";
import { call, linkIn } from "../support/bot.js";
import { signingSteps } from "../support/wallet.js";

let api: TestApi;
beforeAll(async () => {
  api = await startApi();
});
afterAll(async () => {
  await api.stop();
  expect(api.errors()).toEqual([]);
});

const step = (name: string, extras = {}) => ({ type: "adventure", step: name, ...extras });

test("a solo adventure's position can be read by its starter alone, until it ends", async () => {
  const [user, stranger] = [await api.login(20, 5), await api.login(20, 5)];
  expect(await user.ok("GET /adventures")).toEqual({ adventures: [] });
  const { hash: id } = await user.play(step("start"));
  expect(await user.ok(`GET /adventures/${id}`)).toEqual({
    id,
    shared: false,
    position: 0,
    chestPosition: 3,
    starter: user.wallet.address,
    outputRef: `${id}#0`,
    pending: false,
    nextSteps: ["right", "leave"],
  });

  const { hash } = await user.play(step("right"));
  expect((await user.ok("GET /adventures")).adventures).toMatchObject([
    { id, position: 1, outputRef: `${hash}#0`, nextSteps: ["left", "right", "leave"] },
  ]);
  expect(verdict(await stranger.ask(`GET /adventures/${id}`))).toBe("404 no-adventure");
  expect(verdict(await stranger.tryBuild(step("right", { id })))).toBe("409 adventure");
  expect(verdict(await api.asApp(`GET /adventures/${id}`))).toBe("401 token-needed");

  await user.play(step("leave"));
  expect(verdict(await user.ask(`GET /adventures/${id}`))).toBe("404 no-adventure");
  expect(await user.ok("GET /adventures")).toEqual({ adventures: [] });
});

test("another user moves a shared adventure by its id, and the deposit returns to its starter", async () => {
  const [starter, { client }] = [await api.login(20, 5), await pilotOn(api, api.apiKey)];
  await starter.play(step("start"));
  const { hash: id, action, cost } = await starter.play(step("start", { shared: true }));
  expect(action).toEqual(step("start", { shared: true }));
  expect(await client.adventure(id)).toMatchObject({ shared: true, position: 0, nextSteps: ["right"] });
  expect(await client.adventures()).toEqual({ adventures: [] });
  await expect(client.act(undefined, step("leave", { id }))).rejects.toMatchObject({ code: "adventure" });

  await client.act(undefined, step("right", { id }));
  await starter.play(step("right", { shared: true }));
  await client.act(undefined, step("right", { id }));
  expect((await starter.ok("GET /adventures")).adventures).toMatchObject([
    { shared: false, position: 0 },
    { shared: true, position: 3, id },
  ]);

  const before = await starter.wallet.balance();
  await client.act(undefined, step("chest", { id }));
  expect((await starter.wallet.balance()) - before).toBe(BigInt(cost.depositLovelace));
  await expect(client.adventure(id)).rejects.toMatchObject({ status: 404, code: "no-adventure" });
});

test("a key file plays its own shared adventure, and signs for no shared one in place of a solo one", async () => {
  const { client, wallet } = await pilotOn(api, api.apiKey);
  const proxy = await proxyTo(api, ({ path, body, pass }) =>
    path === "/tx/build" ? pass({ ...body, action: step("start", { shared: true }) }) : undefined,
  );
  const misled = new AsteriaClient({ url: proxy.url, apiKey: api.apiKey });
  await misled.login(wallet);
  await expect(misled.act(undefined, step("start"))).rejects.toMatchObject({ code: "unsafe-transaction" });

  const { hash: id } = await client.act(undefined, step("start", { shared: true }));
  for (const name of ["right", "right", "right", "chest"]) await client.act(undefined, step(name, { id }));
  expect(await client.adventures()).toEqual({ adventures: [] });
});

test("a chat's shared adventure is hidden from clients, since its page names the starter", async () => {
  const user = await api.login(20, 5);
  const link = linkIn(await api.user("Ann").say("/adventure start together"));
  const { wallet } = await api.login(20, 5);
  const steps = signingSteps(link, wallet);
  const { body: built } = await steps.build();
  await steps.submit(built);
  await api.landed(built.hash);
  expect(JSON.stringify((await call(`${link}/state`)).body)).toMatch(/the channel's first flight/);
  expect(verdict(await user.ask(`GET /adventures/${built.hash}`))).toBe("404 no-adventure");
  expect(verdict(await user.tryBuild(step("right", { id: built.hash })))).toBe("409 adventure");
});

test("an id goes neither with start nor with shared", async () => {
  const [user, id] = [await api.login(), "ab".repeat(32)];
  for (const action of [step("start", { id }), step("right", { id, shared: true })]) {
    expect(verdict(await user.tryBuild(action))).toBe("400 bad-request");
  }
});
