import { blake2b } from "../keys/keys.js";
import { bytes, integer, list, map, NULL, record, set, TRUE } from "../ledger/cbor-writer.js";
import { type Data, encodeData } from "../ledger/data.js";
import { writeOutput, writeRef, writeTokens } from "../ledger/output-cbor.js";
import type { ExecutionUnits, Parameters } from "../ledger/parameters.js";
import { BODY, PURPOSES, WITNESS } from "../ledger/tx-fields.js";
import { byRef, type Utxo } from "../ledger/utxo.js";
import { ada, policyOf, sum, type Value } from "../ledger/value.js";
import { writeCostModel } from "./cost-model.js";
import { messageMetadata } from "./message.js";
import { type Balance, mintedBy, referencesOf, scriptSourcesOf, spentBy, type TxPlan } from "./plan.js";

/** Each redeemer's budget, by `spend:<index>` or `mint:<index>`. */
export type Budgets = ReadonlyMap<string, ExecutionUnits>;

// Takes as many bytes as a real budget, so that the first estimate of the size holds.
const UNKNOWN_BUDGET: ExecutionUnits = { mem: 100_000, steps: 100_000 };

const setIfAny = (items: readonly string[]): string | undefined => (items.length > 0 ? set(items) : undefined);
const refsOf = (utxos: readonly Utxo[]) => setIfAny(utxos.toSorted(byRef).map(({ ref }) => writeRef(ref)));
const hashOf = (cbor: string): string => bytes(blake2b(Buffer.from(cbor, "hex"), 32));

/** A redeemer names its input or its policy by its place in the ledger's order. */
function writeRedeemers(plan: TxPlan, spent: readonly Utxo[], minted: Value, budgets: Budgets): string | undefined {
  const entries: [string, string][] = [];
  const add = (purpose: "spend" | "mint", index: number, redeemer: Data | undefined): void => {
    if (redeemer === undefined) return;
    const { mem, steps } = budgets.get(`${purpose}:${index}`) ?? UNKNOWN_BUDGET;
    const pointer = list([integer(PURPOSES.indexOf(purpose)), integer(index)]);
    entries.push([pointer, list([encodeData(redeemer), list([integer(mem), integer(steps)])])]);
  };
  for (const [index, { ref }] of spent.toSorted(byRef).entries()) {
    add("spend", index, plan.spends?.find(({ utxo }) => utxo.ref === ref)?.redeemer);
  }
  for (const [index, policy] of [...new Set([...minted.keys()].map(policyOf))].sort().entries()) {
    const mint = plan.mints?.find(({ source, value }) => source.script.hash === policy && value.size > 0);
    add("mint", index, mint?.redeemer);
  }
  return entries.length > 0 ? map(entries) : undefined;
}

/** Writes the transaction exactly as it is described, and checks nothing. */
export function serialise(
  parameters: Parameters,
  plan: TxPlan,
  { inputs, change, feeLovelace, collateral }: Balance,
  changeAddress: string,
  budgets: Budgets,
): string {
  const spent = spentBy(plan, inputs);
  const minted = sum(...mintedBy(plan));
  const redeemers = writeRedeemers(plan, spent, minted, budgets);
  const metadata = messageMetadata(plan.message);
  const returned = collateral && sum(...collateral.inputs.map(({ value }) => value), ada(-collateral.lovelace));

  const body = record([
    [BODY.inputs, refsOf(spent) ?? set([])],
    [BODY.outputs, list([...plan.outputs, ...change].map(writeOutput))],
    [BODY.fee, integer(feeLovelace)],
    [BODY.upperSlot, integer(plan.upperSlot)],
    [BODY.metadataHash, metadata && hashOf(metadata)],
    [BODY.lowerSlot, plan.lowerSlot === undefined ? undefined : integer(plan.lowerSlot)],
    [BODY.mint, writeTokens(minted)],
    [BODY.scriptDataHash, redeemers && hashOf(redeemers + writeCostModel(parameters))],
    [BODY.collateral, refsOf(collateral?.inputs ?? [])],
    [BODY.signers, setIfAny([...new Set(plan.signers)].sort().map(bytes))],
    [BODY.collateralReturn, returned?.size ? writeOutput({ address: changeAddress, value: returned }) : undefined],
    [BODY.totalCollateral, collateral && integer(collateral.lovelace)],
    [BODY.references, refsOf(referencesOf(plan, spent))],
  ]);
  const attached = scriptSourcesOf(plan).filter(({ reference }) => !reference);
  const witnessSet = record([
    [WITNESS.nativeScripts, setIfAny(plan.nativeMint?.value.size ? [plan.nativeMint.scriptCbor] : [])],
    [WITNESS.redeemers, redeemers],
    [WITNESS.plutusV3, setIfAny(attached.map(({ script }) => bytes(script.code)))],
  ]);
  return list([body, witnessSet, TRUE, metadata ?? NULL]);
}
