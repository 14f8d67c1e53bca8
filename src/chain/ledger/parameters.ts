import { writeOutput } from "./output-cbor.js";
import type { Output } from "./utxo.js";
import { ada, lovelaceOf, sum, tokensOf } from "./value.js";

/** The protocol parameters that building a transaction depends on. */
export interface Parameters {
  readonly protocolMajor: number;
  readonly feePerByte: number;
  readonly feeFixed: number;
  readonly pricePerMemory: number;
  readonly pricePerStep: number;
  readonly feePerScriptByte: number;
  readonly lovelacePerUtxoByte: number;
  readonly maxTxBytes: number;
  readonly maxValueBytes: number;
  readonly maxTxMemory: number;
  readonly maxTxSteps: number;
  readonly collateralPercent: number;
  readonly maxCollateralInputs: number;
  /** For Plutus V1, V2 and V3. */
  readonly costModels: readonly [number[], number[], number[]];
}

export interface ExecutionUnits {
  readonly mem: number;
  readonly steps: number;
}

const UTXO_OVERHEAD_BYTES = 160;
const SCRIPT_TIER_BYTES = 25_600;
const SCRIPT_TIER_FACTOR = 1.2;

/** The least ADA that the ledger lets this output hold, whatever it holds now. */
export function minLovelace(parameters: Parameters, output: Output): bigint {
  // Any amount from 0.07 to 4,294 ADA takes the same five bytes.
  const sized = { ...output, value: sum(tokensOf(output.value), ada(1_000_000n)) };
  const bytes = writeOutput(sized).length / 2;
  return BigInt((UTXO_OVERHEAD_BYTES + bytes) * parameters.lovelacePerUtxoByte);
}

/** The output, with its ADA raised to the least that the ledger allows. */
export function withMinLovelace(parameters: Parameters, output: Output): Output {
  const missing = minLovelace(parameters, output) - lovelaceOf(output.value);
  return missing > 0n ? { ...output, value: sum(output.value, ada(missing)) } : output;
}

export function minFeeLovelace(
  parameters: Parameters,
  use: { readonly txBytes: number; readonly scriptBytes: number; readonly units: ExecutionUnits },
): bigint {
  let scriptFee = 0;
  let price = parameters.feePerScriptByte;
  for (let left = use.scriptBytes; left > 0; left -= SCRIPT_TIER_BYTES) {
    scriptFee += Math.min(left, SCRIPT_TIER_BYTES) * price;
    price *= SCRIPT_TIER_FACTOR;
  }
  const executionFee = use.units.mem * parameters.pricePerMemory + use.units.steps * parameters.pricePerStep;
  // The ledger works in exact fractions. One lovelace more covers the rounding of floating point.
  return BigInt(parameters.feeFixed + use.txBytes * parameters.feePerByte + Math.ceil(scriptFee + executionFee) + 1);
}
