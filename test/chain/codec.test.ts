// Our CBOR, addresses and scripts, compared with other implementations.
// What Mesh does for us is compared with Emurgo's.
import { readFileSync } from "node:fs";
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { applyParamsToScript, cst, DEFAULT_V3_COST_MODEL_LIST, MeshTxBuilder } from "@meshsdk/core";
import { decode, encode } from "cborg";
import fc from "fast-check";
import { expect, test } from "vitest";
import { serialise } from "../../src/chain/build/serialise.js";
import { parseKeyAddress, stakeAddressOf } from "../../src/chain/ledger/address.js";
import { addressHex, addressText, networkIdOf } from "../../src/chain/ledger/address-text.js";
import { ifReadable, readCbor } from "../../src/chain/ledger/cbor-reader.js";
import { integer } from "../../src/chain/ledger/cbor-writer.js";
import { nativePolicyOf, signedBy } from "../../src/chain/ledger/key-minting-policy.js";
import { NETWORKS, slotAt, slotFrom, slotStartMs } from "../../src/chain/ledger/networks-and-slots.js";
import { decodeUtxo, encodeUtxo } from "../../src/chain/ledger/output-cbor.js";
import { constr, decodeFields, encodeData } from "../../src/chain/ledger/plutus-data.js";
import { minLovelace } from "../../src/chain/ledger/protocol-parameters.js";
import { applyParameters, scriptFrom } from "../../src/chain/ledger/script.js";
import { effectOf } from "../../src/chain/ledger/tx-hash-and-effects.js";
import { coin, sum, token, tokensOf, valueFrom } from "../../src/chain/ledger/value.js";
import { PARAMETERS } from "../../src/devnet/protocol-parameters.js";

const check = (property, numRuns = 100) => fc.assert(property, { seed: 8, numRuns });
const toHex = (bytes: Uint8Array) => Buffer.from(bytes).toString("hex");
const hex = (minLength: number, maxLength = minLength) =>
  fc.uint8Array({ minLength, maxLength, size: "max" }).map(toHex);

const blueprintCodes = (path: string | URL): string[] => [
  ...new Set(JSON.parse(readFileSync(path, "utf8")).validators.map(({ compiledCode }) => compiledCode)),
];
const CODES = blueprintCodes(new URL("../../onchain/plutus.json", import.meta.url));
const SCRIPT = scriptFrom(CODES.toSorted((a, b) => a.length - b.length)[0]);
const BYRON = "Ae2tdPwUPEZFRbyhz3cpfC2CumGzNkFBN2L42rcUc2yjQpEkxDbkPodpMAi";

const TAILS = { 0: hex(56), 1: hex(56), 2: hex(56), 3: hex(56), 4: hex(28).map((key) => `${key}8101027f`), 6: hex(28) };
const addressBytes = fc.oneof(
  ...Object.entries({ ...TAILS, 7: hex(28) }).map(([kind, tail]) =>
    fc.tuple(fc.constantFrom(0, 1), tail).map(([network, rest]) => `${kind}${network}${rest}`),
  ),
);
const address = addressBytes.map((bytes) => CSL.Address.from_hex(bytes).to_bech32());
const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 3 },
    fc.bigInt({ min: -(2n ** 80n), max: 2n ** 80n }),
    hex(0, 140),
    fc
      .tuple(fc.constantFrom(0, 6, 7, 127, 128), fc.array(tie("data"), { maxLength: 3 }))
      .map(([tag, fields]) => constr(tag, ...fields)),
  ),
}));
const amount = fc.bigInt({ min: 1n, max: 2n ** 60n });
const unit = fc.tuple(fc.constantFrom("0a", "f0"), hex(0, 32)).map(([policy, name]) => policy.repeat(28) + name);
const tokens = fc.array(fc.tuple(unit, amount), { maxLength: 4 }).map(valueFrom);
const output = fc.record({
  address,
  value: fc
    .tuple(fc.bigInt({ min: 1n, max: 45n * 10n ** 15n }), tokens)
    .map(([lovelace, rest]) => sum(coin(lovelace), rest)),
  datum: fc.option(data.map(encodeData), { nil: undefined }),
  script: fc.constantFrom(undefined, undefined, SCRIPT),
});
const utxo = fc
  .tuple(hex(32), fc.nat(300), output)
  .map(([hash, index, rest]) => ({ ref: `${hash}#${index}`, ...rest }));

test("numbers are written and read as another CBOR library has them", () => {
  const edges = [23n, 255n, 65_535n, 2n ** 32n - 1n, 2n ** 53n - 1n, 2n ** 64n - 2n].flatMap((n) => [n, n + 1n]);
  for (const number of edges.flatMap((n) => [n, -1n - n])) {
    expect(integer(number)).toBe(toHex(encode(number)));
    expect(readCbor(integer(number)).integer()).toBe(number);
  }
});

test("whatever another library writes is one item, and is none when cut short or run on", () => {
  check(
    fc.property(fc.jsonValue(), (value) => {
      const cbor = toHex(encode(value));
      expect(decode(readCbor(cbor).raw)).toEqual(decode(encode(value)));
      expect([cbor.slice(0, -2), `${cbor}00`].map((bad) => ifReadable(() => readCbor(bad)))).toEqual([
        undefined,
        undefined,
      ]);
    }),
  );
});

test("addresses read as in Emurgo's library", () => {
  check(
    fc.property(addressBytes, (bytes) => {
      const theirs = CSL.Address.from_hex(bytes);
      const [bech32, networkId] = [theirs.to_bech32(), theirs.network_id()];
      const paymentKey = theirs.payment_cred().to_keyhash()?.to_hex();
      const stake = CSL.BaseAddress.from_address(theirs)?.stake_cred();
      expect([addressText(bytes), addressHex(bech32)]).toEqual([bech32, bytes]);
      for (const text of [bytes, bech32, bytes.toUpperCase(), bech32.toUpperCase()]) {
        expect(parseKeyAddress(text)).toEqual(paymentKey && { bech32, hex: bytes, networkId, paymentKey });
      }
      expect(parseKeyAddress(`${bytes}00`)).toBeUndefined();
      expect(stakeAddressOf(bech32)).toBe(stake && CSL.RewardAddress.new(networkId, stake).to_address().to_bech32());
    }),
  );
  const byron = CSL.ByronAddress.from_base58(BYRON).to_address().to_hex();
  expect([addressHex(BYRON), addressText(byron), networkIdOf(byron)]).toEqual([byron, BYRON, 1]);
});

test("a pointer with a padded number keeps its bytes as text, but is not paid to, since Mesh would rewrite it", () => {
  const padded = `40${"ab".repeat(28)}8001027f`;
  expect(addressHex(addressText(padded))).toBe(padded);
  expect(parseKeyAddress(padded)).toBeUndefined();
});

test("an address whose prefix names another network than its bytes is none", () => {
  expect(parseKeyAddress(CSL.Address.from_hex(`61${"ab".repeat(28)}`).to_bech32("addr_test"))).toBeUndefined();
});

function inEmurgo(item) {
  if (typeof item === "bigint") return CSL.PlutusData.new_integer(CSL.BigInt.from_str(String(item)));
  if (typeof item === "string") return CSL.PlutusData.new_bytes(Buffer.from(item, "hex"));
  const fields = CSL.PlutusList.new();
  for (const field of item.fields) fields.add(inEmurgo(field));
  return CSL.PlutusData.new_constr_plutus_data(CSL.ConstrPlutusData.new(CSL.BigNum.from_str(String(item.tag)), fields));
}

test("data has the bytes that Emurgo's library gives it, and reads back", () => {
  check(
    fc.property(data, (item) => {
      const cbor = encodeData(constr(0, item));
      expect(cbor).toBe(inEmurgo(constr(0, item)).to_hex());
      expect(decodeFields(cbor)).toEqual([item]);
    }),
  );
});

test("a datum's plain fields are read however deep another is, and a false length gives none", () => {
  expect(decodeFields(`d8798301${"81".repeat(15_000)}0041ab`)).toEqual([1n, undefined, "ab"]);
  expect(decodeFields("d8799bffffffffffffffff01")).toEqual([]);
});

test("an output goes to Emurgo's library and back, and needs the ADA that it says", () => {
  const perByte = CSL.DataCost.new_coins_per_byte(CSL.BigNum.from_str(String(PARAMETERS.lovelacePerUtxoByte)));
  check(
    fc.property(utxo, (any) => {
      const ours = { ...any, value: sum(tokensOf(any.value), coin(1_000_000n)) };
      const theirs = CSL.TransactionUnspentOutput.from_hex(encodeUtxo(ours));
      const scriptHash = theirs.output().script_ref()?.plutus_script().hash().to_hex();
      expect(decodeUtxo(theirs.to_hex())).toEqual({ ...ours, scriptHash });
      expect(String(minLovelace(PARAMETERS, ours))).toBe(CSL.min_ada_for_output(theirs.output(), perByte).to_str());
    }),
  );
});

test("both libraries write any transaction of ours again with the same hash", () => {
  const few = (item, minLength = 0) => fc.array(item, { minLength, maxLength: 3 });
  // Mesh's core types forget how a datum's long strings and numbers were written.
  const smallDatum = (item) => ({ ...item, datum: item.datum && encodeData(constr(0, 1, "ab")) });
  const parts = fc.record({
    inputs: few(utxo, 1),
    spent: few(utxo, 1),
    outputs: few(output.map(smallDatum), 1),
    reference: fc.option(utxo, { nil: undefined }),
    minted: fc.array(fc.tuple(hex(0, 32), amount, fc.constantFrom(1n, -1n)), { maxLength: 3 }),
    signers: few(hex(28)),
    message: fc.string({ unit: "grapheme" }),
    lowerSlot: fc.option(fc.integer({ min: 1 }), { nil: undefined }),
  });
  // Mesh tags its sets, as Conway does, only once it has made a builder.
  new MeshTxBuilder();
  const costs = CSL.Costmdls.new();
  costs.insert(
    CSL.Language.new_plutus_v3(),
    CSL.CostModel.from_json(JSON.stringify(DEFAULT_V3_COST_MODEL_LIST.map(String))),
  );
  check(
    fc.property(parts, ({ inputs, spent, reference, minted, ...rest }) => {
      const run = { source: { script: SCRIPT, reference }, redeemer: constr(1, 5) };
      const value = sum(...minted.map(([name, count, sign]) => token(SCRIPT.hash + name, count * sign)));
      const spends = spent.map((item) => ({ ...run, utxo: item }));
      const plan = { ...rest, spends, mints: [{ ...run, value }], upperSlot: 2 ** 33 };
      const balanced = { inputs, change: [], feeLovelace: 200_000n, collateral: { inputs, lovelace: 1n } };
      const cbor = serialise(PARAMETERS, plan, balanced, inputs[0].address, new Map());

      const { hash, outputs } = effectOf(cbor);
      const emurgo = CSL.Transaction.from_hex(cbor);
      expect(outputs).toMatchObject(plan.outputs);
      expect(CSL.FixedTransaction.from_hex(emurgo.to_hex()).transaction_hash().to_hex()).toBe(hash);
      expect(emurgo.body().script_data_hash().to_hex()).toBe(
        CSL.hash_script_data(emurgo.witness_set().redeemers(), costs).to_hex(),
      );
      const mesh = cst.Transaction.fromCbor(cbor);
      expect(cst.TransactionBody.fromCore(mesh.body().toCore()).hash()).toBe(hash);
    }),
    40,
  );
});

test("a validator with parameters has the hash that Mesh derives, as stored rounds have", () => {
  const parameters = [constr(0, "ab".repeat(32), 3), "cd".repeat(28), 1_800_000_000_000n, constr(1), -7n];
  const txPipe = process.env.TXPIPE_BLUEPRINT ? blueprintCodes(process.env.TXPIPE_BLUEPRINT) : [];
  for (const code of [...CODES, ...txPipe]) {
    const single = cst.normalizePlutusScript(
      applyParamsToScript(code, parameters.map(encodeData), "CBOR"),
      "SingleCBOR",
    );
    expect(applyParameters(code, parameters)).toEqual({ code: single, hash: new cst.PlutusV3Script(single).hash() });
  }
});

test("a native policy has the hash that Emurgo's library derives", () => {
  const keyHash = "ab".repeat(28);
  const scripts = CSL.NativeScripts.new();
  scripts.add(CSL.NativeScript.new_script_pubkey(CSL.ScriptPubkey.new(CSL.Ed25519KeyHash.from_hex(keyHash))));
  scripts.add(CSL.NativeScript.new_timelock_expiry(CSL.TimelockExpiry.new(123_456_789)));
  expect(nativePolicyOf(signedBy(keyHash, 123_456_789))).toBe(
    CSL.NativeScript.new_script_all(CSL.ScriptAll.new(scripts)).hash().to_hex(),
  );
});

// By the eras in Blockfrost's genesis fixtures.
test.each([
  ["mainnet", 4_492_800, "2020-07-29T21:44:51Z"],
  ["preprod", 86_400, "2022-06-21T00:00:00Z"],
  ["preview", 0, "2022-10-25T00:00:00Z"],
  ["devnet", 0, "2022-10-25T00:00:00Z"],
])("on %s, slot %d starts at %s and lasts a second", (name, slot, time) => {
  const [network, startMs] = [NETWORKS[name], Date.parse(time)];
  expect(slotStartMs(network, slot)).toBe(startMs);
  expect([0, 1, 999, 1000].map((ms) => slotAt(network, startMs + ms) - slot)).toEqual([0, 0, 0, 1]);
  expect([0, 1, 1000, 1001].map((ms) => slotFrom(network, startMs + ms) - slot)).toEqual([0, 1, 1, 2]);
});
