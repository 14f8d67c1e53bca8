// Judges a transaction by two libraries that wallets are made of. Nothing here uses the bot's own code.
import CML from "@anastasia-labs/cardano-multiplatform-lib-nodejs";
import { decodeTx, encodeTx, transformTx, validateTx } from "cardano-hw-interop-lib";
import { expect } from "vitest";

const listOf = (list) => Array.from({ length: list?.len() ?? 0 }, (_, index) => list.get(index));
const refOf = (input) => `${input.transaction_id().to_hex()}#${input.index()}`;
const PRICE_DENOMINATOR = 10_000_000;
const priceOf = (price: number) =>
  CML.Rational.new(BigInt(Math.round(price * PRICE_DENOMINATOR)), BigInt(PRICE_DENOMINATOR));

/** A hardware wallet takes it as it is, and writes the same bytes. */
export function expectCip21(cbor: string, name = "the transaction") {
  const bytes = Buffer.from(cbor, "hex");
  expect.soft(validateTx(bytes), name).toEqual([]);
  expect.soft(encodeTx(transformTx(decodeTx(bytes))).toString("hex") === cbor, `${name} is rewritten`).toBe(true);
}

/** `parameters` is Blockfrost's reply. */
export function expectSameHashes({ cbor, hash }, parameters, name = "the transaction") {
  const tx = CML.Transaction.from_cbor_hex(cbor);
  const [body, redeemers, metadata] = [tx.body(), tx.witness_set().redeemers(), tx.auxiliary_data()];
  expect.soft(CML.hash_transaction(body).to_hex(), name).toBe(hash);
  const costs = CML.CostModels.from_json(JSON.stringify({ 2: parameters.cost_models_raw.PlutusV3 }));
  expect
    .soft(body.script_data_hash()?.to_hex(), name)
    .toBe(
      redeemers && CML.hash_script_data(CML.Redeemers.from_cbor_hex(redeemers.to_canonical_cbor_hex()), costs).to_hex(),
    );
  expect.soft(body.auxiliary_data_hash()?.to_hex(), name).toBe(metadata && CML.hash_auxiliary_data(metadata).to_hex());
}

function scriptBytesOn(outputCbor: string): number {
  const script = CML.TransactionOutput.from_cbor_hex(outputCbor).script_ref();
  const plutus = script?.as_plutus_v3() ?? script?.as_plutus_v2() ?? script?.as_plutus_v1();
  return (plutus?.to_raw_bytes() ?? script?.as_native().to_cbor_bytes())?.length ?? 0;
}

/** Of a signed transaction: its fee, collateral and outputs are enough, and its fee is at most 0.005 ADA over. */
export function expectPaidFor(cbor: string, parameters, outputCborAt, name = "the transaction") {
  const tx = CML.Transaction.from_cbor_hex(cbor);
  const body = tx.body();
  const seen = [...listOf(body.inputs()), ...listOf(body.reference_inputs())].map(refOf);
  const leastFee = CML.min_fee(
    tx,
    CML.LinearFee.new(
      ...[parameters.min_fee_a, parameters.min_fee_b, parameters.min_fee_ref_script_cost_per_byte].map(BigInt),
    ),
    CML.ExUnitPrices.new(priceOf(parameters.price_mem), priceOf(parameters.price_step)),
    BigInt(seen.reduce((total, ref) => total + scriptBytesOn(outputCborAt(ref)), 0)),
  );
  expect.soft(body.fee(), name).toBeGreaterThanOrEqual(leastFee);
  expect.soft(body.fee(), name).toBeLessThan(leastFee + 5000n);
  if (tx.witness_set().redeemers())
    expect
      .soft(body.total_collateral() * 100n, name)
      .toBeGreaterThanOrEqual(body.fee() * BigInt(parameters.collateral_percent));
  for (const output of [...listOf(body.outputs()), body.collateral_return()].filter(Boolean)) {
    const least = CML.min_ada_required(output, BigInt(parameters.coins_per_utxo_size));
    expect.soft(output.amount().coin(), name).toBeGreaterThanOrEqual(least);
  }
}

/** Each redeemer's budget, by `spend:<index>` or `mint:<index>`. */
export function budgetsIn(cbor: string) {
  const redeemers = CML.Transaction.from_cbor_hex(cbor).witness_set().redeemers()?.to_flat_format();
  return new Map(
    listOf(redeemers).map((redeemer) => [
      `${["spend", "mint"][redeemer.tag()]}:${redeemer.index()}`,
      { mem: Number(redeemer.ex_units().mem()), steps: Number(redeemer.ex_units().steps()) },
    ]),
  );
}
