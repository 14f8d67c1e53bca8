import { describe, expect, test } from "vitest";
import { Blockfrost } from "../../src/chain/blockfrost/blockfrost-client.js";
import { PARAMETERS, PARAMETERS_REPLY } from "../../src/devnet/protocol-parameters.js";
import { ADA, openChain } from "../support/chain.js";
import { readSpec, serveLocally } from "../support/local-api.js";
import { budgetsIn } from "../support/wallet-libraries.js";

const MAINNET_FILE = "blockfrost-parameters-mainnet-645.json";
const PRICES = PARAMETERS_REPLY.cost_models_raw.PlutusV3;

async function read(reply) {
  const server = await serveLocally(() => reply, []);
  return new Blockfrost({ url: `http://${server.host}` }).parameters().finally(server.close);
}
const without = (cost_models) => ({ ...PARAMETERS_REPLY, cost_models_raw: null, cost_models });

describe("protocol parameters", () => {
  test.each([
    ["with prices for Plutus V3 alone", { ...PARAMETERS_REPLY, cost_models_raw: { PlutusV3: PRICES } }],
    ["with prices only as a list in cost_models", without({ PlutusV3: PRICES })],
    ["with prices only by number in cost_models", without({ PlutusV3: { ...PRICES } })],
  ])("%s will do", async (_name, reply) => {
    expect((await read(reply)).costModels[2]).toEqual(PRICES);
  });

  test("with prices only by name will do in the ledger's order, and not in the alphabet's", async ({ skip }) => {
    const mainnet = readSpec(MAINNET_FILE) ?? skip(`../shared/data/${MAINNET_FILE} is absent`);
    expect((await read({ ...mainnet, cost_models_raw: null })).costModels[2]).toEqual(mainnet.cost_models_raw.PlutusV3);
    const sorted = Object.fromEntries(Object.entries(mainnet.cost_models.PlutusV3).sort());
    await expect(read(without({ PlutusV3: sorted }))).rejects.toThrow("no usable cost_models_raw.PlutusV3");
  });

  test.each([
    ["cost_models_raw.PlutusV3", without(null)],
    ["price_mem, max_val_size", { ...PARAMETERS_REPLY, price_mem: null, max_val_size: undefined }],
  ])("that lack %s are an error that says so", async (fields, reply) => {
    await expect(read(reply)).rejects.toThrow(
      `The Blockfrost API's protocol parameters have no usable ${fields}, so no transaction can be built. Update that API, let it finish syncing, or use another.`,
    );
  });
});

test("the margin on script budgets shrinks to stay within a transaction's maximum", () => {
  const { wallet, genesis } = openChain();
  const [player, [create]] = [wallet(50n * ADA), genesis.firstGame()];
  const totalIn = (tx, unit) => [...budgetsIn(tx.cbor).values()].reduce((total, budget) => total + budget[unit], 0);
  const usual = genesis.build(player, create);
  const [maxTxMemory, maxTxSteps] = ["mem", "steps"].map((unit) => Math.floor(totalIn(usual, unit) * 0.995));
  const tight = player.send(genesis.build(player, create, { parameters: { ...PARAMETERS, maxTxMemory, maxTxSteps } }));
  for (const spare of [maxTxMemory - totalIn(tight, "mem"), maxTxSteps - totalIn(tight, "steps")])
    expect([0, 1, 2, 3]).toContain(spare);
});
