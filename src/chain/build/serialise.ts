import { cst, MeshTxBuilder } from "@meshsdk/core";
import { encodeData } from "../data.js";
import { blake2b } from "../keys.js";
import type { ExecutionUnits, Parameters } from "../parameters.js";
import { doubleWrapped, scriptBytes } from "../script.js";
import { byRef, splitRef, type Utxo } from "../utxo.js";
import { nameHexOf, policyOf, toAssets } from "../value.js";
import { messageMetadata } from "./message.js";
import type { Balance, ScriptSource, Spend, TxPlan } from "./plan.js";

/** Each redeemer's budget, by `spend:<index>` or `mint:<index>`. */
export type Budgets = ReadonlyMap<string, ExecutionUnits>;

// Takes as many bytes as a real budget, so that the first estimate of the size holds.
const UNKNOWN_BUDGET: ExecutionUnits = { mem: 100_000, steps: 100_000 };

function inputArguments(utxo: Utxo) {
  const { txHash, index } = splitRef(utxo.ref);
  return [txHash, index, toAssets(utxo.value), utxo.address] as const;
}

function referenceArguments({ script }: ScriptSource, reference: Utxo) {
  const { txHash, index } = splitRef(reference.ref);
  return [txHash, index, String(scriptBytes(script)), script.hash] as const;
}

const METADATA_HASH_KEY = 7n;

/** Mesh attaches metadata even when there is none. It costs 38 bytes, and CIP-21 forbids empty optional fields. */
function withMetadata(cbor: string, metadata: string | undefined): string {
  const reader = new cst.Serialization.CborReader(cst.HexBlob(cbor));
  reader.readStartArray();
  const fields = Array.from({ length: reader.readStartMap() ?? 0 }, () => ({
    key: reader.readInt(),
    value: reader.readEncodedValue(),
  })).filter(({ key }) => key !== METADATA_HASH_KEY);
  reader.readEndMap();
  if (metadata) {
    const hash = Buffer.from(`5820${blake2b(Buffer.from(metadata, "hex"), 32)}`, "hex");
    fields.push({ key: METADATA_HASH_KEY, value: hash });
    fields.sort((a, b) => Number(a.key - b.key));
  }

  const writer = new cst.CborWriter().writeStartArray(4).writeStartMap(fields.length);
  for (const { key, value } of fields) writer.writeInt(key).writeEncodedValue(value);
  return writer.writeEncodedValue(reader.readEncodedValue()).writeBoolean(true).encodeAsHex() + (metadata ?? "f6");
}

/** Writes the transaction exactly as it is described, and checks nothing. */
export function serialise(
  parameters: Parameters,
  plan: TxPlan,
  { inputs, change, feeLovelace, collateral }: Balance,
  changeAddress: string,
  budgets: Budgets,
): string {
  const builder = new MeshTxBuilder();
  // A copy, because the builder writes into a budget.
  const budgetOf = (key: string) => ({ ...(budgets.get(key) ?? UNKNOWN_BUDGET) });

  const spends = new Map<string, Spend>((plan.spends ?? []).map((spend) => [spend.utxo.ref, spend]));
  const allInputs = [...inputs, ...[...spends.values()].map(({ utxo }) => utxo)].sort(byRef);
  for (const [index, utxo] of allInputs.entries()) {
    const spend = spends.get(utxo.ref);
    if (spend) builder.spendingPlutusScriptV3();
    builder.txIn(...inputArguments(utxo), 0);
    if (!spend) continue;
    const { source, redeemer } = spend;
    if (source.reference) builder.spendingTxInReference(...referenceArguments(source, source.reference));
    else builder.txInScript(doubleWrapped(source.script));
    builder.txInInlineDatumPresent().txInRedeemerValue(encodeData(redeemer), "CBOR", budgetOf(`spend:${index}`));
  }

  for (const { ref } of plan.references ?? []) builder.readOnlyTxInReference(splitRef(ref).txHash, splitRef(ref).index);

  const mints = (plan.mints ?? []).filter(({ value }) => value.size > 0);
  const policies = [...new Set(mints.map(({ source }) => source.script.hash))].sort();
  for (const [index, policy] of policies.entries()) {
    for (const { value, source, redeemer } of mints.filter((mint) => mint.source.script.hash === policy)) {
      for (const [unit, amount] of value) {
        builder.mintPlutusScriptV3().mint(amount.toString(), policy, nameHexOf(unit));
        if (source.reference) builder.mintTxInReference(...referenceArguments(source, source.reference));
        else builder.mintingScript(doubleWrapped(source.script));
        builder.mintRedeemerValue(encodeData(redeemer), "CBOR", budgetOf(`mint:${index}`));
      }
    }
  }
  for (const [unit, amount] of plan.nativeMint?.value ?? []) {
    builder.mint(amount.toString(), policyOf(unit), nameHexOf(unit)).mintingScript(plan.nativeMint?.scriptCbor ?? "");
  }

  for (const { address, value, datum, script } of [...plan.outputs, ...change]) {
    builder.txOut(address, toAssets(value));
    if (datum) builder.txOutInlineDatumValue(datum, "CBOR");
    if (script) builder.txOutReferenceScript(doubleWrapped(script), "V3");
  }

  if (collateral) {
    for (const utxo of collateral.inputs.toSorted(byRef)) builder.txInCollateral(...inputArguments(utxo));
    builder.setTotalCollateral(collateral.lovelace.toString());
  }
  for (const signer of plan.signers ?? []) builder.requiredSignerHash(signer);
  if (plan.lowerSlot !== undefined) builder.invalidBefore(plan.lowerSlot);
  builder.invalidHereafter(plan.upperSlot).changeAddress(changeAddress).setFee(feeLovelace.toString());
  // Mesh's own cost models are out of date, and the ledger hashes the live ones into the transaction.
  builder.setCostModels([...parameters.costModels]);
  return withMetadata(builder.completeUnbalancedSync(), messageMetadata(plan.message));
}
