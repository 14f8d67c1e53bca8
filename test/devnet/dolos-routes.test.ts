// The expected answers are those of Dolos 1.7.0-alpha.0.
import Fastify from "fastify";
import { afterAll, beforeAll, expect, test } from "vitest";
import { buildBatch } from "../../src/chain/actions/build-action-tx.js";
import { planClose } from "../../src/chain/actions/close-round.js";
import { Blockfrost } from "../../src/chain/blockfrost/blockfrost-client.js";
import { readObjects } from "../../src/chain/game-objects.js";
import { coin } from "../../src/chain/ledger/value.js";
import { utxoIn } from "../../src/devnet/chain-store.js";
import { dolosRoutes } from "../../src/devnet/dolos-routes.js";
import { addressesOf } from "../../src/service/following/round-addresses.js";
import { ADA, openChain } from "../support/chain.js";

const chain = openChain({ clock: { ms: Date.now() } });
const player = chain.wallet(1000n * ADA);
const app = Fastify();
const requests: string[] = [];
let url: string;
let client: Blockfrost;

beforeAll(async () => {
  app.addHook("onRequest", async (request) => void requests.push(request.url));
  app.register(async (scope) => dolosRoutes(scope, chain.ledger), { prefix: "/dolos" });
  url = `${await app.listen({ host: "127.0.0.1", port: 0 })}/dolos`;
  client = new Blockfrost({ url });
});
afterAll(() => app.close());

async function ask(path: string, cbor?: string) {
  const post = {
    method: "POST",
    headers: { "content-type": "application/cbor" },
    body: Buffer.from(cbor ?? "", "hex"),
  };
  const response = await fetch(url + path, cbor === undefined ? {} : post);
  return [response.status, await response.text()];
}

test("there is no /mempool, which the client tells from a transaction that is not in it", async () => {
  expect([await ask("/mempool"), await ask("/nothing")]).toEqual([
    [404, ""],
    [404, ""],
  ]);
  expect(await client.isInMempool("0".repeat(64))).toBeUndefined();
});

test("the network is private, and the client takes its calendar from the API", async () => {
  expect(await client.network()).toBe("private-42-1666656000-25920");
});

test("a submit gives the hash as plain text, and a second one 409, which the client takes as a yes", async () => {
  const tx = player.build({ outputs: [] });
  expect(await ask("/tx/submit", player.sign(tx))).toEqual([200, tx.hash]);
  expect(await ask("/tx/submit", player.sign(tx))).toEqual([409, ""]);
  expect(await client.submit(player.sign(tx))).toBeUndefined();
  expect(await client.submit(player.sign(player.build({ outputs: [] })))).toBeUndefined();
  chain.ledger.forge();
});

test("a rejection has no reason", async () => {
  const { cbor } = player.build({ outputs: [] });
  expect(await ask("/tx/submit", cbor)).toEqual([400, ""]);
  expect(await client.submit(cbor)).toEqual({ rejected: "unexplained", detail: "The node gave no reason." });
});

test("a lower bound is judged at the tip, and not at the slot after it", async () => {
  const from = (slots: number) => player.sign(player.build({ outputs: [], lowerSlot: chain.ledger.tip.slot + slots }));
  expect(await client.submit(from(1))).toMatchObject({ rejected: "unexplained" });
  expect(await client.submit(from(0))).toBeUndefined();
  chain.ledger.forge();
});

test("heights with no block and far pages are refused, so the client lists from where the last page ended", async () => {
  const [address] = chain.wallet().addresses;
  const hashes = Array.from({ length: 205 }, (_, number) => {
    const tx = player.build({ outputs: [{ address, value: coin(ADA) }] });
    chain.ledger.submit(player.sign(tx));
    // So that a page ends within a block.
    if (number % 41 === 40) chain.ledger.forge();
    return tx.hash;
  });
  const { height } = chain.ledger.tip;
  for (const query of ["from=0", `to=${height + 1}`, "page=31"])
    expect(await ask(`/addresses/${address}/transactions?${query}`), query).toEqual([400, ""]);

  requests.length = 0;
  expect((await client.txsAt(address, 0, height)).map(({ hash }) => hash)).toEqual(hashes);
  expect(requests.map((path) => new URL(path, url).searchParams.get("page"))).toEqual(["1", "1", "1"]);
});

test("a script is not found in an output that is spent, so a round closes in two transactions", async () => {
  const moderator = chain.wallet(1000n * ADA);
  const round = chain.deploy(moderator, { pellets: [{ cell: { x: 1, y: 1 }, fuel: 5, prizes: [] }] });
  chain.ledger.advance(8 * 86_400_000);
  const objects = () =>
    readObjects(
      round.manifest,
      addressesOf(round).flatMap((address) => chain.ledger.records.spendableAt(address).map(utxoIn)),
    );
  const close = (isForDolos: boolean) => {
    const context = { ...round.setting(), objects: objects() };
    const tx = buildBatch(context, moderator.funds(), 10, (most) => planClose(context, most, isForDolos));
    return client.submit(moderator.sign(tx));
  };

  expect(await close(false)).toMatchObject({ rejected: "unexplained" });
  expect(await close(true)).toBeUndefined();
  expect(await close(true)).toBeUndefined();
  expect(objects()).toEqual([]);
});
