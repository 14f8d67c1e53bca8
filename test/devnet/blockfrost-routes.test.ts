import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { BlockFrostAPI, verifyWebhookSignature } from "@blockfrost/blockfrost-js";
import { getSchemaForEndpoint } from "@blockfrost/openapi";
import Ajv from "ajv";
import Fastify from "fastify";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { Blockfrost } from "../../src/chain/blockfrost/blockfrost-client.js";
import { ChainUnreachable } from "../../src/chain/blockfrost/chain-unreachable-error.js";
import { stakeAddressOf } from "../../src/chain/ledger/address.js";
import { coin } from "../../src/chain/ledger/value.js";
import { blockfrostRoutes } from "../../src/devnet/blockfrost-routes.js";
import { call } from "../support/bot.js";
import { ADA, openChain } from "../support/chain.js";
import { TestWallet } from "../support/wallet.js";

const chain = openChain({ clock: { ms: Date.now() } });
const { layout, manifest } = chain.genesis;
const player = chain.wallet(1000n * ADA);
const created = chain.genesis.play(player, chain.genesis.firstGame()[0]);
const staked = new TestWallet("").address;
player.mint(["NFT"], 1, { address: staked, lovelace: 2n * ADA });
const waiting = chain.ledger.submit(player.sign(player.build({ outputs: [{ address: staked, value: coin(ADA) }] })));
const app = Fastify();
let url: string;
let client: Blockfrost;

beforeAll(async () => {
  blockfrostRoutes(app, chain.ledger);
  url = await app.listen({ host: "127.0.0.1", port: 0 });
  client = new Blockfrost({ url });
});
afterAll(() => app.close());

test.each([
  ["/blocks/latest", "/blocks/latest"],
  ["/blocks/{hash_or_number}", `/blocks/${chain.ledger.records.tx(created.hash).height}`],
  ["/epochs/latest/parameters", "/epochs/latest/parameters"],
  ["/addresses/{address}/utxos", `/addresses/${layout.shipAddress}/utxos`],
  ["/addresses/{address}/transactions", `/addresses/${layout.potAddress}/transactions`],
  ["/genesis", "/genesis"],
  ["/addresses/{address}", `/addresses/${layout.shipAddress}`],
  ["/assets/{asset}/addresses", `/assets/${layout.pilotUnit("SHIP0")}/addresses`],
  ["/accounts/{stake_address}/addresses/assets", `/accounts/${stakeAddressOf(staked)}/addresses/assets`],
  ["/mempool", "/mempool"],
  ["/mempool/{hash}", `/mempool/${waiting.hash}`],
  ["/txs/{hash}", `/txs/${created.hash}`],
  ["/txs/{hash}/utxos", `/txs/${created.hash}/utxos`],
  ["/txs/{hash}/cbor", `/txs/${created.hash}/cbor`],
  ["/scripts/{script_hash}/cbor", `/scripts/${manifest.scripts.ship.hash}/cbor`],
])("%s answers by Blockfrost's own schema", async (endpoint, path) => {
  const { status, body } = await call(url + path);
  const ajv = new Ajv({ strict: false, validateFormats: false });
  expect(status).toBe(200);
  expect(body).not.toEqual([]);
  expect(ajv.validate(getSchemaForEndpoint(endpoint).response[200], body), ajv.errorsText()).toBe(true);
});

test("a refusal has the body that Blockfrost's schema gives its errors", async () => {
  for (const [path, status] of [
    [`/txs/${"0".repeat(64)}`, 404],
    [`/mempool/${created.hash}`, 404],
    ["/addresses/x/utxos", 400],
  ]) {
    expect(await call(url + path)).toEqual({
      status,
      body: { status_code: status, error: expect.any(String), message: expect.any(String) },
    });
  }
});

test("an address that was never used is a 404, and one that was emptied an empty list", async () => {
  const wallet = chain.wallet(5n * ADA);
  expect((await call(`${url}/addresses/${wallet.addresses[1]}/utxos`)).body).toMatchObject({ status_code: 404 });
  wallet.pay({ address: wallet.addresses[1], value: coin(ADA) });
  wallet.send(wallet.build({ inputs: wallet.funds().utxos, outputs: [] }));
  expect(await call(`${url}/addresses/${wallet.addresses[1]}/utxos`)).toEqual({ status: 200, body: [] });
});

test("250 outputs come in three pages, which the bot's client reads to the end", async () => {
  const [address] = chain.wallet().addresses;
  player.pay(...Array(250).fill({ address, value: coin(ADA) }));
  const sdk = new BlockFrostAPI({ customBackend: url });
  expect(await sdk.addressesUtxos(address, { page: 3 })).toHaveLength(50);
  expect(new Set((await client.utxosAt(address)).map(({ ref }) => ref)).size).toBe(250);
  expect((await call(`${url}/addresses/${address}/utxos?count=101`)).status).toBe(400);
});

test("collateral and reference inputs are listed with flags, and the bot's client leaves them out", async () => {
  const { inputs, outputs } = (await call(`${url}/txs/${created.hash}/utxos`)).body;
  expect(inputs.filter(({ collateral }) => collateral)).toHaveLength(1);
  expect(inputs.filter(({ reference }) => reference)).toHaveLength(2);
  expect(outputs.filter(({ collateral }) => collateral)).toHaveLength(1);
  const tx = await client.tx(created.hash);
  expect([tx.inputs.length, tx.outputs.length]).toEqual([2, 3]);
});

test("a submitted transaction is unknown until its block, and a second submit says that its inputs are spent", async () => {
  const tx = player.build({ outputs: [] });
  expect(await client.submit(player.sign(tx))).toBeUndefined();
  expect(await client.hasTx(tx.hash)).toBe(false);
  expect(await client.submit(player.sign(tx))).toMatchObject({ rejected: "inputs-spent" });
  chain.ledger.forge();
  expect(await client.hasTx(tx.hash)).toBe(true);
});

test("an outage is an error to the bot's client, never an empty wallet", async () => {
  const down = createServer((_request, response) => response.writeHead(500).end()).listen(0, "127.0.0.1");
  await once(down, "listening");
  onTestFinished(() => down.close());
  const broken = new Blockfrost({ url: `http://127.0.0.1:${down.address().port}` });
  await expect(broken.utxosAt(player.addresses[0])).rejects.toBeInstanceOf(ChainUnreachable);
  await expect(broken.submit("00")).rejects.toBeInstanceOf(ChainUnreachable);
});

test("a block's webhook passes the Blockfrost SDK's own signature check", async () => {
  const hook = createServer().listen(0, "127.0.0.1");
  await once(hook, "listening");
  const own = openChain({ clock: { ms: Date.now() } });
  own.devnet.start({ url: `http://127.0.0.1:${hook.address().port}`, token: "secret" }, console.error);
  onTestFinished(() => {
    own.devnet.stop();
    hook.close();
  });
  const hash = own.devnet.wallets.fund(player.addresses[0], ADA);
  const [request, response] = await once(hook, "request");
  const event = verifyWebhookSignature(await text(request), request.headers["blockfrost-signature"], "secret");
  response.end();
  expect(event).toMatchObject({ type: "transaction", api_version: 1, payload: [{ tx: { hash } }] });
});
