import { isRefusal } from "../../game/refusal.js";
import { parseKeyAddress } from "../address.js";
import type { Network } from "../network.js";
import { minFeeLovelace, type Parameters } from "../parameters.js";
import { scriptBytes } from "../script.js";
import { txHashOf } from "../transaction.js";
import { evaluate } from "./evaluate.js";
import { type BuildRefusal, type BuiltTx, type Funds, scriptSourcesOf, type TxPlan } from "./plan.js";
import { balance } from "./select.js";
import { type Budgets, serialise } from "./serialise.js";

const WITNESS_BYTES = 101;
const WITNESS_LIST_BYTES = 6;
const MAX_PASSES = 10;

/**
 * The part of a wallet that a transaction may spend: outputs that a key unlocks. Those with a reference script stay,
 * because someone may depend on them.
 */
export function spendable(funds: Funds): Funds {
  const isKeyAddress = new Map<string, boolean>();
  const utxos = [...new Map(funds.utxos.map((utxo) => [utxo.ref, utxo])).values()].filter(({ address, scriptHash }) => {
    if (!isKeyAddress.has(address)) isKeyAddress.set(address, parseKeyAddress(address) !== undefined);
    return isKeyAddress.get(address) && !scriptHash;
  });
  return { ...funds, utxos };
}

/** Turns a plan into a balanced, evaluated, unsigned transaction. Throws `ScriptFailure` if a script refuses it. */
export function complete(
  network: Network,
  parameters: Parameters,
  plan: TxPlan,
  wallet: Funds,
): BuiltTx | BuildRefusal {
  const funds = spendable(wallet);
  const sources = scriptSourcesOf(plan);
  const scriptInputs = (plan.spends ?? []).map(({ utxo }) => utxo);
  const references = [
    ...sources.flatMap(({ script, reference }) => (reference ? [{ ...reference, script }] : [])),
    ...(plan.references ?? []),
  ].filter(({ ref }) => !scriptInputs.some((input) => input.ref === ref));
  const referencedBytes = [...references, ...scriptInputs].reduce(
    (total, { script }) => total + (script ? scriptBytes(script) : 0),
    0,
  );

  // The fee depends on the size and the budgets, and both on what the fee makes us select. It only rises, so this ends.
  let feeLovelace = BigInt(parameters.feeFixed);
  let budgets: Budgets = new Map();
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const balanced = balance(parameters, plan, funds, feeLovelace);
    if (isRefusal(balanced)) return balanced;
    const cbor = serialise(parameters, plan, balanced, funds.changeAddress, budgets);

    const owners = [...balanced.inputs, ...(balanced.collateral?.inputs ?? [])].map(({ address }) => address);
    const keys = [...new Set(owners)].flatMap((address) => parseKeyAddress(address)?.paymentKey ?? []);
    const signers = [...new Set([...keys, ...(plan.signers ?? [])])];
    const txBytes = cbor.length / 2 + WITNESS_LIST_BYTES + signers.length * WITNESS_BYTES;
    if (txBytes > parameters.maxTxBytes)
      return { refused: "too-large", bytes: txBytes, maxBytes: parameters.maxTxBytes };

    const utxos = [...balanced.inputs, ...scriptInputs, ...references];
    const used: Budgets = sources.length > 0 ? evaluate(network, parameters, cbor, utxos) : new Map();
    const isWithinBudget = [...used].every(([key, { mem, steps }]) => {
      const budget = budgets.get(key);
      return budget !== undefined && mem <= budget.mem && steps <= budget.steps;
    });
    if (!isWithinBudget) budgets = used;

    const units = [...budgets.values()].reduce((a, b) => ({ mem: a.mem + b.mem, steps: a.steps + b.steps }), {
      mem: 0,
      steps: 0,
    });
    const neededLovelace = minFeeLovelace(parameters, { txBytes, scriptBytes: referencedBytes, units });
    if (isWithinBudget && feeLovelace >= neededLovelace) {
      return { cbor, hash: txHashOf(cbor), feeLovelace, signers, upperSlot: plan.upperSlot };
    }
    if (neededLovelace > feeLovelace) feeLovelace = neededLovelace;
  }
  throw new Error(`The fee did not settle in ${MAX_PASSES} passes.`);
}
