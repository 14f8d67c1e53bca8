import CML from "@anastasia-labs/cardano-multiplatform-lib-nodejs";
import { describe, expect, test } from "vitest";
import { planAdventureAction, planStart, readTrack } from "../../src/chain/actions/adventure.js";
import { codeOf } from "../../src/chain/blueprint.js";
import { complete } from "../../src/chain/build/balance-tx.js";
import { signedBy } from "../../src/chain/ledger/key-minting-policy.js";
import { NETWORKS } from "../../src/chain/ledger/networks-and-slots.js";
import { decodeUtxo, encodeUtxo } from "../../src/chain/ledger/output-cbor.js";
import { scriptFrom } from "../../src/chain/ledger/script.js";
import { effectOf } from "../../src/chain/ledger/tx-hash-and-effects.js";
import { coin, lovelaceOf, sum, token, tokensOf, totalValue } from "../../src/chain/ledger/value.js";
import { PARAMETERS, PARAMETERS_REPLY } from "../../src/devnet/protocol-parameters.js";
import { plain } from "../../src/text/formatted-text.js";
import { explain } from "../../src/words/refusals.js";
import { ADA, accepted, openChain } from "../support/chain.js";
import { SHIPPED } from "../support/simulated-network.js";
import { expectCip21, expectPaidFor, expectSameHashes } from "../support/wallet-libraries.js";

const { wallet, genesis, ledger } = openChain();
const NETWORK = NETWORKS.devnet;
const ADVENTURE_SCRIPT = scriptFrom(codeOf(SHIPPED.blueprint, "adventure"));
const [payee] = wallet().addresses;
const refAt = (index: number) => `${"ab".repeat(32)}#${index}`;
const wordsOf = (refusal) => plain(explain(refusal, 0).text);
const pay = (lovelace: bigint, funds) =>
  complete(NETWORK, PARAMETERS, { outputs: [{ address: payee, value: coin(lovelace) }], upperSlot: 9 }, funds);

function expectValid(owner, tx, outputCborAt = (ref) => ledger.records.output(ref).cbor) {
  const signed = owner.sign(accepted(tx));
  expectCip21(signed);
  expectSameHashes({ cbor: signed, hash: tx.hash }, PARAMETERS_REPLY);
  expectPaidFor(signed, PARAMETERS_REPLY, outputCborAt);
}

describe("three outputs that each hold 2^63-1 of one token", () => {
  const MOST = 2n ** 63n - 1n;
  const unit = "cd".repeat(30);
  const holding = (player, lovelace: bigint) => ({
    changeAddress: player.addresses[0],
    utxos: [0, 1, 2].map((at) => ({
      ref: refAt(at),
      address: player.addresses[0],
      value: sum(coin(lovelace), token(unit, MOST)),
    })),
  });
  const amountsIn = (tx) => effectOf(tx.cbor).outputs.flatMap(({ value }) => value.get(unit) ?? []);

  test("come back as three change outputs", () => {
    const player = wallet();
    const funds = holding(player, 5n * ADA);
    const tx = accepted(pay(10n * ADA, funds));
    expect(amountsIn(tx)).toEqual([MOST, MOST, MOST]);
    expect(lovelaceOf(totalValue(effectOf(tx.cbor).outputs)) + tx.feeLovelace).toBe(15n * ADA);
    expectCip21(player.sign(tx));
  });

  test("can join a round", () => {
    const player = wallet();
    // No two of them are enough, so all three are spent.
    const tx = genesis.build({ funds: () => holding(player, 3_300_000n) }, genesis.firstGame()[0]);
    expect(amountsIn(accepted(tx))).toEqual([MOST, MOST, MOST]);
  });

  test("are not pledged together, since one output could not return them", () => {
    const player = wallet(10n * ADA);
    const [create, { ship }] = genesis.firstGame();
    genesis.play(player, create);
    const funds = holding(player, 1_200_000n);
    const pilot = { ...funds.utxos[0], ref: refAt(9), value: sum(coin(1_100_000n), tokensOf(player.holds())) };
    const refusal = genesis.build(
      { funds: () => ({ ...funds, utxos: [...funds.utxos, pilot] }) },
      { type: "quit", ship },
    );
    expect(refusal.refused).toBe("no-collateral");
  });
});

test("a reported output with more ADA than exists cannot be read", () => {
  const read = (lovelace) => decodeUtxo(encodeUtxo({ ref: refAt(0), address: payee, value: coin(lovelace) }));
  expect([45n * 10n ** 15n, 45n * 10n ** 15n + 1n].map((lovelace) => read(lovelace) !== undefined)).toEqual([
    true,
    false,
  ]);
});

describe("a wallet whose 50 ADA carries a reference script", () => {
  function carrying(...lovelaces: bigint[]) {
    const player = wallet(...lovelaces);
    wallet(60n * ADA).pay({ address: player.addresses[0], value: coin(50n * ADA), script: ADVENTURE_SCRIPT });
    return player;
  }
  const isCarrying = (player) => player.funds().utxos.some(({ scriptHash }) => scriptHash);

  test("joins with it, and pays the script's fee", () => {
    const player = carrying();
    expectValid(player, genesis.play(player, genesis.firstGame()[0]));
    expect(isCarrying(player)).toBe(false);
  });

  test("keeps it while its other outputs will do", () => {
    const player = carrying(3n * ADA, 3n * ADA, 3n * ADA);
    genesis.play(player, genesis.firstGame()[0]);
    expect(isCarrying(player)).toBe(true);
  });

  test("can run that very script", () => {
    const context = {
      network: NETWORK,
      parameters: PARAMETERS,
      script: ADVENTURE_SCRIPT,
      upperSlot: ledger.tip.slot + 600,
    };
    const [starter, player] = [wallet(10n * ADA), carrying()];
    const start = starter.send(starter.build(planStart(context, starter.addresses[0], true).plan));
    const track = readTrack(NETWORK, effectOf(start.cbor).outputs[0]);
    expectValid(player, player.send(player.build(planAdventureAction(context, track, "right", false).plan)));
  });

  /** As CIP-30 lists it, written by another library. */
  function reported(address: string, index: number, script) {
    const value = CML.Value.from_coin(50n * ADA);
    const output = CML.TransactionOutput.new(CML.Address.from_bech32(address), value, undefined, script);
    const input = CML.TransactionInput.new(CML.TransactionHash.from_hex("ab".repeat(32)), BigInt(index));
    return {
      cbor: output.to_cbor_hex(),
      utxo: decodeUtxo(CML.TransactionUnspentOutput.new(input, output).to_cbor_hex()),
    };
  }
  const plutusV2 = (bytes: number) => CML.Script.new_plutus_v2(CML.PlutusV2Script.from_raw_bytes(Buffer.alloc(bytes)));

  test.each([
    ["Plutus V2", () => plutusV2(3000)],
    ["native", () => CML.Script.new_native(CML.NativeScript.from_cbor_hex(signedBy("ab".repeat(28), 5)))],
  ])("pays the fee of a %s script too", (_name, script) => {
    const player = wallet();
    const { cbor, utxo } = reported(player.addresses[0], 0, script());
    expectValid(player, pay(5n * ADA, { changeAddress: utxo.address, utxos: [utxo] }), () => cbor);
  });

  test("is refused if it would spend over 200 KiB of scripts", () => {
    const utxos = Array.from({ length: 14 }, (_, index) => reported(payee, index, plutusV2(15_000)).utxo);
    expect(pay(660n * ADA, { changeAddress: payee, utxos })).toEqual({
      refused: "too-large",
      bytes: 210_000,
      maxBytes: 204_800,
    });
  });

  test("is told of that ADA when only the script's hash is known, as Blockfrost lists it", () => {
    const utxos = [{ ref: refAt(0), address: payee, value: coin(50n * ADA), scriptHash: ADVENTURE_SCRIPT.hash }];
    expect(wordsOf(pay(5n * ADA, { changeAddress: payee, utxos }))).toContain(
      "Another 50 ADA is in outputs that the bot cannot spend, because they carry a script",
    );
  });
});

describe("a wallet with little ADA", () => {
  test("of 6 ADA is told what it needs to join and to quit again, and that is enough", () => {
    const [create, { ship }] = genesis.firstGame();
    const words = wordsOf(genesis.build(wallet(6n * ADA), create));
    expect(words).toMatch(
      /it holds 6 ADA and needs about [\d.]+ ADA, .* and 0.\d+ ADA that you will need to take your deposit back/,
    );
    const player = wallet(BigInt(Math.round(Number(/about ([\d.]+)/.exec(words)[1]) * 1e6)));
    genesis.play(player, create);
    genesis.play(player, { type: "quit", ship });
  });

  test.each([
    [6_200_000n, 0],
    [6_500_000n, 0],
    [6_700_000n, 0],
    [14_000_000n, 40],
  ])(
    "of %s lovelace and %i NFTs that moves until it is refused can quit, also without reference scripts",
    (lovelace, nfts) => {
      const player = wallet(...(nfts ? [] : [lovelace]));
      const names = Array.from({ length: nfts }, (_, index) => String(index).padEnd(32, "-"));
      if (nfts) wallet(50n * ADA).mint(names, 1, { address: player.addresses[0], lovelace });
      const [create, { ship }] = genesis.firstGame();
      genesis.play(player, create);
      const moveAt = (step: number) => ({ type: "move", ship, cell: { x: 9 + (step % 2), y: 5 } });
      let moves = 0;
      while (!genesis.build(player, moveAt(moves)).refused) genesis.play(player, moveAt(moves++));
      expect(genesis.build(player, moveAt(moves)).refused).toBe("too-little-ada");
      genesis.play(player, { type: "quit", ship }, { inline: true });
    },
  );

  test("that walks an adventure until it is refused can leave", () => {
    const context = {
      network: NETWORK,
      parameters: PARAMETERS,
      script: ADVENTURE_SCRIPT,
      upperSlot: ledger.tip.slot + 600,
    };
    const player = wallet(3_700_000n);
    let tx = player.send(player.build(planStart(context, player.addresses[0], false).plan));
    const build = (step) =>
      player.build(planAdventureAction(context, readTrack(NETWORK, effectOf(tx.cbor).outputs[0]), step, true).plan);
    const stepAt = (steps: number) => (steps % 2 ? "left" : "right");
    let steps = 0;
    while (!build(stepAt(steps)).refused) tx = player.send(build(stepAt(steps++)));
    expect(steps).toBeGreaterThan(2);
    player.send(build("leave"));
  });
});

test("several pledges, several required signers and a native mint satisfy the wallet libraries", () => {
  const player = wallet(...Array(9).fill(1_200_000n));
  player.pay({ address: player.addresses[1], value: coin(1_200_000n) });
  const funds = () => ({
    ...player.funds(),
    unreported: new Set(player.funds().utxos.map(({ ref }) => ref)),
    required: player.funds().utxos,
  });
  const tx = genesis.build({ funds }, genesis.firstGame()[0]);
  expectValid(player, tx);
  const body = CML.Transaction.from_cbor_hex(tx.cbor).body();
  expect([body.collateral_inputs().len(), body.required_signers().len()]).toEqual([3, 2]);

  const minter = wallet(10n * ADA);
  minter.mint(["AAA", "B"]);
  const [minting] = ledger.records.txsIn(ledger.tip.height);
  expectCip21(minting.cbor);
});
