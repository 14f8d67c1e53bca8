// Used instead of Mesh's `complete()`, which is asynchronous, slower, and throws text where callers need coded refusals.
import { isRefusal } from "../../game/refusal.js";
import { parseKeyAddress } from "../ledger/address.js";
import { ifReadable, readUntrusted } from "../ledger/cbor-reader.js";
import type { Network } from "../ledger/network.js";
import { minFeeLovelace, minLovelace, type Parameters } from "../ledger/parameters.js";
import { scriptBytes } from "../ledger/script.js";
import { txHashOf } from "../ledger/transaction.js";
import { distinct, type Utxo } from "../ledger/utxo.js";
import { lovelaceOf } from "../ledger/value.js";
import { type Budgets, covers, totalOf, withMargin } from "./budgets.js";
import { balance } from "./coin-selection.js";
import { evaluate } from "./evaluate.js";
import { serialise } from "./serialise.js";
import {
  type BuildRefusal,
  type BuiltTx,
  type Funds,
  referencesOf,
  scriptSourcesOf,
  spentBy,
  type TxPlan,
} from "./tx-plan.js";

const WITNESS_BYTES = 101;
/** The field's number, the set's tag and the list's head, which takes a second byte from 24 signatures on. */
const witnessListBytes = (signers: number): number => (signers < 24 ? 5 : 6);
const MAX_PASSES = 12;

/**
 * The outputs of a wallet that a transaction may spend: those that a key unlocks. Outputs with a reference script are
 * left out, because someone may depend on them. So are outputs with a datum too deep to evaluate, which anyone can send
 * to a wallet.
 */
export function spendable(funds: Funds): Funds {
  const isKeyAddress = new Map<string, boolean>();
  const isSpendable = ({ address, scriptHash, datum }: Utxo): boolean => {
    if (!isKeyAddress.has(address)) isKeyAddress.set(address, parseKeyAddress(address) !== undefined);
    return Boolean(isKeyAddress.get(address) && !scriptHash && (!datum || ifReadable(() => readUntrusted(datum))));
  };
  const utxos = distinct([...funds.utxos, ...(funds.required ?? [])]).filter(isSpendable);
  return { ...funds, utxos, collateral: funds.collateral && distinct(funds.collateral).filter(isSpendable) };
}

/** The keys that the plan's scripts want to see, and the keys of these outputs. */
function signersOf(plan: TxPlan, utxos: readonly Utxo[]): string[] {
  const owners = new Set(utxos.map(({ address }) => address));
  const keys = [...owners].flatMap((address) => parseKeyAddress(address)?.paymentKey ?? []);
  return [...new Set([...keys, ...(plan.signers ?? [])])];
}

/** The ledger charges for every script on an output that is spent or referenced, whether it runs or not. */
function scriptBytesOn(utxos: readonly Utxo[]): number {
  return utxos.reduce((total, { script }) => total + (script ? scriptBytes(script) : 0), 0);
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
    if (isRefusal(balanced)) return balanced;
    // Mesh is slow to hash the cost model. The first pass has no budgets yet, so it needs only a hash of the right size.
    const hashed: Parameters = pass === 0 ? { ...parameters, costModels: [[], [], []] } : parameters;
    const taken = [...balanced.inputs, ...(balanced.collateral?.inputs ?? [])];
    const unreported = taken.filter(({ ref }) => funds.unreported?.has(ref));
    const named = { ...plan, signers: signersOf(plan, unreported) };
    const cbor = serialise(hashed, named, balanced, funds.changeAddress, budgets);
    const signers = signersOf(plan, taken);
    const txBytes = cbor.length / 2 + witnessListBytes(signers.length) + signers.length * WITNESS_BYTES;
    if (txBytes > parameters.maxTxBytes)
      return { refused: "too-large", bytes: txBytes, maxBytes: parameters.maxTxBytes };

    const spent = spentBy(plan, balanced.inputs);
    const utxos = [...spent, ...referencesOf(plan, spent)];
    const feeFor = (given: Budgets): bigint =>
      minFeeLovelace(parameters, { txBytes, scriptBytes: scriptBytesOn(utxos), units: totalOf(given) });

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
