// Used instead of Mesh's offline evaluator, which is asynchronous and needs a fetcher. A build is synchronous.
import { eval_phase_two_raw } from "@lucid-evolution/uplc";
import { bytesFromHex, readCbor } from "../ledger/cbor-reader.js";
import { integer, list, record } from "../ledger/cbor-writer.js";
import { type Network, slotConfigOf } from "../ledger/networks-and-slots.js";
import { writeOutput, writeRef } from "../ledger/output-cbor.js";
import type { Parameters } from "../ledger/protocol-parameters.js";
import { PURPOSES } from "../ledger/tx-fields.js";
import type { Utxo } from "../ledger/utxo.js";
import type { Budgets } from "./script-budgets.js";

/** A script refused a transaction that the rules had allowed, or ran past the budget. */
export class ScriptFailure extends Error {
  override readonly name = "ScriptFailure";
}

/** The ledger counts languages from 0 here. */
const PLUTUS_V3 = 2;

const written = new WeakMap<readonly number[], string>();

/** The prices of Plutus V3's steps, in the form that the evaluator takes. */
function writeCostModel({ costModels }: Parameters): string {
  const costs = costModels[PLUTUS_V3];
  const cbor = written.get(costs) ?? record([[PLUTUS_V3, list(costs.map(integer))]]);
  written.set(costs, cbor);
  return cbor;
}

/** Runs a transaction's scripts here, which costs no request. `utxos` are all that it spends or references. */
export function evaluate(network: Network, parameters: Parameters, cbor: string, utxos: readonly Utxo[]): Budgets {
  const { zeroTime, zeroSlot, slotLength } = slotConfigOf(network);
  let redeemers: Uint8Array[];
  try {
    redeemers = eval_phase_two_raw(
      bytesFromHex(cbor),
      utxos.map(({ ref }) => bytesFromHex(writeRef(ref))),
      utxos.map((utxo) => bytesFromHex(writeOutput(utxo))),
      bytesFromHex(writeCostModel(parameters)),
      BigInt(parameters.maxTxSteps),
      BigInt(parameters.maxTxMemory),
      BigInt(zeroTime),
      BigInt(zeroSlot),
      slotLength,
      parameters.protocolMajor,
    );
  } catch (error) {
    // The evaluator throws strings.
    throw new ScriptFailure(String(error));
  }
  return new Map(
    redeemers.map((bytes) => {
      const redeemer = readCbor(Buffer.from(bytes));
      const [purpose, index, units] = [redeemer.at(0).number(), redeemer.at(1).number(), redeemer.at(3)];
      return [`${PURPOSES[purpose]}:${index}`, { mem: units.at(0).number(), steps: units.at(1).number() }];
    }),
  );
}
