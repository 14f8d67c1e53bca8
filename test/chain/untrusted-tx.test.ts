import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { spendable } from "../../src/chain/build/spendable-outputs.js";
import { provesPaymentKey, signData } from "../../src/chain/keys/cip8-message-signing.js";
import { parseKeyAddress } from "../../src/chain/ledger/address.js";
import { decodeUtxo, encodeUtxo } from "../../src/chain/ledger/output-cbor.js";
import { decodeFields } from "../../src/chain/ledger/plutus-data.js";
import { attachSignatures, inspectTx, mergeSignatures, txFormsOf } from "../../src/chain/ledger/untrusted-tx.js";
import { coin } from "../../src/chain/ledger/value.js";
import { addWitnesses, witnessSetOf } from "../../src/chain/ledger/witnesses.js";
import { ADA, openChain } from "../support/chain.js";

const chain = openChain();
const player = chain.wallet(50n * ADA);
const [key, otherKey] = player.keys;
const tx = chain.genesis.build(player, chain.genesis.firstGame()[0]);
const nested = (levels: number) => `${"81".repeat(levels)}00`;
const withMetadata = (metadata: string) => tx.cbor.slice(0, -2) + metadata;
const emurgoHash = (cbor: string) => CSL.FixedTransaction.from_hex(cbor).transaction_hash().to_hex();

/** A payment with no set tag, its fields out of order, and a number longer than it need be. */
function inAnotherManner(list: (...items: string[]) => string) {
  const payer = chain.wallet(10n * ADA);
  const [{ ref }] = payer.funds().utxos;
  const inputs = list(`825820${ref.slice(0, 64)}00`);
  const outputs = list(`82581d${parseKeyAddress(payer.addresses[0]).hex}1a00895440`);
  return { fields: `021b00000000000f424000${inputs}01${outputs}0f00`, key: payer.keys[0] };
}

test("a transaction with no stated lengths is read, and keeps its hash when signed", () => {
  const cbor = `9fbf${inAnotherManner((item) => `9f${item}ff`).fields}ffbffff5f6ff`;
  const untrusted = inspectTx(cbor.toUpperCase());
  expect(untrusted).toEqual({
    hash: emurgoHash(cbor),
    cbor,
    witnessSet: "bfff",
    lacksMetadata: false,
    lowerSlot: undefined,
    upperSlot: undefined,
    networkIds: [0],
  });
  expect(emurgoHash(attachSignatures(untrusted, witnessSetOf(untrusted.hash, [key])))).toBe(untrusted.hash);
});

test("a transaction with no set tags gains none with its signature, and the ledger takes it", () => {
  const other = inAnotherManner((item) => `81${item}`);
  const untrusted = inspectTx(`84a4${other.fields}a0f5f6`);
  const signed = attachSignatures(untrusted, witnessSetOf(untrusted.hash, [other.key]));
  expect(txFormsOf(signed).witnessSet).toMatch(/^a10081825820/);
  expect(chain.ledger.submit(signed)).toEqual({ hash: untrusted.hash });
});

test("an envelope tells its bounds and every network that it names", () => {
  const address = parseKeyAddress(`61${key.hash}`).bech32;
  const { cbor } = player.build({ outputs: [{ address, value: coin(ADA) }], lowerSlot: 5, upperSlot: 9 });
  expect(inspectTx(cbor)).toMatchObject({ lowerSlot: 5, upperSlot: 9, networkIds: [1, 0] });
});

const deepDatum = { address: player.addresses[0], value: coin(30n * ADA), datum: nested(65) };
const HOSTILE = [
  ["letters", "zz", "not-hex"],
  ["half a byte", tx.cbor.slice(1), "not-hex"],
  ["a letter whose low byte is a digit", `\u0138${tx.cbor.slice(1)}`, "not-hex"],
  ["nothing", "", "malformed"],
  ["a byte more", `${tx.cbor}00`, "malformed"],
  ["a byte less", tx.cbor.slice(0, -2), "malformed"],
  ["a list that claims 2^64 items", "9bffffffffffffffff00", "malformed"],
  ["a string that claims 2^32 bytes", "845b000000010000000000", "malformed"],
  ["a list with no end", `9f${"00".repeat(9000)}`, "malformed"],
  ["a body with a field twice", "84a40080018002000200a0f5f6", "malformed"],
  ["65 levels", withMetadata(`a100${nested(63)}`), "too-deep"],
  ["16,000 tags", `${"c1".repeat(16_000)}00`, "too-deep"],
  ["a deep datum inside an output", player.build({ outputs: [deepDatum] }).cbor, "too-deep"],
  ["16,385 bytes", "00".repeat(16_385), "too-large"],
];

test.each(HOSTILE)("%s is refused wherever a stranger can send it", (_name, hex, why) => {
  expect(inspectTx(hex)).toEqual({ refused: "bad-cbor", why });
  expect(mergeSignatures(["a0", hex])).toMatchObject({ refused: "bad-cbor" });
  expect(addWitnesses(tx, hex)).toEqual({ refused: "bad-signature", why: "unreadable" });
  expect(decodeUtxo(hex)).toBeUndefined();
  expect(decodeFields(hex)).toEqual([]);
  const address = parseKeyAddress(player.addresses[0]);
  const honest = signData(key, address.hex, Buffer.from("hello"));
  expect(provesPaymentKey(address, "hello", { ...honest, signature: hex })).toBe(false);
  expect(provesPaymentKey(address, "hello", { ...honest, key: hex })).toBe(false);
  expect(chain.ledger.submit(hex).error).toMatch(/^DecoderErrorDeserialiseFailure/);
});

test("64 levels and 16,384 bytes are allowed", () => {
  const room = 16_384 - withMetadata("a100590000").length / 2;
  for (const metadata of [`a100${nested(62)}`, `a10059${room.toString(16)}${"00".repeat(room)}`]) {
    expect(inspectTx(withMetadata(metadata)).hash).toBe(tx.hash);
  }
});

test("an output with a deep datum, which anyone can send to a wallet, is left alone", () => {
  const utxo = { ...deepDatum, ref: `${"00".repeat(32)}#1` };
  expect(decodeUtxo(encodeUtxo(utxo))).toBeUndefined();
  expect(spendable({ changeAddress: utxo.address, utxos: [utxo] }).utxos).toEqual([]);
});

test("a damaged transaction is refused, or else read and put together again with the same hash", () => {
  const signed = Buffer.from(player.sign(tx), "hex");
  const damage = fc.array(fc.tuple(fc.nat(signed.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 });
  const outcomes = new Set();
  const survives = (changes) => {
    const bytes = Buffer.from(signed);
    for (const [at, byte] of changes) bytes[at] = byte;
    const untrusted = inspectTx(bytes.toString("hex"));
    outcomes.add(untrusted.refused);
    if (!untrusted.refused) expect(inspectTx(attachSignatures(untrusted, "a0")).hash).toBe(untrusted.hash);
  };
  fc.assert(fc.property(damage, survives), { seed: 6, numRuns: 1000 });
  expect(outcomes).toEqual(new Set([undefined, "bad-cbor"]));
});

test("a false signature beside a true one of the same key does no harm, in either order", () => {
  const [truthful, stale] = [tx.hash, "00".repeat(32)].map((hash) => witnessSetOf(hash, [key]));
  for (const sets of [
    [truthful, stale],
    [stale, truthful],
  ]) {
    expect(addWitnesses(tx, mergeSignatures(sets))).toEqual({ signed: player.sign(tx) });
    expect(attachSignatures(inspectTx(tx.cbor), mergeSignatures(sets))).toBe(player.sign(tx));
  }
});

test("signatures join those that a transaction has, once each, beside its redeemers", () => {
  const signed = player.sign(tx);
  const signatures = mergeSignatures([txFormsOf(signed).witnessSet, witnessSetOf(tx.hash, [otherKey, key])]);
  expect(signatures).toBe(witnessSetOf(tx.hash, [key, otherKey]));
  const whole = attachSignatures(inspectTx(signed), signatures);
  expect(CSL.Transaction.from_hex(whole).witness_set().vkeys().len()).toBe(2);
  expect(whole).toContain(txFormsOf(tx.cbor).witnessSet.slice(2));
  expect(emurgoHash(whole)).toBe(tx.hash);
});
