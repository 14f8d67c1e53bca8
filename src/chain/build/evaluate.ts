import { eval_phase_two_raw } from "@lucid-evolution/uplc";
import { cst } from "@meshsdk/core";
import { type Network, SLOT_MS } from "../network.js";
import type { Parameters } from "../parameters.js";
import { encodeOutput, encodeRef, type Utxo } from "../utxo.js";
import type { Budgets } from "./serialise.js";

/** A script refused a transaction that the rules had allowed, or ran past the budget. */
export class ScriptFailure extends Error {
  override readonly name = "ScriptFailure";
}

const bytesOf = (item: { toCbor(): string }): Buffer => Buffer.from(item.toCbor(), "hex");

/** Runs a transaction's scripts here, which costs no request. `utxos` are all that it spends or references. */
export function evaluate(network: Network, parameters: Parameters, cbor: string, utxos: readonly Utxo[]): Budgets {
  const costModels = new cst.Costmdls();
  costModels.insert(cst.CostModel.newPlutusV3(parameters.costModels[2]));
  try {
    const redeemers = eval_phase_two_raw(
      Buffer.from(cbor, "hex"),
      utxos.map(({ ref }) => bytesOf(encodeRef(ref))),
      utxos.map((utxo) => bytesOf(encodeOutput(utxo))),
      bytesOf(costModels),
      BigInt(parameters.maxTxSteps),
      BigInt(parameters.maxTxMemory),
      BigInt(network.zeroTimeMs),
      BigInt(network.zeroSlot),
      SLOT_MS,
      parameters.protocolMajor,
    );
    return new Map(
      redeemers.map((bytes) => {
        const redeemer = cst.Redeemer.fromCbor(cst.HexBlob(Buffer.from(bytes).toString("hex")));
        const { purpose, index, executionUnits } = redeemer.toCore();
        return [`${purpose}:${index}`, { mem: executionUnits.memory, steps: executionUnits.steps }];
      }),
    );
  } catch (error) {
    // The evaluator throws strings.
    throw new ScriptFailure(String(error));
  }
}
