// Used instead of Mesh's `complete()`, which is asynchronous, slower, and throws text where callers need coded refusals.
import { isRefusal } from "../../game/refusal.js";
import { parseKeyAddress } from "../ledger/address.js";
import type { Network } from "../ledger/networks-and-slots.js";
import { minFeeLovelace, minLovelace, type Parameters } from "../ledger/protocol-parameters.js";
import { scriptBytes } from "../ledger/script.js";
import { txHashOf } from "../ledger/tx-hash-and-effects.js";
import type { Utxo } from "../ledger/utxo.js";
import { lovelaceOf } from "../ledger/value.js";
import { balance } from "./coin-selection.js";
import { evaluate } from "./evaluate-scripts.js";
import { type Budgets, covers, totalOf, withMargin } from "./script-budgets.js";
import { serialise } from "./serialise.js";
import { spendable, tooLittleAda } from "./spendable-outputs.js";
import {
  type BuildRefusal,
  type BuiltTx,
  type Funds,
  referencesOf,
  type ScriptSource,
  scriptSourcesOf,
  spentBy,
  type TxPlan,
} from "./tx-plan.js";

const WITNESS_BYTES = 101;
/** The field's number, the set's tag and the list's head, which takes a second byte from 24 signatures on. */
const witnessListBytes = (signers: number): number => (signers < 24 ? 5 : 6);
const MAX_PASSES = 12;
/** The ledger's limit on the scripts that a transaction's inputs and references carry. It is no protocol parameter. */
const MAX_SCRIPT_BYTES = 200 * 1024;

/** The keys that the plan's scripts want to see, and the keys of these outputs. */
function signersOf(plan: TxPlan, utxos: readonly Utxo[]): string[] {
  const owners = new Set(utxos.map(({ address }) => address));
  const keys = [...owners].flatMap((address) => parseKeyAddress(address)?.paymentKey ?? []);
  return [...new Set([...keys, ...(plan.signers ?? [])])];
}

/** The ledger charges for every script on an output that is spent or referenced, whether it runs or not. */
function scriptBytesOn(utxos: readonly Utxo[]): number {
  return utxos.reduce(
    (total, { script, otherScriptBytes = 0 }) => total + (script ? scriptBytes(script) : otherScriptBytes),
    0,
  );
}

/** The ledger refuses a transaction that holds a script which one of its inputs carries too. */
function usingScriptsOn(inputs: readonly Utxo[], plan: TxPlan): TxPlan {
  const carried = <Use extends { readonly source: ScriptSource }>(use: Use): Use => {
    const { script, reference = inputs.find(({ scriptHash }) => scriptHash === script.hash) } = use.source;
    return { ...use, source: { script, reference } };
  };
  return { ...plan, spends: plan.spends?.map(carried) ?? [], mints: plan.mints?.map(carried) ?? [] };
}

/** Turns a plan into a balanced, evaluated, unsigned transaction. Throws `ScriptFailure` if a script refuses it. */
export function complete(
  network: Network,
  parameters: Parameters,
  plan: TxPlan,
  wallet: Funds,
): BuiltTx | BuildRefusal {
  const funds = spendable(wallet);
  const hasScripts = scriptSourcesOf(plan).length > 0;

  // The fee depends on the size and the script budgets, which depend on the inputs selected to pay it. The fee never
  // falls between passes, so the loop converges.
  let feeLovelace = BigInt(parameters.feeFixed);
  let budgets: Budgets = new Map();
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const balanced = balance(parameters, plan, funds, feeLovelace);
    if (isRefusal(balanced))
      return balanced.refused === "too-little-ada"
        ? { ...balanced, ...tooLittleAda(wallet, balanced.neededLovelace) }
        : balanced;
    // Mesh is slow to hash the cost model. The first pass has no budgets yet, so it needs only a hash of the right size.
    const hashed: Parameters = pass === 0 ? { ...parameters, costModels: [[], [], []] } : parameters;
    const taken = [...balanced.inputs, ...(balanced.collateral?.inputs ?? [])];
    const unreported = taken.filter(({ ref }) => funds.unreported?.has(ref));
    const named = { ...plan, signers: signersOf(plan, unreported) };
    const spent = spentBy(plan, balanced.inputs);
    const cbor = serialise(hashed, usingScriptsOn(balanced.inputs, named), balanced, funds.changeAddress, budgets);
    const signers = signersOf(plan, taken);
    const txBytes = cbor.length / 2 + witnessListBytes(signers.length) + signers.length * WITNESS_BYTES;
    if (txBytes > parameters.maxTxBytes)
      return { refused: "too-large", bytes: txBytes, maxBytes: parameters.maxTxBytes };

    const utxos = [...spent, ...referencesOf(plan, spent)];
    const carriedBytes = scriptBytesOn(utxos);
    if (carriedBytes > MAX_SCRIPT_BYTES)
      return { refused: "too-large", bytes: carriedBytes, maxBytes: MAX_SCRIPT_BYTES };
    const feeFor = (given: Budgets): bigint =>
      minFeeLovelace(parameters, { txBytes, scriptBytes: carriedBytes, units: totalOf(given) });

    // Scripts see the fee, so they run once to learn their budgets and then on the very transaction that is handed out.
    const isPaidFor = feeLovelace >= feeFor(budgets);
    const isRun = hasScripts && (isPaidFor || pass === 0);
    const wanted: Budgets = isRun ? withMargin(parameters, evaluate(network, parameters, cbor, utxos)) : budgets;
    if (!covers(budgets, wanted)) budgets = wanted;
    else if (isPaidFor) {
      const [remainder] = plan.remainder ? balanced.change : [];
      const missingLovelace = remainder ? minLovelace(parameters, remainder) - lovelaceOf(remainder.value) : 0n;
      if (missingLovelace > 0n) return { refused: "too-little-left", missingLovelace };
      return { cbor, hash: txHashOf(cbor), feeLovelace, signers, upperSlot: plan.upperSlot };
    }
    if (feeFor(budgets) > feeLovelace) feeLovelace = feeFor(budgets);
  }
  throw new Error(`The fee did not settle in ${MAX_PASSES} passes.`);
}
