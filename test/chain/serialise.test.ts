// Each test covers something that Mesh's builder gets wrong when it is left alone.
import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { expect, test } from "vitest";
import { serialise } from "../../src/chain/build/serialise.js";
import { keyAddress } from "../../src/chain/ledger/address.js";
import { nativePolicyOf, signedBy } from "../../src/chain/ledger/key-minting-policy.js";
import { NETWORKS } from "../../src/chain/ledger/networks-and-slots.js";
import { constr } from "../../src/chain/ledger/plutus-data.js";
import { scriptFrom } from "../../src/chain/ledger/script.js";
import { coin, token } from "../../src/chain/ledger/value.js";
import { PARAMETERS } from "../../src/devnet/protocol-parameters.js";

const KEY = "ab".repeat(28);
const address = keyAddress(NETWORKS.devnet, KEY);
/** The smallest Plutus V3 program. */
const script = scriptFrom("450101002499");
const utxoAt = (byte: string) => ({ ref: `${byte.repeat(32)}#0`, address, value: coin(5_000_000n) });
const run = { source: { script, reference: utxoAt("cc") }, redeemer: constr(0) };
const spends = [{ ...run, utxo: utxoAt("01") }];

function write(plan, { parameters = PARAMETERS, collateral = undefined } = {}) {
  const balance = { inputs: [utxoAt("02")], change: [], feeLovelace: 200_000n, collateral };
  return CSL.Transaction.from_hex(
    serialise(parameters, { outputs: [], upperSlot: 9, ...plan }, balance, address, new Map()),
  );
}
const txBodyOf = (tx) => JSON.parse(tx.body().to_json());

test("the script data hash covers the network's cost model, and not the one built into Mesh", () => {
  const live = Array.from({ length: 350 }, (_, at) => 1000 * at - 5);
  const tx = write({ spends }, { parameters: { ...PARAMETERS, costModels: [[], [], live] } });
  const costs = CSL.Costmdls.new();
  costs.insert(CSL.Language.new_plutus_v3(), CSL.CostModel.from_json(JSON.stringify(live.map(String))));
  expect(txBodyOf(tx).script_data_hash).toBe(CSL.hash_script_data(tx.witness_set().redeemers(), costs).to_hex());
});

test("collateral that is pledged whole has a total and no return", () => {
  const tx = write({ spends }, { collateral: { inputs: [utxoAt("02")], lovelace: 5_000_000n } });
  expect(txBodyOf(tx)).toMatchObject({ total_collateral: "5000000", collateral_return: null });
});

test("reference inputs are sorted, whether or not they carry a script", () => {
  const { reference_inputs } = txBodyOf(write({ spends, references: [utxoAt("ee"), utxoAt("aa")] }));
  expect(reference_inputs.map(({ transaction_id }) => transaction_id.slice(0, 2))).toEqual(["aa", "cc", "ee"]);
});

test("a transaction with no message has no metadata", () => {
  const tx = write({});
  expect([tx.auxiliary_data(), tx.body().auxiliary_data_hash()]).toEqual([undefined, undefined]);
});

test("slot 0 is a bound like any other", () => {
  expect(txBodyOf(write({ lowerSlot: 0, upperSlot: 0 }))).toMatchObject({ validity_start_interval: "0", ttl: "0" });
});

test("native and Plutus mints together are an error, since their redeemers could be misnumbered", () => {
  const nativeMint = { scriptCbor: signedBy(KEY), value: token(nativePolicyOf(signedBy(KEY)), 1) };
  expect(() => write({ nativeMint, mints: [{ ...run, value: token(script.hash, 1) }] })).toThrow(
    /both native and Plutus/,
  );
});
