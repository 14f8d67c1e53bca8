// Writes a balanced transaction with Mesh's builder.
import type { MeshTxBuilder } from "@meshsdk/core";
import { readCbor } from "../ledger/cbor-reader.js";
import { bytes, integer, list, NULL, record, set } from "../ledger/cbor-writer.js";
import { blake2b } from "../ledger/crypto.js";
import { mesh } from "../ledger/load-mesh.js";
import { writeRef } from "../ledger/output-cbor.js";
import { encodeRedeemer } from "../ledger/plutus-data.js";
import type { ExecutionUnits, Parameters } from "../ledger/protocol-parameters.js";
import { scriptBytes } from "../ledger/script.js";
import { splitTx } from "../ledger/tx-cbor.js";
import { BODY } from "../ledger/tx-fields.js";
import { byRef, splitRef, type Utxo } from "../ledger/utxo.js";
import { coin, nameHexOf, policyOf, sum, toAssets } from "../ledger/value.js";
import { messageMetadata } from "./message-metadata.js";
import type { Budgets } from "./script-budgets.js";
import { type Balance, mintedBy, referencesOf, type ScriptSource, spentBy, type TxPlan } from "./tx-plan.js";

// Takes as many bytes as a real budget, so that the first estimate of the size holds.
const UNKNOWN_BUDGET: ExecutionUnits = { mem: 100_000, steps: 100_000 };

function inputArguments({ ref, value, address }: Utxo) {
  const { txHash, index } = splitRef(ref);
  return [txHash, index, toAssets(value), address] as const;
}

function referenceArguments({ script }: ScriptSource, { ref }: Utxo) {
  const { txHash, index } = splitRef(ref);
  return [txHash, index, String(scriptBytes(script)), script.hash] as const;
}

/** Mesh numbers redeemers in the order in which it is given inputs and policies, so both must be in the ledger's order. */
function addInputs(builder: MeshTxBuilder, plan: TxPlan, spent: readonly Utxo[], budgets: Budgets): void {
  for (const [index, utxo] of spent.toSorted(byRef).entries()) {
    const spend = plan.spends?.find((one) => one.utxo.ref === utxo.ref);
    if (spend) builder.spendingPlutusScriptV3();
    builder.txIn(...inputArguments(utxo), 0);
    if (!spend) continue;
    const { source, redeemer } = spend;
    if (source.reference) builder.spendingTxInReference(...referenceArguments(source, source.reference));
    else builder.txInScript(bytes(source.script.code));
    builder
      .txInInlineDatumPresent()
      .txInRedeemerValue(encodeRedeemer(redeemer), "CBOR", budgets.get(`spend:${index}`) ?? UNKNOWN_BUDGET);
  }
}

function addMints(builder: MeshTxBuilder, plan: TxPlan, budgets: Budgets): void {
  const minted = [...sum(...mintedBy(plan))].sort(([a], [b]) => (a < b ? -1 : 1));
  const policies = [...new Set(minted.map(([unit]) => policyOf(unit)))];
  for (const [unit, amount] of minted) {
    const policy = policyOf(unit);
    const mint = plan.mints?.find(({ source, value }) => source.script.hash === policy && value.size > 0);
    if (!mint) {
      if (!plan.nativeMint) throw new Error(`The plan has no script that mints ${unit}.`);
      builder.mint(String(amount), policy, nameHexOf(unit)).mintingScript(plan.nativeMint.scriptCbor);
      continue;
    }
    // Mesh does not count native policies when it numbers the redeemers.
    if (plan.nativeMint?.value.size) throw new Error("A plan cannot mint under both native and Plutus policies.");
    const { source, redeemer } = mint;
    builder.mintPlutusScriptV3().mint(String(amount), policy, nameHexOf(unit));
    if (source.reference) builder.mintTxInReference(...referenceArguments(source, source.reference));
    else builder.mintingScript(bytes(source.script.code));
    const budget = budgets.get(`mint:${policies.indexOf(policy)}`) ?? UNKNOWN_BUDGET;
    builder.mintRedeemerValue(encodeRedeemer(redeemer), "CBOR", budget);
  }
}

/** Corrects the fields that Mesh writes wrongly or not in the canonical form of CIP-21. All others keep their bytes. */
function corrected(cbor: string, plan: TxPlan, references: readonly Utxo[], collateral: Balance["collateral"]): string {
  const { body, witnessSet, isValid } = splitTx(readCbor(cbor));
  const fields = new Map<number, string | undefined>([...body.fields()].map(([key, field]) => [key, field.cbor]));

  // Mesh attaches metadata even when there is none, and wraps a message in 5 more bytes than clients expect.
  const metadata = messageMetadata(plan.message);
  fields.set(BODY.metadataHash, metadata && bytes(blake2b(Buffer.from(metadata, "hex"), 32)));
  // It lists the outputs that carry scripts first.
  if (references.length > 1) fields.set(BODY.references, set(references.map(({ ref }) => writeRef(ref))));
  // It returns collateral even when nothing is left, and the ledger refuses an empty output.
  const returned = collateral && sum(...collateral.inputs.map(({ value }) => value), coin(-collateral.lovelace));
  if (!returned?.size) fields.delete(BODY.collateralReturn);
  // It takes slot 0 to mean that there is no bound.
  if (plan.lowerSlot === 0) fields.set(BODY.lowerSlot, integer(0));
  if (plan.upperSlot === 0) fields.set(BODY.upperSlot, integer(0));

  return list([record(fields), witnessSet.cbor, isValid.cbor, metadata ?? NULL]);
}

/** Writes the transaction as it is described, without checking that it is valid. */
export function serialise(
  parameters: Parameters,
  plan: TxPlan,
  { inputs, change, feeLovelace, collateral }: Balance,
  changeAddress: string,
  budgets: Budgets,
): string {
  const builder = new (mesh().MeshTxBuilder)();
  const spent = spentBy(plan, inputs);
  const references = referencesOf(plan, spent).sort(byRef);

  addInputs(builder, plan, spent, budgets);
  addMints(builder, plan, budgets);
  for (const { txHash, index } of references.map(({ ref }) => splitRef(ref))) {
    builder.readOnlyTxInReference(txHash, index);
  }
  for (const { address, value, datum, script } of [...plan.outputs, ...change]) {
    builder.txOut(address, toAssets(value));
    if (datum) builder.txOutInlineDatumValue(datum, "CBOR");
    if (script) builder.txOutReferenceScript(bytes(script.code), "V3");
  }
  if (collateral) {
    for (const utxo of collateral.inputs.toSorted(byRef)) builder.txInCollateral(...inputArguments(utxo));
    builder.setTotalCollateral(String(collateral.lovelace));
  }
  for (const signer of [...new Set(plan.signers)].sort()) builder.requiredSignerHash(signer);
  if (plan.lowerSlot !== undefined) builder.invalidBefore(plan.lowerSlot);
  builder.invalidHereafter(plan.upperSlot).changeAddress(changeAddress).setFee(String(feeLovelace));
  // Mesh's own cost models are out of date. Never call `setNetwork`, which would erase these.
  builder.setCostModels([...parameters.costModels]);
  return corrected(builder.completeUnbalancedSync(), plan, references, collateral);
}
