import CSL from "@emurgo/cardano-serialization-lib-nodejs";
import { describe, expect, test } from "vitest";
import { complete } from "../../src/chain/build/balance-tx.js";
import { NETWORKS } from "../../src/chain/ledger/networks-and-slots.js";
import { coin, lovelaceOf, sum, token } from "../../src/chain/ledger/value.js";
import { PARAMETERS } from "../../src/devnet/protocol-parameters.js";
import { ADA, openChain } from "../support/chain.js";
import { estimateCost } from "../support/race.js";

const { wallet, genesis } = openChain();
const txBodyOf = (tx) => JSON.parse(CSL.FixedTransaction.from_hex(tx.cbor).body().to_json());
const names = (prefix, length) => Array.from({ length }, (_, index) => `${prefix}${index}`.padEnd(32, "-"));

describe("the first game", () => {
  test("a wallet with one small output plays it through, and each cost is what leaves the wallet", () => {
    const player = wallet(8n * ADA);
    for (const action of genesis.firstGame()) {
      const before = lovelaceOf(player.holds());
      const { cost } = genesis.play(player, action);
      const paid = cost.feeLovelace + cost.depositLovelace + cost.entryFeeLovelace - cost.minedLovelace;
      expect(before - lovelaceOf(player.holds())).toBe(paid);
      expect(player.funds().utxos).toHaveLength(1);
    }
    expect(genesis.board().pot.lovelace).toBe(251_500_000n);
  });

  test("a wallet whose ADA all lies among 420 NFTs plays it through and keeps every one", () => {
    const [artist, player] = [wallet(1000n * ADA), wallet()];
    const units = ["a", "b", "c"].flatMap((set) =>
      artist.mint(names(set, 140), 1, { address: player.addresses[0], lovelace: 30n * ADA }),
    );
    const sizes = genesis.firstGame().map((action) => genesis.play(player, action).cbor.length / 2);
    const held = player.holds();
    expect(units.map((unit) => held.get(unit))).toEqual(Array(420).fill(1n));
    // The pilot token was kept apart from the NFTs, so the first move need not carry them.
    expect(sizes[1]).toBeLessThan(1000);
  });

  test("the pilot token may lie on another of the wallet's addresses, with no ADA to spare", () => {
    const player = wallet(20n * ADA);
    const [create, ...rest] = genesis.firstGame();
    genesis.play(player, create);
    for (const action of rest) {
      player.pay({
        address: player.addresses[1],
        value: sum(coin(1_100_000n), token(genesis.layout.pilotUnit(action.ship), 1)),
      });
      expect(genesis.play(player, action).signers.toSorted()).toEqual(player.keys.map(({ hash }) => hash).toSorted());
    }
  });

  test("a wallet of many small outputs pays from several, and pledges several as collateral", () => {
    const player = wallet(...Array(8).fill(ADA));
    const body = txBodyOf(genesis.play(player, genesis.firstGame()[0]));
    expect(body.inputs.length).toBeGreaterThan(5);
    expect(body.collateral.length).toBeGreaterThan(1);
  });

  test("the estimate that a command shows is within 0.03 ADA of what is built", () => {
    const player = wallet(100n * ADA);
    const game = genesis.firstGame();
    const next = `SHIP${genesis.board().pot.shipCount + 1}`;
    for (const action of [...game, game[0], { type: "quit", ship: next }]) {
      const estimate = estimateCost(genesis.manifest, genesis.legal(action));
      const { cost } = genesis.play(player, action);
      for (const name of Object.keys(cost))
        expect(Math.abs(Number(cost[name] - estimate[name])), `${action.type} ${name}`).toBeLessThan(30_000);
    }
  });
});

describe("a wallet that cannot play", () => {
  test.each([0n, 2n * ADA, 5n * ADA])("with %s lovelace it is told that it has too little", (lovelace) => {
    const player = lovelace ? wallet(lovelace) : wallet();
    const refusal = genesis.build(player, genesis.firstGame()[0]);
    expect(refusal).toMatchObject({ refused: "too-little-ada", hasLovelace: lovelace });
    expect(refusal.neededLovelace).toBeGreaterThan(5_200_000n);
  });

  test("without the pilot token it is told which token it lacks", () => {
    const [create, move] = genesis.firstGame();
    genesis.play(wallet(10n * ADA), create);
    expect(genesis.build(wallet(10n * ADA), move)).toEqual({
      refused: "no-pilot",
      ship: move.ship,
      pilot: move.ship.replace("SHIP", "PILOT"),
    });
  });
});

describe("a wallet of 2,000 outputs with 20 tokens each", () => {
  const [address] = wallet().addresses;
  const read = new Set();
  /** Notes whose tokens are gone through. */
  class Watched extends Map {
    [Symbol.iterator]() {
      read.add(this);
      return super[Symbol.iterator]();
    }
  }
  const unitAt = (index, kind) => index.toString(16).padStart(56, "0") + kind.toString(16).padStart(2, "0");
  const utxos = Array.from({ length: 2000 }, (_, index) => ({
    ref: `${"ab".repeat(32)}#${index}`,
    address,
    value: new Watched([
      ["lovelace", 10n * ADA],
      ...Array.from({ length: 20 }, (_, kind) => [unitAt(index, kind), 1n]),
    ]),
  }));

  test.each([
    ["more than it has", coin(30_000n * ADA), "too-little-ada"],
    ["more than a transaction can gather", coin(15_000n * ADA), "too-large"],
    ["a token that it lacks", sum(coin(2n * ADA), token(unitAt(5, 5), 2)), "missing-token"],
    ["50 ADA and its last token", sum(coin(50n * ADA), token(unitAt(1999, 19), 1)), undefined],
  ])("asked for %s, opens no more of them than a transaction could hold", (_what, value, refused) => {
    read.clear();
    const plan = { outputs: [{ address, value }], upperSlot: 1 };
    expect(complete(NETWORKS.devnet, PARAMETERS, plan, { changeAddress: address, utxos }).refused).toBe(refused);
    // Each takes 36 bytes as an input, 31 for its policy and 3 for each token.
    expect(read.size).toBeLessThanOrEqual(Math.ceil(PARAMETERS.maxTxBytes / 127));
  });
});

describe("a built transaction", () => {
  const player = wallet(50n * ADA);
  const [create] = genesis.firstGame();

  test("pledges 150% of its fee as collateral, and returns the rest", () => {
    const tx = genesis.build(player, create);
    const body = txBodyOf(tx);
    expect(BigInt(body.total_collateral)).toBe((tx.feeLovelace * 3n + 1n) / 2n);
    expect(BigInt(body.collateral_return.amount.coin)).toBe(50n * ADA - BigInt(body.total_collateral));
  });

  test("references its scripts, and has a body that another library writes byte for byte", () => {
    const tx = CSL.FixedTransaction.from_hex(genesis.build(player, create).cbor);
    expect(tx.witness_set().plutus_scripts()).toBeUndefined();
    expect(tx.body().reference_inputs().len()).toBe(2);
    expect(tx.body().auxiliary_data_hash()).toBeUndefined();
    expect(tx.body().to_hex()).toBe(Buffer.from(tx.raw_body()).toString("hex"));
  });

  test("is hashed with the cost model that the chain reports, not with Mesh's own", () => {
    const [v1, v2, v3] = PARAMETERS.costModels;
    const longer = [...v3, ...Array(350 - v3.length).fill(1000)];
    const parameters = { ...PARAMETERS, protocolMajor: 11, costModels: [v1, v2, longer] };
    const tx = CSL.FixedTransaction.from_hex(genesis.build(player, create, { parameters }).cbor);

    const model = CSL.CostModel.new();
    for (const [index, cost] of longer.entries()) model.set(index, CSL.Int.from_str(String(cost)));
    const models = CSL.Costmdls.new();
    models.insert(CSL.Language.new_plutus_v3(), model);
    expect(tx.body().script_data_hash().to_hex()).toBe(
      CSL.hash_script_data(tx.witness_set().redeemers(), models).to_hex(),
    );
  });

  test("is priced by the parameters that the chain reports", () => {
    const usual = genesis.build(player, create);
    const dearer = genesis.build(player, create, {
      parameters: { ...PARAMETERS, feeFixed: PARAMETERS.feeFixed + 100_000 },
    });
    expect(dearer.feeLovelace - usual.feeLovelace).toBe(100_000n);
  });
});
