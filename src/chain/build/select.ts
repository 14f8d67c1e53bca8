import { isRefusal } from "../../game/refusal.js";
import { minLovelace, type Parameters } from "../parameters.js";
import { distinct, type Output, type Utxo } from "../utxo.js";
import { ada, lovelaceOf, negate, sum, tokensOf } from "../value.js";
import { layOutChange } from "./change.js";
import {
  type Balance,
  type BuildRefusal,
  type Funds,
  mintedBy,
  scriptSourcesOf,
  spentBy,
  type TxPlan,
} from "./plan.js";

const totalOf = (utxos: readonly Utxo[]) => sum(...utxos.map(({ value }) => value));

/** An output of ADA alone, or else a rough figure for the ADA that its tokens do not tie up. */
function freeLovelace(utxo: Utxo): number {
  const tokens = tokensOf(utxo.value).size;
  return Number(lovelaceOf(utxo.value)) - (tokens === 0 ? 0 : 1_000_000 + 150_000 * tokens);
}

/** Chooses the wallet's inputs, change and collateral for a plan at a given fee. */
export function balance(
  parameters: Parameters,
  plan: TxPlan,
  funds: Funds,
  feeLovelace: bigint,
): Balance | BuildRefusal {
  const inputs = distinct([...(plan.inputs ?? []), ...(funds.required ?? [])]);
  // Plain ADA first, so that tokens stay where they are.
  const rest = (plan.remainder ? [] : funds.utxos)
    .filter((utxo) => !inputs.some(({ ref }) => ref === utxo.ref))
    .sort((a, b) => Number(a.value.size > 1) - Number(b.value.size > 1) || freeLovelace(b) - freeLovelace(a));
  let left = sum(
    totalOf(spentBy(plan, inputs)),
    ...mintedBy(plan),
    negate(sum(...plan.outputs.map(({ value }) => value), ada(feeLovelace))),
  );
  const take = (index: number): void => {
    const taken = rest.splice(index, 1);
    inputs.push(...taken);
    left = sum(left, totalOf(taken));
  };

  for (;;) {
    const [unit, amount = 0n] = [...tokensOf(left)].find(([, amount]) => amount < 0n) ?? [];
    if (unit === undefined) break;
    const index = rest.findIndex(({ value }) => value.has(unit));
    if (index < 0) return { refused: "missing-token", unit, missing: -amount };
    take(index);
  }

  const withChange = (change: readonly Output[]): Balance | BuildRefusal => {
    if (scriptSourcesOf(plan).length === 0) return { inputs, change, feeLovelace };
    const collateral = chooseCollateral(parameters, funds, inputs, feeLovelace);
    return isRefusal(collateral) ? collateral : { inputs, change, feeLovelace, collateral };
  };

  if (plan.remainder) {
    const remainder = { ...plan.remainder, value: left };
    // One that is merely short goes on, so that `complete` can say what it lacks at the final fee.
    if (lovelaceOf(left) > 0n) return withChange([remainder]);
    return { refused: "too-little-left", missingLovelace: minLovelace(parameters, remainder) - lovelaceOf(left) };
  }

  for (;;) {
    const change = layOutChange(parameters, funds.changeAddress, left, plan.handyUnit);
    if (Array.isArray(change)) return withChange(change);
    if (rest.length === 0) {
      const hasLovelace = lovelaceOf(totalOf(funds.utxos));
      return { refused: "too-little-ada", hasLovelace, neededLovelace: hasLovelace + change.missingLovelace };
    }
    // Laying out change is slow, so take at once all that is certainly needed.
    const wantedLovelace = lovelaceOf(left) + change.missingLovelace;
    do take(0);
    while (rest.length > 0 && lovelaceOf(left) < wantedLovelace);
  }
}

/** Collateral is taken only if a script fails on chain, and everything above the pledged amount is returned. */
function chooseCollateral(
  parameters: Parameters,
  funds: Funds,
  inputs: readonly Utxo[],
  feeLovelace: bigint,
): NonNullable<Balance["collateral"]> | BuildRefusal {
  const lovelace = (feeLovelace * BigInt(parameters.collateralPercent) + 99n) / 100n;
  const neededWith = (utxos: readonly Utxo[]): bigint =>
    lovelace + minLovelace(parameters, { address: funds.changeAddress, value: totalOf(utxos) });
  const covers = (utxos: readonly Utxo[]): boolean =>
    lovelaceOf(totalOf(utxos)) > lovelace && lovelaceOf(totalOf(utxos)) >= neededWith(utxos);

  // Its tokens are repeated in the return, so few are better; and a key that signs anyway saves a signature.
  const signsAnyway = new Set(inputs.map(({ address }) => address));
  const weight = (utxo: Utxo): number => utxo.value.size + (signsAnyway.has(utxo.address) ? 0 : 2);
  const single = funds.utxos.toSorted((a, b) => weight(a) - weight(b)).find((utxo) => covers([utxo]));
  if (single) return { inputs: [single], lovelace };

  const several = funds.utxos
    .toSorted((a, b) => freeLovelace(b) - freeLovelace(a))
    .slice(0, parameters.maxCollateralInputs);
  return covers(several) ? { inputs: several, lovelace } : { refused: "no-collateral", neededLovelace: neededWith([]) };
}
