import { randomBytes } from "node:crypto";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { pino } from "pino";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { Blockfrost } from "../../src/chain/blockfrost/blockfrost-client.js";
import { Authenticator } from "../../src/http/api/authenticator.js";
import { apiRoutes } from "../../src/http/api/register-all-routes.js";
import { STREAM_LIMITS, Streams } from "../../src/http/api/tx-status-streams.js";
import { createApp } from "../../src/http/server/create-base-app.js";
import { listen } from "../../src/http/server/listen.js";
import { listenTo, signed, startApi, type TestApi, verdict } from "../support/api.js";
import { startBlockfrostProxy } from "../support/blockfrost-proxy.js";
import { scratchFolder } from "../support/folders.js";

let api: TestApi;
beforeAll(async () => {
  // So deep that a rollback finds nothing settled.
  api = await startApi({ env: { SETTLE_DEPTH: "600" } });
});
afterAll(async () => {
  await api.stop();
  expect(api.errors()).toEqual([]);
});

const anyHash = () => randomBytes(32).toString("hex");
const pay = (extras = {}) => ({
  type: "transfer",
  outputs: [{ address: api.newWallet().address, lovelace: "2000000" }],
  ...extras,
});
const onChain = async (hash) => CSL.Transaction.from_hex((await api.blockfrost(`/txs/${hash}/cbor`)).body.cbor);
const messageIn = (tx) =>
  JSON.parse(CSL.decode_metadatum_to_json_str(tx.auxiliary_data().metadata().get(CSL.BigNum.from_str("674")), 0)).msg;
const tipNow = async () => (await api.blockfrost("/blocks/latest")).body;

/** Built with Emurgo's library alone: it spends the wallet's first output, and may mint a token on the way. */
async function outsideTx({ wallet }, { to = wallet.address, mints = 0, note = undefined } = {}) {
  const utxo = CSL.TransactionUnspentOutput.from_hex((await wallet.getUtxos())[0]);
  const [fee, inputs, outputs] = [
    CSL.BigNum.from_str("300000"),
    CSL.TransactionInputs.new(),
    CSL.TransactionOutputs.new(),
  ];
  const policy = CSL.NativeScript.new_script_pubkey(CSL.ScriptPubkey.new(wallet.keys[0].to_public().hash()));
  const mint =
    mints &&
    CSL.Mint.new_from_entry(
      policy.hash(),
      CSL.MintAssets.new_from_entry(CSL.AssetName.new(Buffer.from("GEM")), CSL.Int.new_i32(mints)),
    );
  const value = CSL.Value.new(utxo.output().amount().coin().checked_sub(fee));
  if (mint) value.set_multiasset(mint.as_positive_multiasset());
  inputs.add(utxo.input());
  outputs.add(CSL.TransactionOutput.new(CSL.Address.from_bech32(to), value));
  const [body, witnesses] = [CSL.TransactionBody.new_tx_body(inputs, outputs, fee), CSL.TransactionWitnessSet.new()];
  if (mint) {
    const scripts = CSL.NativeScripts.new();
    scripts.add(policy);
    witnesses.set_native_scripts(scripts);
    body.set_mint(mint);
  }
  if (note) body.set_auxiliary_data_hash(CSL.AuxiliaryDataHash.from_hex(note));
  const complete = CSL.Transaction.new(body, witnesses).to_hex();
  const hash = CSL.FixedTransaction.from_hex(complete).transaction_hash().to_hex();
  return { complete, hash, unit: `${policy.hash().to_hex()}47454d` };
}

describe("a transfer", () => {
  test("pays ADA and tokens to several, with its message put back on a stripped transaction", async () => {
    const user = await api.login(50);
    const { hash: minting, unit } = await user.send(await outsideTx(user, { mints: 100 }));
    await api.landed(minting);
    const [ann, ben] = [api.newWallet(), api.newWallet()];
    const action = {
      type: "transfer",
      outputs: [
        { address: ann.address, lovelace: 2_500_001, assets: [{ unit, quantity: "30" }] },
        { address: await ben.getChangeAddress(), tokens: [{ unit: unit.toUpperCase(), amount: 5 }] },
      ],
      message: ["Well flown ✨", "é".repeat(40)],
    };
    const built = await user.build(action, { round: undefined });
    expect(CSL.Transaction.from_hex(built.stripped).auxiliary_data()).toBeUndefined();
    expect(messageIn(CSL.Transaction.from_hex(built.complete))).toEqual([
      "Well flown ✨",
      "é".repeat(32),
      "é".repeat(8),
    ]);
    await user.send({ ...built, complete: built.stripped });
    expect(await api.landed(built.hash)).toMatchObject({ round: null, events: [] });

    expect(messageIn(await onChain(built.hash))).toEqual(messageIn(CSL.Transaction.from_hex(built.complete)));
    expect([await ann.balance(), await ann.balance(unit), await ben.balance(unit)]).toEqual([2_500_001n, 30n, 5n]);
    expect(String(await ben.balance())).toBe(built.action.outputs[1].lovelace);
    expect(await user.wallet.balance()).toBe(
      49_700_000n - BigInt(built.cost.sentLovelace) - BigInt(built.cost.feeLovelace),
    );

    const tokens = [{ unit, quantity: "1" }];
    const many = Array.from({ length: 20 }, () => ({ address: ann.address, assets: tokens }));
    for (const one of [pay(), action, pay({ message: "x".repeat(500) }), pay({ outputs: many })]) {
      const [estimate, real] = [await user.ok("POST /drafts", { action: one }), await user.build(one)];
      expect(Math.abs(Number(estimate.cost.feeLovelace) / Number(real.cost.feeLovelace) - 1)).toBeLessThan(0.05);
    }
  });

  test("gets its message back when it is signed whole but stripped", async () => {
    const user = await api.login(10);
    const { hash, stripped } = await user.build(pay({ message: "gm" }));
    await user.ok("POST /tx/submit", { transaction: signed(stripped, await user.wallet.signTx(stripped)) });
    await api.landed(hash);
    expect(messageIn(await onChain(hash))).toEqual(["gm"]);
  });

  test("spends the inputs that are required, with a witness set for each key", async () => {
    const user = await api.login(50, 3);
    await api.fund(user.wallet.addresses[1], 4_000_000n);
    await api.skip(0);
    const [outputs, utxos] = [await user.wallet.outputs(), await user.wallet.getUtxos()];
    const small = outputs.find(({ amount }) => amount[0].quantity === "3000000");
    const requiredInputs = [`${small.tx_hash}#${small.output_index}`, utxos[2]];
    const { hash, complete, signers } = await user.build(pay(), { requiredInputs });
    const signatures = user.wallet.keys.slice(0, 2).map((key) => {
      const [set, list] = [CSL.TransactionWitnessSet.new(), CSL.Vkeywitnesses.new()];
      list.add(CSL.make_vkey_witness(CSL.TransactionHash.from_hex(hash), key));
      set.set_vkeys(list);
      return set.to_hex();
    });
    expect(signers).toHaveLength(2);
    await user.ok("POST /tx/submit", { transaction: complete, signatures });
    await api.landed(hash);
    const spent = (await api.blockfrost(`/txs/${hash}/utxos`)).body.inputs.map(({ amount }) => amount[0].quantity);
    expect(spent.sort()).toEqual(["3000000", "4000000"]);
    expect(verdict(await user.tryBuild(pay(), { requiredInputs }))).toBe("400 bad-required-input");
  });

  test("reads its validity in slots or in time, however that is plainly spelt, and waits for its start", async () => {
    const user = await api.login(10);
    const tip = await tipNow();
    const [start, end] = [tip.slot + 1000, tip.slot + 2000];
    const ms = (slot) => (tip.time + slot - tip.slot) * 1000;
    const builds = [];
    for (const validityInterval of [
      { start: { slot: start }, end: { ms: ms(end) } },
      { start: { ms: ms(start) - 999 }, end: { posix: ms(end) + 999 } },
      { start, end: String(end) },
      { from: ms(start), to: new Date(ms(end)).toISOString() },
      { invalidBefore: start, invalidHereafter: end },
      { startSlot: start, endMs: ms(end) },
      { unit: "posix", validFrom: ms(start), validUntil: ms(end) },
    ]) {
      const built = await user.build(pay({ validityInterval }));
      builds.push(built);
      const body = CSL.Transaction.from_hex(built.complete).body();
      expect([body.validity_start_interval(), body.ttl()], JSON.stringify(validityInterval)).toEqual([start, end]);
    }
    const [built] = builds;
    const early = await user.trySubmit(built);
    expect([verdict(early), early.body.error.details]).toEqual(["409 not-valid-yet", { fromMs: ms(start) }]);
    await api.skip(Number(early.headers.get("retry-after")));
    await api.landed((await user.send(built)).hash);
  });

  test("is refused where it could be misread, or its money lost", async () => {
    const user = await api.login(10);
    const [{ time, slot }, { address }, { shipAddress }] = [await tipNow(), user.wallet, await api.round()];
    const to = (output) => ({ outputs: [{ address, ...output }] });
    for (const [change, expected, words] of [
      [{ validityInterval: { end: time + 600 } }, "400 bad-request", "not in seconds"],
      [{ validityInterval: { end: { slot: time + 600 } } }, "400 bad-request", "must be a slot"],
      [{ validityInterval: { unit: "posix", end: slot + 600 } }, "400 bad-request", "milliseconds"],
      [{ validityInterval: { end: "2030-01-01T10:00" } }, "400 bad-request", "milliseconds"],
      [{ validityInterval: { end: slot + 600, until: slot + 900 } }, "400 bad-request", "until"],
      [{ validityInterval: { end: 600 } }, "400 bad-validity", "over"],
      [{ validityInterval: { start: slot + 600, end: slot + 600 } }, "400 bad-validity", "before it begins"],
      [{ validityInterval: { end: slot + 200_000 } }, "400 bad-validity", "2 days"],
      [to({ lovelace: 2_000_000.5 }), "400 bad-request", "whole number"],
      [to({ lovelace: "2e6" }), "400 bad-request", "whole number"],
      [to({ lovelace: 2 ** 53 }), "400 bad-request", "whole number"],
      [to({ lovelace: "-2000000" }), "400 bad-request", "whole number"],
      [to({ amount: "2000000", lovelace: "3000000" }), "400 bad-request", "amount"],
      [to({ lovelace: "2000000", assets: [{ unit: "lovelace", quantity: "3000000" }] }), "400 bad-request", "unit"],
      [{ type: "tip" }, "400 bad-request", '"transfer"'],
      [to({ lovelace: "5" }), "400 below-least-ada", "too little"],
      [to({ lovelace: "2000000", address: shipAddress }), "400 bad-payee", "script"],
      [to({ lovelace: "2000000", address: api.newWallet(1).address }), "400 wrong-network", "practice"],
      [to({ assets: [{ unit: "ab".repeat(28), quantity: "1" }] }), "409 missing-token", "lacks 1"],
      [{ mesage: "typo" }, "400 bad-request", "mesage"],
      [{ message: "x".repeat(501) }, "400 bad-request", "500 characters"],
    ]) {
      const answer = await user.tryBuild(pay(change));
      expect([verdict(answer), answer.body.error?.message]).toEqual([expected, expect.stringContaining(words)]);
    }
  });

  test("that its wallet sent itself cannot be paid again from its draft, whoever registered it", async () => {
    const [user, other] = [await api.login(10), await api.login()];
    const request = {
      draft: (await user.ok("POST /drafts", { action: pay() })).id,
      changeAddress: user.wallet.address,
    };
    const { hash, complete } = await user.ok("POST /tx/build", request);
    await other.ok("POST /tx/register", { hash });
    expect((await user.ok(`GET /drafts/${request.draft}`)).state).toBe("built");
    await user.ok("POST /tx/register", { hash, type: "transfer" });
    expect((await user.ok(`GET /drafts/${request.draft}`)).state).toBe("pending");
    expect(verdict(await user.ask("POST /tx/build", request))).toBe("409 already-signed");
    expect(verdict(await user.ask(`DELETE /drafts/${request.draft}`))).toBe("409 already-signed");
    await user.sendItself(complete);
    await api.landed(hash);
    expect(verdict(await user.ask("POST /tx/build", request))).toBe("409 already-signed");
  });
});

test("the spellings of Blockfrost, Mesh and CIP-30 are read, and collateral is pledged and not spent", async () => {
  const user = await api.login(20, 50);
  const { address } = api.newWallet();
  const coin = { unit: "lovelace", quantity: "5000000" };
  for (const output of [{ amount: "5000000" }, { amount: [coin] }, { assets: [coin] }]) {
    const { action } = await user.build(pay({ outputs: [{ address, ...output }] }));
    expect(action.outputs).toEqual([{ address, lovelace: "5000000", assets: [] }]);
  }
  const create = { type: "create", x: "10", y: "-2" };
  expect(verdict(await user.tryBuild(create, { collateral: ["00"] }))).toBe("400 bad-collateral");
  const utxos = (await user.wallet.getUtxos()).map((hex) => CSL.TransactionUnspentOutput.from_hex(hex));
  const kept = utxos.find((utxo) => utxo.output().amount().coin().to_str() === "50000000");
  const { action, complete, hash } = await user.build(create, { collateral: [kept.to_hex()] });
  const body = JSON.parse(CSL.Transaction.from_hex(complete).body().to_json());
  expect([action.x, action.y, body.collateral]).toEqual([10, -2, [JSON.parse(kept.input().to_json())]]);
  expect(body.inputs).not.toContainEqual(body.collateral[0]);
  await user.ok("POST /tx/submit", { transaction: complete, signatures: await user.wallet.signTx(complete) });
  await api.landed(hash);
});

test("what was built for a draft is not sent once the draft is amended or built afresh", async () => {
  const user = await api.login(10);
  const { id } = await user.ok("POST /drafts", { action: pay() });
  const build = () => user.ok("POST /tx/build", { draft: id, changeAddress: user.wallet.address });
  const first = await build();
  await api.skip(5);
  const second = await build();
  await user.ok(`PATCH /drafts/${id}`, { action: pay() });
  for (const old of [first, second]) expect(verdict(await user.trySubmit(old))).toBe("409 stale-build");
  expect(await user.wallet.balance()).toBe(10_000_000n);
});

describe("a transaction from elsewhere", () => {
  test("is submitted, twice harmlessly, and the node's refusal is passed on", async () => {
    const user = await api.login(10);
    const [tx, rival] = [await outsideTx(user), await outsideTx(user, { to: api.newWallet().address })];
    const bodyOf = async ({ complete }) => ({ transaction: signed(complete, await user.wallet.signTx(complete)) });
    const [body, late] = [await bodyOf(tx), await bodyOf(rival)];
    const unsigned = await user.ask("POST /tx/submit", { transaction: tx.complete });
    expect(unsigned.body.error).toMatchObject({ code: "node-refused", details: { rejected: "invalid" } });
    for (const _twice of [1, 2]) expect((await user.ok("POST /tx/submit", body)).hash).toBe(tx.hash);
    const { block } = await api.landed(tx.hash);
    expect(await user.ok("POST /tx/submit", body)).toMatchObject({ state: "confirmed", block });
    expect((await user.ask("POST /tx/submit", late)).body.error.details.rejected).toBe("inputs-spent");
    expect(verdict(await api.ask(`GET /tx/status/${rival.hash}`))).toBe("404 unknown-transaction");
  });

  test("is refused if it cannot be read, is of another network or lacks its metadata", async () => {
    const user = await api.login(10);
    const { complete } = await outsideTx(user);
    for (const [transaction, signatures, expected, why] of [
      ["hello", [], "400 bad-cbor", "not-hex"],
      [complete.slice(0, -8), [], "400 bad-cbor", "malformed"],
      [`${complete}00`, [], "400 bad-cbor", "malformed"],
      ["9bffffffffffffffff", [], "400 bad-cbor", "malformed"],
      [`${"81".repeat(10_000)}00`, [], "400 bad-cbor", "too-deep"],
      ["00".repeat(100_000), [], "400 bad-cbor", "too-large"],
      [complete, [`a100${"81".repeat(10_000)}00`], "400 bad-cbor", "too-deep"],
      [(await outsideTx(user, { to: api.newWallet(1).address })).complete, [], "400 wrong-network"],
      [(await outsideTx(user, { note: anyHash() })).complete, [], "400 metadata-missing"],
    ]) {
      const answer = await user.ask("POST /tx/submit", { transaction, signatures });
      expect([verdict(answer), answer.body.error.details?.why]).toEqual([expected, why]);
    }
  });

  test("that never lands holds up no other, and expires", async () => {
    const [liar, user] = [await api.login(), await api.login(10)];
    const hashes = Array.from({ length: 20 }, anyHash);
    for (const hash of [...hashes, hashes[0]]) {
      expect(await liar.ok("POST /tx/register", { hash, type: "mine" })).toMatchObject({
        state: "pending",
        events: [],
      });
    }
    expect(verdict(await liar.ask("POST /tx/register", { hash: anyHash() }))).toBe("429 too-many-tracked");
    const tx = await outsideTx(user);
    await user.sendItself(tx.complete);
    await user.ok("POST /tx/register", { hash: tx.hash });
    await api.landed(tx.hash);

    const stream = await listenTo(`${api.root}/tx/stream/${hashes[0]}`);
    api.passTime(30 * 60_000);
    await stream.ended;
    expect(stream.story()).toEqual(["null>pending", "pending>expired", "=expired"]);
  });
});

describe("a stream", () => {
  const streamOf = (hash, query = "", headers = {}) => listenTo(`${api.root}/tx/stream/${hash}${query}`, headers);
  const told = (stream, change) => expect.poll(() => stream.story().at(-1)).toBe(change);

  test("tells each change, through a rollback, and a late or returning listener the present", async () => {
    const user = await api.login(10);
    const built = await user.build(pay());
    const [stream, brief] = [await streamOf(built.hash), await streamOf(built.hash, "?until=confirmed")];
    expect(stream.response.headers.get("content-type")).toBe("text/event-stream");
    expect(stream.response.headers.get("access-control-allow-origin")).toBe("*");
    await user.send(built);
    await brief.ended;
    expect(brief.story()).toEqual(["null>built", "built>pending", "pending>confirmed", "=confirmed"]);
    expect(brief.events.map(({ id }) => id).slice(0, 3)).toEqual(["built", "pending", "confirmed"]);
    api.fits("#/components/schemas/StateChangeEvent", brief.events[2].data);
    api.fits("#/components/schemas/CompleteEvent", brief.events[3].data);

    const [late, back] = [
      await streamOf(built.hash, "?until=confirmed"),
      await streamOf(built.hash, "?until=confirmed", { "last-event-id": "pending" }),
    ];
    await Promise.all([late.ended, back.ended]);
    expect([late.story(), back.story()]).toEqual([
      ["null>confirmed", "=confirmed"],
      ["pending>confirmed", "=confirmed"],
    ]);

    await api.undo(built.hash);
    await told(stream, "confirmed>pending");
    await api.skip(700);
    await stream.ended;
    expect(stream.story().slice(3)).toEqual(["confirmed>pending", "pending>expired", "=expired"]);
  });

  test("follows a registered transaction out of a block and back in", async () => {
    const user = await api.login(10);
    const { hash, complete } = await outsideTx(user);
    await user.ok("POST /tx/register", { hash });
    const stream = await streamOf(hash);
    await user.sendItself(complete);
    await told(stream, "pending>confirmed");
    await api.undo(hash);
    await told(stream, "confirmed>pending");
    await user.sendItself(complete);
    await told(stream, "pending>confirmed");
    stream.close();
  });

  test("ends as failed when its draft is amended, and is refused for an unknown hash", async () => {
    const user = await api.login(10);
    const { id } = await user.ok("POST /drafts", { action: pay() });
    const stream = await streamOf(
      (await user.ok("POST /tx/build", { draft: id, changeAddress: user.wallet.address })).hash,
    );
    await user.ok(`PATCH /drafts/${id}`, { action: pay() });
    await stream.ended;
    expect(stream.story()).toEqual(["null>built", "built>failed", "=failed"]);
    expect(verdict(await api.ask(`GET /tx/stream/${anyHash()}`))).toBe("404 unknown-transaction");
    expect(verdict(await api.ask("GET /tx/stream/nope"))).toBe("400 bad-request");
  });

  /** The same game behind a listener with smaller limits, and a transaction that waits. */
  async function limited(limits) {
    const { game } = api;
    const listener = await listen("PORT", 0, "127.0.0.1");
    const streams = new Streams(game.registered, { ...STREAM_LIMITS, ...limits });
    onTestFinished(() => {
      streams.close();
      return listener.close();
    });
    const { app, serveOn } = createApp(pino({ level: "silent" }), ["loopback"]);
    apiRoutes(app, { game, authenticator: new Authenticator(game), streams, version: "0" });
    await serveOn(listener.server);
    const { hash } = await (await api.login(10)).build(pay());
    const url = `http://127.0.0.1:${listener.port}/api/v1/tx/stream/${hash}`;
    return { streams, open: (visitor = 1) => listenTo(url, { "x-forwarded-for": `203.0.113.${visitor}` }) };
  }

  test("is one of so many for an address and in all, and gives up its place when its listener hangs up", async () => {
    const { streams, open } = await limited({ inAll: 3, perAddress: 2 });
    const all = [await open(1), await open(1), await open(1), await open(2), await open(3)];
    expect(all.map(({ response }) => response.status)).toEqual([200, 200, 429, 200, 429]);
    expect(await all[2].response.json()).toMatchObject({ error: { code: "too-many-streams", details: { most: 2 } } });
    expect(all[4].response.headers.get("retry-after")).toBe("10");
    for (const stream of all) stream.close();
    await expect.poll(() => streams.size).toBe(0);
    expect((await open(1)).response.status).toBe(200);
  });

  test("beats while it waits, and ends when its life is over", async () => {
    const { streams, open } = await limited({ heartbeatMs: 20, lifeMs: 200 });
    const stream = await open();
    await stream.ended;
    expect([stream.story(), stream.comments[0], streams.size]).toEqual([["null>built"], "waiting", 0]);
  });
});

test("a restart ends the streams and forgets challenges, and keeps keys, tokens, drafts, builds and claims", async () => {
  const env = { DATA_DIR: scratchFolder(), SETTLE_DEPTH: "2" };
  const before = await startApi({ env });
  onTestFinished(before.stop);
  const [user, other] = [await before.login(10), await before.login(10)];
  const [built, outside] = [await user.build(pay({ message: "kept" })), await outsideTx(other)];
  const signatures = [await user.wallet.signTx(built.stripped)];
  const draft = await user.ok("POST /drafts", { action: pay() });
  const { address } = user.wallet;
  const { challenge } = await user.ok("POST /auth/challenge", { address });
  await other.ok("POST /tx/register", { hash: outside.hash });
  const cut = await listenTo(`${before.root}/tx/stream/${built.hash}`);
  await other.sendItself(outside.complete);
  await before.stop();
  await cut.ended;
  expect(cut.story()).toEqual(["null>built"]);

  const after = await startApi({ env });
  onTestFinished(after.stop);
  const ask = (route, body?) => after.ask(route, body, user.headers);
  expect(verdict(await ask("POST /auth/verify", { address, challenge, signature: "", key: "" }))).toBe(
    "401 unknown-challenge",
  );
  expect((await ask("GET /drafts")).body.drafts).toMatchObject([{ id: draft.id }]);
  const again = await listenTo(`${after.root}/tx/stream/${built.hash}`, { "last-event-id": "built" });
  expect(verdict(await ask("POST /tx/submit", { transaction: built.stripped, signatures }))).toBe("200 ok");
  await again.ended;
  expect(again.story()).toEqual(["built>built", "built>pending", "pending>confirmed", "confirmed>settled", "=settled"]);
  await expect.poll(async () => (await after.statusOf(outside.hash)).state).toBe("settled");
  expect(verdict(await api.ask("GET /me", undefined, { ...user.headers, "x-api-key": api.apiKey }))).toBe(
    "401 bad-token",
  );
  expect([...before.errors(), ...after.errors()]).toEqual([]);
});

test("under a quota, look-ups are rationed, many claims cost few requests, and an outage is a 503", async () => {
  const proxy = await startBlockfrostProxy(`${api.playgroundUrl}/blockfrost`);
  const real = await startApi({ env: { BLOCKFROST_PROJECT_ID: "previewKey", BLOCKFROST_URL: proxy.url }, host: api });
  onTestFinished(async () => {
    await real.stop();
    proxy.stop();
  });
  expect((await real.ask("GET /status")).body).toMatchObject({
    network: "preview",
    practice: false,
    autopilot: { delegate: null },
  });
  const [user, empty, liar] = [await real.login(10), await real.login(), await real.login()];
  const asked = (pattern) => proxy.requests.filter((path) => pattern.test(path)).length;

  expect(verdict(await empty.tryBuild(pay({ validityInterval: { end: 600 } })))).toBe("400 bad-validity");
  expect(asked(/^\/addresses/)).toBe(0);
  const verdicts = [];
  while (verdicts.length < 100 && !verdicts.at(-1)?.startsWith("429"))
    verdicts.push(verdict(await empty.tryBuild(pay())));
  expect([verdicts[59], verdicts.at(-1), asked(/^\/addresses/)]).toEqual([
    "409 too-little-ada",
    "429 too-many-lookups",
    verdicts.length - 1,
  ]);
  expect(verdict(await empty.tryBuild(pay(), { utxos: [] }))).toBe("409 too-little-ada");

  const hashes = Array.from({ length: 20 }, anyHash);
  for (const hash of hashes) await liar.ok("POST /tx/register", { hash });
  const askedAfter = () => proxy.requests.filter((path) => hashes.includes(path.slice("/txs/".length)));
  await real.game.poller.stop();
  const before = askedAfter().length;
  const blockfrost = new Blockfrost({ url: proxy.url });
  for (const block of [1, 2, 3, 4]) {
    await real.game.registered.poll({ ...real.game.clock.tip, hash: `block ${block}` }, blockfrost);
    expect(askedAfter().length - before).toBe(5 * block);
  }
  expect(new Set(askedAfter()).size).toBe(20);

  proxy.fault = () => "refuse";
  const outage = await user.tryBuild(pay());
  expect([verdict(outage), outage.headers.has("retry-after")]).toEqual(["503 chain-unreachable", true]);
});
