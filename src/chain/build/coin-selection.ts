// Used instead of Mesh's coin selection, which does not bound its work on a huge wallet or say how much one lacks.
import { isRefusal } from "../../game/refusal.js";
import { minLovelace, type Parameters } from "../ledger/protocol-parameters.js";
import { distinct, type Output, type Utxo } from "../ledger/utxo.js";
import { amountOf, coin, LOVELACE, lovelaceOf, negate, sum, tokensOf } from "../ledger/value.js";
import { freeLovelace, layOutChange } from "./change-outputs.js";
import { chooseCollateral, collateralFor } from "./collateral.js";
import { missingForExit } from "./collateral-for-quitting.js";
import { SelectedInputs } from "./selected-inputs.js";
import { type Balance, type BuildRefusal, type Funds, mintedBy, scriptSourcesOf, type TxPlan } from "./tx-plan.js";

/** After this many tries at the change, each takes twice as many inputs as the last. */
const CAREFUL_TRIES = 8;

const totalOf = (utxos: readonly Utxo[], unit: string): bigint =>
  utxos.reduce((total, { value }) => total + amountOf(value, unit), 0n);

/**
 * What the wallet reported comes first, and of that plain ADA, so that tokens stay where they are. What it keeps for
 * collateral comes late. An output with a reference script is the last resort, because someone may depend on it.
 */
function inOrder({ utxos, collateral = [], unreported }: Funds): Utxo[] {
  const kept = new Set(collateral.map(({ ref }) => ref));
  const rank = ({ ref, value, scriptHash }: Utxo): number => {
    if (scriptHash) return 5;
    return kept.has(ref) ? 4 : Number(value.size > 1) + (unreported?.has(ref) ? 2 : 0);
  };
  return utxos.toSorted((a, b) => rank(a) - rank(b) || freeLovelace(b) - freeLovelace(a));
}

/**
 * Chooses the wallet's inputs, change and collateral for a plan at a given fee. Anyone can report a huge wallet, so it
 * never takes more than a transaction could hold.
 */
export function balance(
  parameters: Parameters,
  plan: TxPlan,
  funds: Funds,
  feeLovelace: bigint,
): Balance | BuildRefusal {
  const owed = sum(...plan.outputs.map(({ value }) => value), coin(feeLovelace));
  const start = sum(...(plan.spends ?? []).map(({ utxo }) => utxo.value), ...mintedBy(plan), negate(owed));
  const selected = new SelectedInputs(start);
  const isFull = (): boolean => selected.leastBytes > parameters.maxTxBytes;
  const tooLarge = (): BuildRefusal => ({
    refused: "too-large",
    bytes: selected.leastBytes,
    maxBytes: parameters.maxTxBytes,
  });

  for (const utxo of distinct([...(plan.inputs ?? []), ...(funds.required ?? [])])) {
    selected.take(utxo);
    if (isFull()) return tooLarge();
  }
  const offered = plan.remainder ? [] : inOrder(funds);
  const untaken = (): Utxo[] => offered.filter((utxo) => !selected.has(utxo));

  for (const unit of tokensOf(start).keys()) {
    if (selected.amountOf(unit) >= 0n) continue;
    const holders = offered.filter((utxo) => utxo.value.has(unit) && !selected.has(utxo));
    const missing = -selected.amountOf(unit) - totalOf(holders, unit);
    if (missing > 0n) return { refused: "missing-token", unit, missing };
    for (const utxo of holders) if (selected.amountOf(unit) < 0n && !isFull()) selected.take(utxo);
    if (isFull()) return tooLarge();
  }

  const withChange = (change: readonly Output[]): Balance | BuildRefusal => {
    const { inputs } = selected;
    if (scriptSourcesOf(plan).length === 0) return { inputs, change, feeLovelace };
    const collateral = chooseCollateral(parameters, funds, inputs, feeLovelace);
    return isRefusal(collateral) ? collateral : { inputs, change, feeLovelace, collateral };
  };

  if (plan.remainder) {
    const { left } = selected;
    const remainder = { ...plan.remainder, value: left };
    // A remainder below the minimum ADA is accepted here, so that `complete` can report the shortfall at the final fee.
    if (lovelaceOf(left) > 0n) return withChange([remainder]);
    return { refused: "too-little-left", missingLovelace: minLovelace(parameters, remainder) - lovelaceOf(left) };
  }

  for (let tries = 0; ; tries++) {
    const change = layOutChange(parameters, funds.changeAddress, selected.left, plan.separateUnit);
    const isLaidOut = Array.isArray(change);
    const missingLovelace = isLaidOut
      ? missingForExit(parameters, plan, funds, { inputs: selected.inputs, change })
      : change.missingLovelace;
    if (isLaidOut && missingLovelace === 0n) return withChange(change);
    const rest = untaken();
    const shortLovelace = missingLovelace - totalOf(rest, LOVELACE);
    // Laying out change is slow, so take at once all that is certainly needed.
    const wantedLovelace = selected.amountOf(LOVELACE) + missingLovelace;
    const least = 2 ** Math.max(0, tries - CAREFUL_TRIES);
    for (const [index, utxo] of rest.entries()) {
      if (isFull() || (index >= least && selected.amountOf(LOVELACE) >= wantedLovelace)) break;
      selected.take(utxo);
    }
    // Even if the wallet is too poor, loop once more, so that the shortfall includes the minimum ADA for its tokens.
    if (rest.length > 0 && !isFull()) continue;
    if (shortLovelace <= 0n) return tooLarge();
    const hasLovelace = totalOf(funds.utxos, LOVELACE);
    const exitLovelace = plan.exitFeeLovelace && collateralFor(parameters, plan.exitFeeLovelace);
    const neededLovelace = hasLovelace + shortLovelace + (isLaidOut ? 0n : (exitLovelace ?? 0n));
    return { refused: "too-little-ada", hasLovelace, neededLovelace, exitLovelace };
  }
}
