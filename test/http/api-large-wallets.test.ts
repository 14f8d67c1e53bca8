// Wallets with many outputs, and wallets with several addresses.
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { AsteriaClient } from "../../src/client/index.js";
import { startApi, type TestApi, verdict } from "../support/api.js";

const ADA = 1_000_000;
let api: TestApi;
beforeAll(async () => {
  api = await startApi({ env: { DEVNET_BLOCK_MS: "10000" } });
});
afterAll(async () => {
  await api.stop();
  expect(api.errors()).toEqual([]);
});

const pay = (ada: number) => ({
  type: "transfer",
  outputs: [{ address: api.newWallet().address, lovelace: ada * ADA }],
});
const inputCountOf = ({ complete }) => CSL.FixedTransaction.from_hex(complete).body().inputs().len();

/** Sends 2,000 outputs of 2 ADA to an address, in ten transactions that each pay a fee of 1 ADA. */
async function sendSmallOutputs(address: string) {
  const sender = await api.login(...Array(10).fill(401));
  const output = CSL.TransactionOutput.new(
    CSL.Address.from_bech32(address),
    CSL.Value.new(CSL.BigNum.from_str(String(2 * ADA))),
  );
  for (const { tx_hash, output_index } of await sender.wallet.outputs()) {
    const [inputs, outputs] = [CSL.TransactionInputs.new(), CSL.TransactionOutputs.new()];
    inputs.add(CSL.TransactionInput.new(CSL.TransactionHash.from_hex(tx_hash), output_index));
    for (let count = 0; count < 200; count++) outputs.add(output);
    const body = CSL.TransactionBody.new_tx_body(inputs, outputs, CSL.BigNum.from_str(String(ADA)));
    await sender.sendItself(CSL.Transaction.new(body, CSL.TransactionWitnessSet.new()).to_hex());
    await api.skip(0);
  }
}

describe("a wallet of 4,990 ADA in 2,001 outputs, of which the largest comes last", () => {
  let user: Awaited<ReturnType<TestApi["login"]>>;
  let utxos: string[];
  beforeAll(async () => {
    user = await api.login();
    await sendSmallOutputs(user.wallet.address);
    await api.fund(user.wallet.address, BigInt(990 * ADA));
    await api.skip(0);
    utxos = await user.wallet.getUtxos();
    expect(utxos).toHaveLength(2001);
  }, 120_000);

  test("is told all that it holds, whether or not it gives its outputs", async () => {
    for (const extras of [{}, { utxos }]) {
      expect((await user.tryBuild(pay(6000), extras)).body.error).toMatchObject({
        code: "too-little-ada",
        details: { hasLovelace: "4990000000" },
      });
    }
  });

  test("pays from its largest output without giving its outputs", async () => {
    expect(inputCountOf(await user.build(pay(900)))).toBe(1);
  });

  test("is never told a false balance when the look-up stops short", async () => {
    // The first pages of 51 addresses leave 9 of the 60 requests.
    const usedAddresses = Array.from({ length: 50 }, () => api.newWallet().address);
    const answer = await user.tryBuild(pay(2500), { usedAddresses });
    expect([verdict(answer), answer.body.error.details]).toEqual(["409 wallet-too-large", { outputsRead: 1000 }]);
    expect(verdict(await user.tryBuild(pay(5), { usedAddresses }))).toBe("200 ok");
  });

  test("is told the limit if it gives over 10,000 outputs", async () => {
    const answer = await user.tryBuild(pay(5), { utxos: Array(10_001).fill(utxos[0]) });
    expect([verdict(answer), answer.body.error.message]).toEqual([
      "400 bad-request",
      expect.stringContaining("at most 10000"),
    ]);
    expect(verdict(await user.tryBuild(pay(1), { utxos: Array(10_000).fill(utxos[2000]) }))).toBe("200 ok");
  });

  test("gives all of its outputs, and joins with a few of them", async () => {
    const joined = await user.play({ type: "create", x: 10, y: 5 }, { utxos });
    expect(joined.events).toMatchObject([{ type: "create", x: 10, y: 5 }]);
    expect(inputCountOf(joined)).toBeLessThan(6);
  });
});

describe("usedAddresses", () => {
  test("lets a build spend the outputs at a wallet's other addresses", async () => {
    const user = await api.login(5);
    const { addresses } = user.wallet;
    for (const address of addresses.slice(1)) await api.fund(address, BigInt(20 * ADA));
    await api.skip(0);
    expect((await user.tryBuild(pay(35))).body.error.details).toMatchObject({ hasLovelace: "5000000" });

    // As CIP-30 gives them: in hex, and with the change address among them.
    const usedAddresses = addresses.map((address) => CSL.Address.from_bech32(address).to_hex());
    expect((await user.tryBuild(pay(50), { usedAddresses })).body.error.details).toMatchObject({
      hasLovelace: "45000000",
    });
    const { cost } = await user.play(pay(35), { usedAddresses });
    expect(await user.wallet.balance()).toBe(BigInt(10 * ADA) - BigInt(cost.feeLovelace));
  });

  test("finds a ship whose pilot token lies at another address, for /me, a draft and a build", async () => {
    const [giver, user] = [await api.login(30, 5), await api.login(10, 5)];
    const [{ ship }] = (await giver.play({ type: "create", x: 12, y: 0 })).events;
    const { pilotUnit: unit } = (await api.round()).ships.find(({ name }) => name === ship);
    const usedAddresses = user.wallet.addresses.slice(1);
    await giver.play({ type: "transfer", outputs: [{ address: usedAddresses[1], assets: [{ unit, quantity: 1 }] }] });
    await api.skip(200);
    const move = { type: "move", x: 11, y: 0 } as const;
    expect(verdict(await user.tryBuild(move))).toBe("409 no-ship");
    expect((await user.ok("GET /me")).rounds).toEqual([]);

    // This wallet does not list its outputs, so the bot must look them up.
    const client = new AsteriaClient({ url: api.url, apiKey: api.apiKey });
    await client.login(Object.assign(Object.create(user.wallet), { getUtxos: undefined }));
    const mine = [{ id: "genesis", ships: [{ name: ship }] }];
    await expect.poll(async () => (await client.me({ usedAddresses })).rounds).toMatchObject(mine);
    const repeated = usedAddresses.map((address) => `usedAddresses=${address}`).join("&");
    expect((await user.ok(`GET /me?${repeated}`)).rounds).toMatchObject(mine);
    const draft = await client.createDraft({ round: "genesis", action: move, usedAddresses });
    expect(draft.action).toEqual({ ...move, ship });
    expect((await client.amendDraft(draft.id, { type: "quit" }, { usedAddresses })).action).toEqual({
      type: "quit",
      ship,
    });
    const { hash } = await client.act("genesis", move, { usedAddresses, until: "pending" });
    expect((await api.landed(hash)).events).toMatchObject([{ type: "move", ship, x: 11, y: 0 }]);
  });

  test("spends nothing of a stranger's, since the stranger's key must sign", async () => {
    const [user, stranger] = [await api.login(), await api.login(50)];
    const built = await user.build(pay(20), { usedAddresses: [stranger.wallet.address] });
    expect(verdict(await user.trySubmit(built))).toMatch(/^400 (missing|bad)-signature$/);
    expect((await stranger.ok("GET /me/transactions")).results).toEqual([]);
  });

  test("refuses a script's address, another network's, and more than 50", async () => {
    const user = await api.login();
    const own = user.wallet.address;
    for (const [usedAddresses, expected, details] of [
      [[own, (await api.round()).shipAddress], "400 bad-used-address", { index: 1 }],
      [[api.newWallet(1).address], "400 wrong-network", {}],
      [Array(51).fill(own), "400 bad-request", {}],
    ]) {
      for (const answer of [
        await user.tryBuild(pay(2), { usedAddresses }),
        await user.ask("POST /drafts", { action: pay(2), usedAddresses }),
        await user.ask(`GET /me?usedAddresses=${usedAddresses}`),
      ]) {
        expect([verdict(answer), answer.body.error.details ?? {}]).toMatchObject([expected, details]);
      }
    }
  });
});
