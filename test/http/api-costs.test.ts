// Under a quota, with a chain that makes a block only when told to.
import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Blockfrost } from "../../src/chain/blockfrost/blockfrost-client.js";
import { SigningQueues } from "../../src/service/pipeline/pot-and-pellet-queues.js";
import { openStore } from "../../src/store/open-all-tables.js";
import { startApi, type TestApi, verdict } from "../support/api.js";
import { startBlockfrostProxy } from "../support/blockfrost-proxy.js";
import { call, startTestBot, type TestBot } from "../support/bot.js";

const MINUTE_MS = 60_000;
let host: TestBot;
let api: TestApi;
let proxy: Awaited<ReturnType<typeof startBlockfrostProxy>>;
beforeAll(async () => {
  host = await startTestBot({ env: { DEVNET_BLOCK_MS: "600000" } });
  proxy = await startBlockfrostProxy(`${host.playgroundUrl}/blockfrost`);
  // The hosted service lists only what was submitted through it.
  proxy.fault = (path) => (path.startsWith("/mempool/") ? 404 : undefined);
  api = await startApi({ env: { BLOCKFROST_PROJECT_ID: "previewKey", BLOCKFROST_URL: proxy.url }, host });
  await api.game.poller.stop();
});
afterAll(async () => {
  await api.stop();
  proxy.stop();
  await host.stop();
  expect(api.errors()).toEqual([]);
});

const anyHash = () => randomBytes(32).toString("hex");
const pay = (extras = {}) => ({
  type: "transfer",
  outputs: [{ address: api.newWallet().address, lovelace: "2000000" }],
  ...extras,
});
const poll = (hash = api.game.clock.tip.hash) =>
  api.game.registered.poll({ ...api.game.clock.tip, hash }, new Blockfrost({ url: proxy.url }));
async function block(seconds = 1) {
  await host.skip(seconds);
  await api.game.chainSync.sync();
  await poll();
}
async function userOf({ secret }, ...adas) {
  const user = await api.login(...adas);
  user.headers["x-api-key"] = secret;
  return user;
}
function inStore(work) {
  const store = openStore(join(api.dataDir, "asteria.db"), "preview");
  try {
    return work(store);
  } finally {
    store.close();
  }
}

describe("a payment whose inputs the node calls spent", () => {
  async function drafted() {
    const user = await api.login(10);
    const { id, link } = await user.ok("POST /drafts", { action: pay() });
    const funds = { changeAddress: user.wallet.address, utxos: await user.wallet.getUtxos() };
    const rebuild = () => user.ask("POST /tx/build", { draft: id, ...funds });
    const pageState = async () => (await call(`${link}/state`)).body.state;
    return { user, link, funds, rebuild, pageState, built: (await rebuild()).body };
  }

  test.each([false, true])("is made once if its wallet has sent it (registered: %s)", async (isRegistered) => {
    const { user, link, funds, rebuild, pageState, built } = await drafted();
    await user.sendItself(built.complete);
    if (isRegistered) {
      await user.ok("POST /tx/register", { hash: built.hash });
      expect(await pageState()).toBe("pending");
    }
    for (const _twice of [1, 2]) expect((await user.trySubmit(built)).body.state).toBe("pending");
    expect([verdict(await rebuild()), verdict(await call(`${link}/build`, funds)), await pageState()]).toEqual([
      "409 already-signed",
      "409 already-signed",
      "pending",
    ]);
    await block();
    expect([(await api.statusOf(built.hash)).state, await pageState()]).toEqual(["confirmed", "done"]);
    expect(await user.wallet.balance()).toBe(8_000_000n - BigInt(built.cost.feeLovelace));
  });

  test("can be built again as soon as a block shows that another spent them", async () => {
    const [early, late] = [await drafted(), await drafted()];
    for (const { user, funds } of [early, late]) await user.sendItself((await user.build(pay(), funds)).complete);
    expect((await early.user.trySubmit(early.built)).body.state).toBe("pending");
    const signatures = await late.user.wallet.signTx(late.built.complete);
    await block();
    expect(await api.statusOf(early.built.hash)).toMatchObject({ state: "failed", failure: "overtaken" });
    const answer = await late.user.ask("POST /tx/submit", { transaction: late.built.complete, signatures });
    expect(verdict(answer)).toBe("409 stale-build");
    expect([await early.pageState(), await late.pageState()]).toEqual(["open", "open"]);
  });

  test("is found though it is submitted after its end", async () => {
    const user = await api.login(10);
    const built = await user.build(pay());
    const signatures = await user.wallet.signTx(built.complete);
    await user.sendItself(built.complete);
    await block();
    await block(700);
    expect(verdict(await user.ask("POST /tx/submit", { transaction: built.complete, signatures }))).toBe("200 ok");
    await block();
    expect((await api.statusOf(built.hash)).state).toBe("confirmed");
  });
});

test("a transaction that is registered and never sent is sent when it is submitted", async () => {
  const user = await api.login(10);
  const built = await user.build(pay());
  await user.ok("POST /tx/register", { hash: built.hash });
  await user.send(built);
  await block();
  expect((await api.statusOf(built.hash)).state).toBe("confirmed");
});

test("a user's 51st unsent build expires the first, and bytes go only once no block could take them", async () => {
  const user = await api.login(10);
  const utxos = await user.wallet.getUtxos();
  const builds = [];
  while (builds.length < 51) builds.push(await user.build(pay(), { utxos }));
  const held = () => inStore(({ intents }) => builds.filter(({ hash }) => intents.withTx(hash)[0].tx).length);
  expect([held(), (await api.statusOf(builds[0].hash)).state]).toEqual([50, "expired"]);

  const { id } = await user.ok("POST /drafts", { action: pay() });
  builds.push(await user.ok("POST /tx/build", { draft: id, changeAddress: user.wallet.address }));
  await user.ok(`DELETE /drafts/${id}`);
  const { upperSlot } = api.game.drafts.find(id).tx;
  const heldAt = (slot) => {
    inStore(({ maintenance }) => maintenance.dropDeadTxs(Number.MAX_SAFE_INTEGER, slot));
    return held();
  };
  expect([heldAt(upperSlot - 1), heldAt(upperSlot)]).toEqual([50, 49]);

  await user.send(builds[0]);
  await block();
  expect((await api.statusOf(builds[0].hash)).state).toBe("confirmed");
});

describe("fresh users do not renew a key's", () => {
  test("failures", async () => {
    const [key, payer] = [api.newKey(), await api.login(10)];
    const built = await payer.build(pay());
    const verdicts = [];
    for (let users = 0; users < 11; users++) {
      const user = await userOf(key);
      for (let tries = 0; tries < 10; tries++)
        verdicts.push(verdict(await user.ask("POST /tx/submit", { transaction: built.complete })));
    }
    expect([verdicts[99], verdicts.at(-1)]).toEqual(["409 node-refused", "429 too-many-failures"]);
    await payer.send(built);
    await block();
  });

  test("unseen hashes, of which those beyond its share keep no polling quick and are seldom asked after", async () => {
    const { registered } = api.game;
    const key = api.newKey();
    const hashes = [];
    const fill = async (users) => {
      for (let count = 0; count < users; count++) {
        const { account } = await api.game.logins.user((await userOf(key)).token);
        api.game.clientKeys.note(account.id, key.key.id);
        for (let each = 0; each < 20; each++) {
          hashes.push(anyHash());
          expect(registered.register(account, hashes.at(-1))).toBeUndefined();
        }
      }
    };
    await fill(3);
    expect(registered.isAwaiting).toBe(true);
    api.passTime(3 * MINUTE_MS);
    await fill(7);
    expect(registered.isAwaiting).toBe(false);
    expect(verdict(await (await userOf(key)).ask("POST /tx/register", { hash: anyHash() }))).toBe(
      "429 too-many-tracked",
    );

    const asked = () => proxy.requests.filter((path) => hashes.includes(path.slice("/txs/".length))).length;
    for (let minute = 0; minute < 40; minute++) {
      api.passTime(MINUTE_MS);
      await poll(`block ${minute}`);
    }
    expect(asked()).toBeGreaterThan(50);
    expect(asked()).toBeLessThanOrEqual(50 + 40);
    expect(new Set(hashes.map((hash) => registered.status(hash).state))).toEqual(new Set(["expired"]));
  });
});

test("registering a hash again brings no further poll, and no more time", async () => {
  api.passTime(60 * MINUTE_MS);
  const user = await api.login(10);
  const { hash } = await user.build(pay({ validityInterval: { end: api.game.clock.tip.slot + 80_000 } }));
  const asked = () => proxy.requests.filter((path) => path === `/txs/${hash}`).length;
  for (const _again of [1, 2, 3]) {
    await user.ok("POST /tx/register", { hash });
    await poll("one block");
  }
  expect(asked()).toBe(1);
  for (let minute = 1; minute <= 30; minute++) {
    await user.ok("POST /tx/register", { hash });
    api.passTime(MINUTE_MS);
    await poll(`minute ${minute}`);
  }
  expect([(await api.statusOf(hash)).state, api.game.registered.isAwaiting]).toEqual(["expired", false]);
  expect(asked()).toBeLessThan(10);
});

describe("the line at a pot", () => {
  /** How many seconds a chat player waits behind 30 users of one key, who all do this with their turns. */
  function waitBehind(use) {
    let seconds = 0;
    const turns = new SigningQueues(() => seconds * 1000);
    const claimOf = (id, keyId?) => ({ output: "pot", accountId: id, intentId: id, groupId: keyId });
    const waiting = new Set(Array.from({ length: 30 }, (_, index) => claimOf(index + 1, 7)));
    let [served, holder, since] = [0, undefined, 0];
    for (; ; seconds++) {
      if (holder) use(turns, holder, seconds - since);
      for (const claim of waiting) {
        if (turns.ask(claim).ahead > 0) continue;
        turns.built(claim);
        waiting.delete(claim);
        [served, holder, since] = [served + 1, claim, seconds];
      }
      if (turns.ask(claimOf(100)).ahead === 0) return { seconds, served };
    }
  }

  test.each([
    ["let them lapse", () => {}],
    ["give them up at the last moment", (turns, { intentId }, held) => held === 19 && turns.leave(intentId)],
    [
      "send what the node refuses",
      (turns, { intentId }, held) => held === 19 && turns.leave(intentId, { isSent: true }),
    ],
  ])("lets a chat player pass a key whose users %s", (_how, use) => {
    const { seconds, served } = waitBehind(use);
    expect([served, seconds <= 40]).toEqual([2, true]);
  });

  test("keeps its order for a key whose users sign", () => {
    expect(waitBehind((turns, { intentId }) => turns.leave(intentId, { isSent: true, isTaken: true })).served).toBe(30);
  });
});

test("a user who keeps naming 50 addresses runs out of look-ups, and is told to wait instead of a false balance", async () => {
  const user = await userOf(api.newKey());
  const usedAddresses = Array.from({ length: 50 }, () => api.newWallet().address);
  const lookUps = () => proxy.requests.filter((path) => path.startsWith("/addresses/")).length;
  const verdicts = [];
  // Each build makes 46 requests beyond the usual 5, and a user has 500 of those.
  for (let count = 0; count < 12; count++) verdicts.push(verdict(await user.tryBuild(pay(), { usedAddresses })));
  expect([verdicts[9], verdicts[11]]).toEqual(["409 too-little-ada", "429 too-many-lookups"]);
  const before = lookUps();
  expect(verdict(await user.tryBuild(pay()))).toBe("409 too-little-ada");
  expect(lookUps() - before).toBe(1);
}, 120_000);
