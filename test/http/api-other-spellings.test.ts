// Other ways to write a request, and the names of networks.
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { AsteriaClient, walletFromKeyFile } from "../../src/client/index.js";
import { pilotOn, proxyTo } from "../client/support.js";
import { startApi, type TestApi, verdict } from "../support/api.js";

let api: TestApi;
beforeAll(async () => {
  api = await startApi();
});
afterAll(() => api.stop());

const pay = (validityInterval?: object) => ({
  type: "transfer",
  outputs: [{ address: api.newWallet().address, lovelace: "2000000" }],
  validityInterval,
});

test("false leaves a transfer's bound unset", async () => {
  const user = await api.login(10);
  const { slot } = (await api.ask("GET /status")).body.tip;
  const boundsOf = async (validityInterval) => {
    const { complete } = await user.build(pay(validityInterval));
    const { validity_start_interval: start, ttl } = JSON.parse(
      CSL.FixedTransaction.from_hex(complete).body().to_json(),
    );
    return [start && Number(start), Number(ttl)];
  };
  const inTenMinutes = expect.closeTo(slot + 600, -2);
  expect(await boundsOf({ start: false, end: { slot: slot + 90 } })).toEqual([null, slot + 90]);
  expect(await boundsOf({ start: { slot }, end: false })).toEqual([slot, inTenMinutes]);
  expect(await boundsOf({ invalidBefore: false, endMs: false })).toEqual([null, inTenMinutes]);
  expect(verdict(await user.tryBuild(pay({ start: true })))).toBe("400 bad-request");

  const unbounded = pay({ start: false, end: false });
  api.fits("#/components/schemas/PlayerAction", JSON.parse(JSON.stringify(unbounded)));
  const { client } = await pilotOn(api, api.apiKey);
  expect((await client.act(undefined, unbounded)).action.validityInterval).toBeUndefined();
});

test("tx_hash and tx_type register a transaction as hash and type do", async () => {
  const user = await api.login(10);
  const { hash, complete } = await user.build(pay());
  await user.sendItself(complete);
  const request = { tx_hash: hash, tx_type: "transfer" };
  api.fits("#/components/schemas/RegisterRequest", request);
  const client = new AsteriaClient({ url: api.url, apiKey: api.apiKey, token: user.token });
  expect(await client.register(request)).toMatchObject({ hash });
  await api.landed(hash);

  for (const [body, expected] of [
    [{ hash, tx_hash: hash.toUpperCase() }, "200 ok"],
    [{ hash, tx_hash: "ab".repeat(32) }, "400 bad-request"],
    [{ tx_type: "transfer" }, "400 bad-request"],
  ]) {
    expect(verdict(await user.ask("POST /tx/register", body))).toBe(expected);
  }
});

test("a private network's name fits the OpenAPI document and the client", async () => {
  const network = "private-42-1700000000-129600";
  const status = (await api.ask("GET /status")).body;
  const round = await api.round();
  const manifest = (await api.ask("GET /rounds/genesis/manifest")).body;
  for (const [schema, answer] of Object.entries({ StatusAnswer: status, RoundAnswer: round, Manifest: manifest })) {
    const fits = (name: string) => api.fits(`#/components/schemas/${schema}`, { ...answer, network: name });
    fits(network);
    expect(() => fits("private-42")).toThrow();
  }

  const proxy = await proxyTo(api, () => [200, { ...status, network }]);
  const named = (await new AsteriaClient({ url: proxy.url }).status()).network;
  const { keyFile, wallet } = await pilotOn(api, api.apiKey);
  expect([named, (await walletFromKeyFile(keyFile, named)).address]).toEqual([network, wallet.address]);
});
