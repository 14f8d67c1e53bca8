import { z } from "zod";
import { writeOutput } from "./output-cbor.js";
import { plutusV3Prices } from "./parse-cost-models.js";
import type { Output } from "./utxo.js";
import { coin, lovelaceOf, sum, tokensOf } from "./value.js";

const number = z.union([z.number(), z.string().regex(/^\d+$/).transform(Number)]);
/** The reply of Blockfrost's `/epochs/latest/parameters`. */
export const parametersSchema = z
  .object({
    protocol_major_ver: number,
    min_fee_a: number,
    min_fee_b: number,
    price_mem: number,
    price_step: number,
    min_fee_ref_script_cost_per_byte: number,
    coins_per_utxo_size: number,
    max_tx_size: number,
    max_val_size: number,
    max_tx_ex_mem: number,
    max_tx_ex_steps: number,
    collateral_percent: number,
    max_collateral_inputs: number,
    cost_models_raw: z.unknown().optional(),
    cost_models: z.unknown().optional(),
  })
  .transform((live, context) => {
    const prices = plutusV3Prices(live.cost_models_raw, live.cost_models);
    if (prices) return { ...live, prices };
    context.addIssue({ code: "custom", path: ["cost_models_raw", "PlutusV3"] });
    return z.NEVER;
  })
  .transform((live) => ({
    protocolMajor: live.protocol_major_ver,
    feePerByte: live.min_fee_a,
    feeFixed: live.min_fee_b,
    pricePerMemory: live.price_mem,
    pricePerStep: live.price_step,
    feePerScriptByte: live.min_fee_ref_script_cost_per_byte,
    lovelacePerUtxoByte: live.coins_per_utxo_size,
    maxTxBytes: live.max_tx_size,
    maxValueBytes: live.max_val_size,
    maxTxMemory: live.max_tx_ex_mem,
    maxTxSteps: live.max_tx_ex_steps,
    collateralPercent: live.collateral_percent,
    maxCollateralInputs: live.max_collateral_inputs,
    /** By language, from Plutus V1. Only V3 scripts are run, so the others are empty. */
    costModels: [[], [], live.prices] satisfies [number[], number[], number[]],
  }));

/** The protocol parameters that building a transaction depends on. */
export type Parameters = Readonly<z.output<typeof parametersSchema>>;

/** Throws an error that names the fields which the reply lacks. */
export function readParameters(reply: unknown): Parameters {
  const { data, error } = parametersSchema.safeParse(reply);
  if (data) return data;
  const fields = [...new Set(error.issues.map(({ path }) => path.join(".") || "fields"))].join(", ");
  throw new Error(
    `The Blockfrost API's protocol parameters have no usable ${fields}, so no transaction can be built. Update that API, let it finish syncing, or use another.`,
  );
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
  const sized = { ...output, value: sum(tokensOf(output.value), coin(1_000_000n)) };
  const bytes = writeOutput(sized).length / 2;
  return BigInt((UTXO_OVERHEAD_BYTES + bytes) * parameters.lovelacePerUtxoByte);
}

/** The output, with its ADA raised to the least that the ledger allows. */
export function withMinLovelace(parameters: Parameters, output: Output): Output {
  const missing = minLovelace(parameters, output) - lovelaceOf(output.value);
  return missing > 0n ? { ...output, value: sum(output.value, coin(missing)) } : output;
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
