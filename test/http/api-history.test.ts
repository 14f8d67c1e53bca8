// A wallet's own transactions.
import { afterAll, beforeAll, expect, test } from "vitest";
import { AsteriaClient } from "../../src/client/index.js";
import { startApi, type TestApi, verdict } from "../support/api.js";
import { linkIn } from "../support/bot.js";
import { signingSteps } from "../support/wallet.js";

let api: TestApi;
beforeAll(async () => {
  api = await startApi({ env: { DEVNET_BLOCK_MS: "600000" } });
});
afterAll(async () => {
  await api.stop();
  expect(api.errors()).toEqual([]);
});

const pay = () => ({ type: "transfer", outputs: [{ address: api.newWallet().address, lovelace: "2000000" }] });
const hashesIn = ({ results }) => results.map(({ hash }) => hash);
const hashesOf = async (user) => hashesIn(await user.ok("GET /me/transactions"));

async function signInChat(speaker, line: string, wallet) {
  const steps = signingSteps(linkIn(await speaker.say(line)), wallet);
  const { body: built } = await steps.build();
  expect((await steps.submit(built)).status).toBe(200);
  return (await api.landed(built.hash)).hash;
}

test("the list has what the wallet sent, newest first, and nothing unsigned or of another wallet", async () => {
  const [user, other] = [await api.login(300, 5), await api.login(10)];
  await other.play(pay());
  const joined = await user.play({ type: "create", x: 10, y: 5 });
  await user.build(pay());
  await user.ok(`DELETE /drafts/${(await user.ok("POST /drafts", { action: pay() })).id}`);
  const opened = await user.play({ type: "round-create", name: "Cup", potLovelace: "9000000" });
  const paid = await user.send(await user.build(pay()));

  expect(await user.ok("GET /me/transactions")).toMatchObject({
    results: [
      { hash: paid.hash, state: "pending", round: null, action: paid.action, cost: paid.cost, block: null },
      { hash: opened.hash, round: "cup" },
      { hash: joined.hash, state: "confirmed", round: "genesis", events: joined.events, byAutopilot: false },
    ],
    nextCursor: null,
  });
  expect(verdict(await api.asApp("GET /me/transactions"))).toBe("401 token-needed");
});

test("a new transaction shifts no page, and a cursor shows nothing of another wallet", async () => {
  const [user, other] = [await api.login(50), await api.login()];
  const client = new AsteriaClient({ url: api.url, apiKey: api.apiKey, token: user.token });
  const sent = [];
  for (let count = 0; count < 4; count++) sent.unshift((await user.play(pay())).hash);
  const first = await client.transactions({ limit: 2 });
  await user.play(pay());
  const second = await client.transactions({ limit: 2, cursor: first.nextCursor });
  expect([[first, second].flatMap(hashesIn), second.nextCursor]).toEqual([sent, null]);
  expect((await other.ok(`GET /me/transactions?cursor=${first.nextCursor}`)).results).toEqual([]);
  for (const query of ["limit=0", "limit=101", "cursor=next"]) {
    expect(verdict(await user.ask(`GET /me/transactions?${query}`))).toBe("400 bad-request");
  }
});

test("a build that the wallet sent itself is listed once it is in a block", async () => {
  const user = await api.login(10);
  const { hash, complete } = await user.build(pay());
  await user.sendItself(complete);
  await user.ok("POST /tx/register", { hash });
  await api.landed(hash);
  expect(await hashesOf(user)).toEqual([hash]);
});

test("a chat account's transactions are listed only for the wallet that sent them", async () => {
  const [ann, earlier, later] = [api.user("Ann"), await api.login(60, 5), await api.login(30, 5)];
  await signingSteps(linkIn(await ann.say("/wallet link")), earlier.wallet).prove();
  const joined = await signInChat(ann, "/ship create 10 5 with autopilot", earlier.wallet);
  await api.skip(10_000);
  await ann.say("/ship move 9 5");
  await api.skip(0);
  expect((await earlier.ok("GET /me/transactions")).results).toMatchObject([
    { action: { type: "move" }, byAutopilot: true },
    { hash: joined },
  ]);

  await ann.say("/wallet unlink");
  await signingSteps(linkIn(await ann.say("/wallet link")), later.wallet).prove();
  // Another address of the same wallet pays.
  await api.fund(later.wallet.addresses[1], 500_000_000n);
  await api.skip(0);
  later.wallet.changeIndex = 1;
  const started = await signInChat(ann, "/adventure start", later.wallet);
  expect(await later.ok("GET /me/transactions?limit=1")).toMatchObject({
    results: [{ hash: started }],
    nextCursor: null,
  });
});
