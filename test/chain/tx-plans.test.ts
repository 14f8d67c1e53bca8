import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { describe, expect, test } from "vitest";
import { complete } from "../../src/chain/build/balance-tx.js";
import { spendable } from "../../src/chain/build/spendable-outputs.js";
import { NETWORKS } from "../../src/chain/ledger/networks-and-slots.js";
import { effectOf } from "../../src/chain/ledger/tx-hash-and-effects.js";
import { attachSignatures, inspectTx, mergeSignatures, txFormsOf } from "../../src/chain/ledger/untrusted-tx.js";
import { coin } from "../../src/chain/ledger/value.js";
import { witnessSetOf } from "../../src/chain/ledger/witnesses.js";
import { PARAMETERS } from "../../src/devnet/protocol-parameters.js";
import { ADA, accepted, openChain } from "../support/chain.js";

const chain = openChain();
const [payer, friend] = [chain.wallet(50n * ADA), chain.wallet()];
const tip = { address: friend.addresses[0], value: coin(2n * ADA) };

describe("a message", () => {
  const family = "👨‍👩‍👧‍👦";
  test.each([
    ["Good game", ["Good game"]],
    ["one\r\ntwo\n\nfour", ["one", "two", "", "four"]],
    ["a".repeat(65), ["a".repeat(64), "a"]],
    [`${"a".repeat(63)}é`, ["a".repeat(63), "é"]],
    [family.repeat(3), [family.repeat(2), family]],
    [`e${"\u0301".repeat(40)}`, [`e${"\u0301".repeat(31)}`, "\u0301".repeat(9)]],
  ])("%j goes on chain in lines of at most 64 bytes", (message, msg) => {
    const { cbor } = payer.send(payer.build({ outputs: [tip], message }));
    const tx = CSL.Transaction.from_hex(cbor);
    const metadatum = tx.auxiliary_data().metadata().get(CSL.BigNum.from_str("674"));
    expect(JSON.parse(CSL.decode_metadatum_to_json_str(metadatum, CSL.MetadataJsonSchema.NoConversions))).toEqual({
      msg,
    });
    expect(tx.body().auxiliary_data_hash().to_hex()).toBe(CSL.hash_auxiliary_data(tx.auxiliary_data()).to_hex());
  });

  test("that is empty costs nothing", () => {
    expect(payer.build({ outputs: [tip], message: "" })).toEqual(payer.build({ outputs: [tip] }));
  });

  test("can be stripped for signing, and is restored for the ledger", () => {
    const tx = payer.build({ outputs: [tip], message: "Thanks" });
    const untrusted = inspectTx(txFormsOf(tx.cbor).stripped);
    expect(untrusted).toMatchObject({ hash: tx.hash, lacksMetadata: true });
    const signatures = mergeSignatures([witnessSetOf(tx.hash, [payer.keys[0]])]);
    expect(chain.ledger.submit(attachSignatures(untrusted, signatures))).toHaveProperty("error");
    expect(chain.ledger.submit(attachSignatures(untrusted, signatures, tx.cbor))).toEqual({ hash: tx.hash });
  });
});

describe("a transaction that pays for itself", () => {
  const owner = chain.wallet(4n * ADA, 100n * ADA);
  const source = owner.funds().utxos.find(({ value }) => value.get("lovelace") === 4n * ADA);
  const remainder = { address: friend.addresses[1], datum: "d87980" };
  const paying = (lovelace) =>
    owner.build({ inputs: [source], outputs: [{ ...tip, value: coin(lovelace) }], remainder });

  test("says to the lovelace what its remainder lacks, however rich the wallet", () => {
    const { refused, missingLovelace } = paying(3n * ADA);
    expect(refused).toBe("too-little-left");
    expect(paying(3n * ADA - missingLovelace + 1n)).toEqual({ refused, missingLovelace: 1n });
    expect(paying(3n * ADA - missingLovelace)).toHaveProperty("hash");
    expect(paying(5n * ADA).refused).toBe(refused);
  });

  test("spends nothing else, and leaves the rest in its last output", () => {
    const tx = owner.send(paying(2n * ADA));
    expect(effectOf(tx.cbor)).toMatchObject({
      spent: [source.ref],
      outputs: [tip, { ...remainder, value: coin(2n * ADA - tx.feeLovelace) }],
    });
  });
});

test("required outputs are spent, once each, though the plan needs none of them", () => {
  const owner = chain.wallet(3n * ADA, 4n * ADA, 100n * ADA);
  const required = owner.funds().utxos.slice(0, 2);
  const funds = { ...owner.funds(), required };
  const plan = { inputs: [required[0]], outputs: [tip], upperSlot: chain.ledger.tip.slot + 60 };
  const tx = owner.send(accepted(complete(NETWORKS.devnet, PARAMETERS, plan, funds)));
  expect(effectOf(tx.cbor).spent.toSorted()).toEqual(required.map(({ ref }) => ref).toSorted());
  expect(spendable(funds).required).toEqual(required);
});
